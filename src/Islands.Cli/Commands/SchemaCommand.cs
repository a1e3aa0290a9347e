using System.CommandLine;
using Islands.Runtime.Jobs;
using Islands.Runtime.Schema;

namespace Islands.Cli.Commands;

internal sealed class SchemaCommand : Subcommand
{
    private static readonly Argument<string> Kind =
        new Argument<string>("KIND") { Description = "The kind of file.", DefaultValueFactory = _ => "job" }
            .AcceptOnlyFromAmong("job", "study");

    public SchemaCommand()
        : base("schema", "Print the JSON Schema of job or study files, for editors.") => Add(Kind);

    protected override Task<int> RunAsync(ParseResult arguments)
    {
        Console.Write(FileSchema.Of(arguments.GetValue(Kind) == "study" ? SubmissionKind.Study : SubmissionKind.Job));
        return Task.FromResult(Done);
    }
}
