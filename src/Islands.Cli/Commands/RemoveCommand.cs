using System.CommandLine;
using System.Text.Json;
using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Summaries;

namespace Islands.Cli.Commands;

internal sealed class RemoveCommand : Subcommand
{
    private static readonly Argument<string[]> Ids = new("ID")
    {
        Description = "One or more runs, as 'islands status' lists them.",
        Arity = ArgumentArity.OneOrMore,
    };

    public RemoveCommand()
        : base("remove", "Delete ended runs from a cluster's nodes. Folders that were fetched stay.")
    {
        Add(Ids);
        Add(SharedOptions.Cluster);
        Add(SharedOptions.Certs);
        Add(Json);
    }

    protected override async Task<int> RunAsync(ParseResult arguments)
    {
        using var client = SharedOptions.RequiredClientOf(arguments);
        var ids = arguments.GetRequiredValue(Ids);
        foreach (var id in ids)
        {
            await client.CallAsync<Runtime.Execution.Messages.Done>(new RemoveRun(id));
            Console.Write(arguments.GetValue(Json) ? "" : $"Run {id} is removed.\n");
        }

        if (arguments.GetValue(Json))
        {
            Console.Write(ResultJson.Document(json =>
            {
                json.WritePropertyName("removed");
                JsonSerializer.Serialize(json, ids);
            }));
        }

        return Done;
    }
}
