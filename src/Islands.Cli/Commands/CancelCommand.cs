using System.CommandLine;
using Islands.Runtime.Cluster;
using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Summaries;

namespace Islands.Cli.Commands;

internal sealed class CancelCommand : Subcommand
{
    private static readonly Argument<string> Id = new("ID") { Description = "The run, as 'islands status' lists it." };

    public CancelCommand()
        : base("cancel", "Save a cluster's run and end it. It can still be fetched and resumed.")
    {
        Add(Id);
        Add(SharedOptions.Cluster);
        Add(SharedOptions.Certs);
        Add(Json);
    }

    protected override async Task<int> RunAsync(ParseResult arguments)
    {
        using var client = SharedOptions.RequiredClientOf(arguments);
        var summary = await ClusterRunner.SummaryAsync(client, new Stop(arguments.GetRequiredValue(Id), RunStatus.Cancelled));
        Console.Write(arguments.GetValue(Json)
            ? ResultJson.Document(json =>
            {
                json.WriteString("id", summary.Id);
                json.WriteString("status", summary.Status.Word());
            })
            : $"Run {summary.Id}: {summary.Status.Word()}. To fetch it: "
                + $"islands attach {summary.Id}{SharedOptions.ClusterWords(arguments)}\n");
        return Done;
    }
}
