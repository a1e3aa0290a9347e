using System.CommandLine;
using Islands.Cli.Terminal;
using Islands.Runtime.Cluster;
using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Storage;

namespace Islands.Cli.Commands;

internal sealed class AttachCommand : RunningCommand
{
    private static readonly Argument<string> Id = new("ID") { Description = "The run, as 'islands status' lists it." };

    public AttachCommand()
        : base("attach", "Follow a cluster's run to its end, and fetch it.", SharedOptions.Out) => Add(Id);

    protected override async Task<int> RunAsync(ParseResult arguments)
    {
        using var client = SharedOptions.RequiredClientOf(arguments);
        var id = (await ClusterRunner.SummaryAsync(client, new GetSummary(arguments.GetRequiredValue(Id), IsFull: false))).Id;
        using var interruption = new Interruption();
        using var folder = RunFolder.For(arguments.GetValue(SharedOptions.Out) ?? Path.Combine("runs", id), id);
        return await FollowAsync(arguments, client, folder, interruption);
    }
}
