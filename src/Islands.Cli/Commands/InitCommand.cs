using System.CommandLine;
using System.Text.Json.Nodes;
using Islands.Problems.Programs;
using Islands.Runtime;
using Islands.Runtime.Jobs;
using Islands.Runtime.Schema;

namespace Islands.Cli.Commands;

internal sealed class InitCommand : Subcommand
{
    private const string SchemaFile = "job.schema.json";

    public InitCommand()
        : base("init", "Write job.yaml and a starter objective in this folder. Nothing is overwritten.") => Add(Json);

    protected override Task<int> RunAsync(ParseResult arguments)
    {
        string[] interpreters = OperatingSystem.IsWindows() ? ["py", "python"] : ["python3", "python"];
        var python = Array.Find(interpreters, name => CommandWords.Locate(name, Environment.CurrentDirectory) is not null);
        var job = python is null ? WithFormulas(Starter("job.yaml")) : Starter("job.yaml").Replace("python3", python);
        List<(string Name, string Text)> files = [("job.yaml", job), ("objective.py", Starter("objective.py"))];
        if (files.FindAll(file => Path.Exists(file.Name)) is [_, ..] present)
        {
            throw new InputException([.. present.Select(file => $"{file.Name} is already here, so nothing was written.")]);
        }

        if (!Path.Exists(SchemaFile))
        {
            files.Add((SchemaFile, FileSchema.Of(SubmissionKind.Job)));
        }

        foreach (var (name, text) in files)
        {
            using var writer = new StreamWriter(new FileStream(name, FileMode.CreateNew));
            writer.Write(text);
        }

        Console.WriteLine(arguments.GetValue(Json)
            ? new JsonObject { ["files"] = new JsonArray([.. files.Select(file => (JsonNode)file.Name)]) }.ToJsonString()
            : $"Wrote {string.Join(", ", files.Select(file => file.Name))}.\nNext: islands run job.yaml");
        return Task.FromResult(Done);
    }

    private static string Starter(string name) => EmbeddedText.Find(typeof(InitCommand).Assembly, $"starter-{name}")!;

    /// <summary>The same problem without the program, so that the job runs at once on a machine that has no Python.</summary>
    private static string WithFormulas(string job)
    {
        const string Formulas = """
              minimize: 2 * pi * radius * (radius + height)
              subject_to:
                - pi * radius^2 * height >= 1000
              # With Python installed, this can take the place of the formulas:
              # command: [python3, objective.py]
              # constraints: 1

            """;
        var (from, to) = (job.IndexOf("  command:", StringComparison.Ordinal), job.IndexOf("stop:", StringComparison.Ordinal));
        return job[..from] + Formulas + job[to..];
    }
}
