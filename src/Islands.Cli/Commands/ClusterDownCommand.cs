using System.CommandLine;
using Islands.Cli.Deployment;
using Islands.Cli.Terminal;
using Islands.Runtime;

namespace Islands.Cli.Commands;

internal sealed class ClusterDownCommand : Subcommand
{
    private static readonly Argument<string[]> Hosts = new("HOST")
    {
        Description = "As they were given to 'cluster up'. By default all hosts of the last one.",
    };

    public ClusterDownCommand()
        : base("down", "Stop the nodes that 'cluster up' started. Their runs are saved, and go on at the next 'cluster up'.")
    {
        Add(Hosts);
        Add(ClusterOptions.Folder);
        Add(ClusterOptions.SshConfig);
    }

    protected override async Task<int> RunAsync(ParseResult arguments)
    {
        var last = Fleet.Last();
        var hosts = arguments.GetValue(Hosts) is [_, ..] named
            ? named
            : last?.Hosts ?? throw new InputException("No cluster was started from here. Name its hosts.");
        var fleet = ClusterOptions.FleetOf(arguments, hosts, last?.Hosts.Intersect(hosts).Any() == true ? last : null);
        await Fleet.OnEachAsync(
            fleet.Open(), async host => Console.WriteLine(PlainText.Of($"Node {host.Name} {await host.DoAsync("stop", [])}.")));
        return Done;
    }
}
