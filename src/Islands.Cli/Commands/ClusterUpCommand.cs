using System.Collections.Concurrent;
using System.CommandLine;
using System.Diagnostics;
using System.Net;
using Islands.Cli.Deployment;
using Islands.Cli.Terminal;
using Islands.Runtime;
using Islands.Runtime.Cluster;
using Islands.Runtime.Execution.Actors;
using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Summaries;

namespace Islands.Cli.Commands;

internal sealed class ClusterUpCommand : Subcommand
{
    private const string Running = "running ";
    private const string Installed = "installed";
    private const string ConfigThere = "node.conf";

    private static readonly TimeSpan FormingLimit = TimeSpan.FromSeconds(90);

    private static readonly Argument<string[]> Hosts = new("HOST")
    {
        Description = $"[USER@]HOST[:PORT], where PORT is the node's, by default {Endpoint.DefaultPort}. "
            + "The first three are the seeds, or of fewer the first.",
        Arity = ArgumentArity.OneOrMore,
    };

    private static readonly Option<string> Tool = new("--tool")
    {
        HelpName = "DIR",
        Description = "The folder of the build to copy, if the hosts are of another kind than this machine. By default this one.",
    };

    public ClusterUpCommand()
        : base("up", "Start a node on each host over ssh, copying the tool and the certificates there.")
    {
        Add(Hosts);
        Option[] options =
        [
            SharedOptions.Workers, NodeCommand.Config, SharedOptions.Certs, Tool, ClusterOptions.Folder, ClusterOptions.SshConfig,
            Json,
        ];
        Array.ForEach(options, Add);
    }

    protected override async Task<int> RunAsync(ParseResult arguments)
    {
        var fleet = ClusterOptions.FleetOf(arguments, arguments.GetRequiredValue(Hosts), null);
        var hosts = fleet.Open();
        var certificates = Certificates.Load(arguments.GetValue(SharedOptions.Certs));
        var (files, words) = SettingsOf(arguments, certificates);
        var tool = Shipment.OfTool(arguments.GetValue(Tool));
        var addresses = await FindAddressesAsync(hosts);
        var seeds = hosts.Take(CountSeeds(hosts.Length, arguments)).Select(host => addresses[host]).ToArray();
        words = [.. words, "--seeds", string.Join(',', seeds.AsEnumerable())];

        // Every host is looked at first, so that a mistake in one name starts nothing.
        var build = tool.Fingerprint();
        var settings = $"{build} {files.Fingerprint()} {string.Join(' ', words)}";
        var states = new ConcurrentDictionary<RemoteHost, string>();
        await Fleet.OnEachAsync(hosts, async host => states[host] = await host.DoAsync("look", [build]));
        bool IsRunning(RemoteHost host) => states[host].StartsWith(Running, StringComparison.Ordinal);
        if (Array.Find(hosts, host => IsRunning(host) && states[host] != Running + settings) is { } other)
        {
            throw new InputException(
                $"A node is running on {other.Name} with another build, other seeds or other options. "
                + "Stop the cluster first, with 'islands cluster down'.");
        }

        fleet.Remember();
        await Fleet.OnEachAsync(hosts.Where(host => !IsRunning(host)), async host =>
        {
            if (states[host] != Installed)
            {
                Console.Error.WriteLine($"Copying the tool to {host.Name}.");
                await host.DoAsync("install", [build], tool.Archive);
            }

            var address = addresses[host];
            string[] own = ["--listen", $"{await ListeningAddressAsync(address)}", "--advertise", $"{address}"];
            await host.DoAsync("start", [build, settings, .. words, .. own], files.Archive);
            Console.Error.WriteLine($"Started node {address}.");
        });
        using var client = new ClusterClient(seeds, certificates);
        await AwaitClusterAsync(client, addresses, fleet);
        Print(arguments, seeds, [.. hosts.Select(host => addresses[host])]);
        return Done;
    }

    /// <summary>A second seed would only be a second machine that the cluster cannot do without, unless it may split.</summary>
    private static int CountSeeds(int hosts, ParseResult arguments) =>
        hosts >= 3 ? 3 : ClusterSettings.Load(arguments.GetValue(NodeCommand.Config)).QuorumOf(2).Needed == 1 ? 2 : 1;

