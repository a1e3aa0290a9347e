using System.CommandLine;
using Islands.Cli.Dashboard;
using Islands.Cli.Terminal;
using Islands.Runtime;
using Islands.Runtime.Cluster;

namespace Islands.Cli.Commands;

internal sealed class NodeCommand : Subcommand
{
    private const int SpareThreads = 8;

    private static readonly Option<string> Listen = new("--listen")
    {
        HelpName = "HOST:PORT",
        Description = "Where to accept nodes and clients.",
        DefaultValueFactory = _ => $"127.0.0.1:{Endpoint.DefaultPort}",
    };

    private static readonly Option<string> Advertise = new("--advertise")
    {
        HelpName = "HOST:PORT",
        Description = "Where other nodes reach this one, if not at --listen.",
    };
    private static readonly Option<string> Seeds = new("--seeds")
    {
        HelpName = "ADDR,...",
        Description = "The nodes that form the cluster; the same list on every node. By default this one alone.",
    };
    private static readonly Option<string> Data = new("--data")
    {
        HelpName = "DIR",
        Description = "The node's own folder. By default islands-node-PORT.",
    };
    public static readonly Option<string> Config = new("--config")
    {
        HelpName = "FILE",
        Description = "A HOCON file, or the profile slow-network or two-nodes.",
    };

    public NodeCommand()
        : base("node", "Serve as a node of a cluster, until stopped.")
    {
        Option[] options =
            [Listen, Advertise, Seeds, Data, SharedOptions.Workers, Config, SharedOptions.Certs, SharedOptions.Dashboard];
        foreach (var option in options)
        {
            Add(option);
        }
    }

    protected override async Task<int> RunAsync(ParseResult arguments)
    {
        using var interruption = new Interruption();
        using var stop = new CancellationTokenSource();
        var options = OptionsOf(arguments);
        using var dashboard = await SharedOptions.OpenDashboardAsync(arguments, options.Advertised.Host);
        using var log = new NodeLog(line => Console.Error.WriteLine(PlainText.Of(line)));

        // Threads that wait for a stalled disk must not leave the node without one to answer with.
        ThreadPool.GetMinThreads(out var threads, out var completionThreads);
        ThreadPool.SetMinThreads(threads + SpareThreads, completionThreads);
        using var node = new ClusterNode(options, log.Add);
        dashboard?.Show(new ClusterView(options.Advertised.ToString(), node.AskAsync).PageAt);
        var life = node.RunAsync(stop.Token);
        if (await Task.WhenAny(life, interruption.Signalled) != life)
        {
            log.Add("Handing over and leaving.");
            await stop.CancelAsync();
        }

        await life;
        return interruption.Status;
    }

    private static NodeOptions OptionsOf(ParseResult arguments)
    {
        var listen = Endpoint.Parse(arguments.GetRequiredValue(Listen), Listen.Name);
        var advertised = arguments.GetValue(Advertise) is { } address ? Endpoint.Parse(address, Advertise.Name) : listen;
        if (advertised.IsWildcard)
        {
            throw new InputException(
                $"Other nodes cannot reach this one at {advertised}. Give its real address with --advertise HOST:PORT.");
        }

        return new NodeOptions(
            listen,
            advertised,
            arguments.GetValue(Seeds) is { } seeds ? Endpoint.ParseList(seeds, Seeds.Name) : [advertised],
            arguments.GetValue(Data) ?? $"islands-node-{listen.Port}",
            SharedOptions.WorkersOf(arguments),
            Settings: ClusterSettings.Load(arguments.GetValue(Config)),
            Certificates: Certificates.Load(arguments.GetValue(SharedOptions.Certs)));
    }
}