    private static (Shipment Files, string[] Words) SettingsOf(ParseResult arguments, Certificates certificates)
    {
        var files = Certificates.FileNames.Select(name => ($"certs/{name}", Path.Combine(certificates.Folder, name))).ToList();
        var words = new List<string>();
        if (arguments.GetValue(SharedOptions.Workers) is not null)
        {
            words.AddRange("--workers", $"{SharedOptions.WorkersOf(arguments)}");
        }

        if (arguments.GetValue(NodeCommand.Config) is { } config)
        {
            ClusterSettings.Load(config);
            words.AddRange("--config", File.Exists(config) ? ConfigThere : config);
            files.AddRange(File.Exists(config) ? [(ConfigThere, config)] : []);
        }

        return (new Shipment(files), [.. words]);
    }

    private static async Task<IDictionary<RemoteHost, Endpoint>> FindAddressesAsync(RemoteHost[] hosts)
    {
        var addresses = new ConcurrentDictionary<RemoteHost, Endpoint>();
        await Fleet.OnEachAsync(hosts, async host => addresses[host] = await host.FindAddressAsync());
        return addresses.Values.CountBy(address => address).FirstOrDefault(pair => pair.Value > 1).Key is { } twice
            ? throw new InputException($"{twice} is named twice. Two nodes on one machine need ports of their own: HOST:PORT.")
            : addresses;
    }

    /// <summary>
    /// On the host itself, its name may stand for a loopback address. So it listens on all, unless that is meant.
    /// </summary>
    private static async Task<Endpoint> ListeningAddressAsync(Endpoint address)
    {
        if (address.Host == "localhost" || (IPAddress.TryParse(address.Host, out var ip) && IPAddress.IsLoopback(ip)))
        {
            return address;
        }

        var isIPv6 = address.Host.Contains(':', StringComparison.Ordinal) || await HostNames.LacksAsync(address, inIPv6: false);
        return address with { Host = isIPv6 ? "::" : "0.0.0.0" };
    }

    private static async Task AwaitClusterAsync(ClusterClient client, IDictionary<RemoteHost, Endpoint> addresses, Fleet fleet)
    {
        var clock = Stopwatch.StartNew();
        var missing = addresses.Keys.ToArray();
        var cause = "";
        while (clock.Elapsed < FormingLimit)
        {
            try
            {
                var nodes = (await client.CallAsync<ClusterStatus>(new AskStatus(MostEnded: 0))).Nodes;
                var up = nodes.Where(node => node.Status == Member.Up).Select(node => node.Address).ToHashSet();
                (missing, cause) = ([.. addresses.Keys.Where(host => !up.Contains($"{addresses[host]}"))], "");
            }
            catch (RunFailedException fault)
            {
                cause = $" {fault.Message}";
            }

            if (missing.Length == 0)
            {
                return;
            }

            await Task.Delay(300);
        }

        var lines =
            await Task.WhenAll(missing.Select(async host => $"\n{host.Name} last logged: {await host.DoAsync("log", [])}"));
        throw new RunFailedException(
            $"Not all nodes have joined. Is a firewall in the way?{cause}{string.Concat(lines)}\n"
            + $"They go on trying, and log to {fleet.Folder}/nodes. 'islands cluster down' stops them.");
    }

    private static void Print(ParseResult arguments, Endpoint[] seeds, Endpoint[] nodes)
    {
        var cluster = string.Join(',', seeds.AsEnumerable());
        var certs = arguments.GetValue(SharedOptions.Certs) is { } folder ? $" --certs {Amounts.Quoted(folder)}" : "";
        Console.Write(arguments.GetValue(Json)
            ? ResultJson.Document(json =>
            {
                json.WriteString("cluster", cluster);
                json.WriteStartArray("nodes");
                Array.ForEach(nodes, node => json.WriteStringValue($"{node}"));
                json.WriteEndArray();
            })
            : $"""
                The cluster is up, with {(nodes.Length == 1 ? "1 node" : $"{nodes.Length} nodes")}.
                  To use it:  islands run JOB --cluster {Amounts.Quoted(cluster)}{certs}
                  To stop it: islands cluster down

                """);
    }
}
