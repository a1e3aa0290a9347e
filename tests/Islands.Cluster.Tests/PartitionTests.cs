using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Islands.Cluster.Tests;

public class PartitionTests
{
    [Theory]
    [InlineData(3, "default")]
    [InlineData(2, "two-nodes")]
    public async Task Run_survives_a_partition_that_cuts_off_the_coordinator_and_heals(int hosts, string profile)
    {
        using var network = new TestNetwork(hosts);
        using var folder = new TempFolder();
        var addresses = Enumerable.Range(0, hosts).Select(host => $"{TestNetwork.AddressOf(host)}:7700").ToArray();
        var nodes = addresses.Select((address, host) => Start(
            host, "node", "--listen", address, "--seeds", string.Join(',', addresses), "--data", $"node-{host}", "--workers", "1",
            "--config", profile)).ToArray();
        try
        {
            // The program waits while the file "hold" exists, so the run cannot end before the partition does.
            folder.Write("held.py", $"""
                import os, sys, time
                for count, line in enumerate(sys.stdin):
                    while count > 50 and os.path.exists("{folder["hold"]}"):
                        open("{folder["held"]}", "w").close()
                        time.sleep(0.05)
                    time.sleep(0.002)
                    print(sum((float(x) - 1) ** 2 for x in line.split()))
                """);
            folder.Write("hold", "");
            var job = Trials.Write(folder, Trials.Slow.Replace("slow.py", "held.py", StringComparison.Ordinal));

            // Each question starts a process, so the log is watched first.
            await Wait.Until(() => Arrivals(0) >= hosts, "all nodes have joined");
            await Wait.Until(async () => await NodesUp(0) == hosts, "the cluster forms");
            var id = (string)(await Ask(0, "run", job, "--detach")).Json["id"]!;
            var coordinator =
                Array.IndexOf(addresses, (string)(await Nodes(0)).Single(node => (bool)node!["coordinator"]!)!["address"]!);
            var other = (coordinator + 1) % hosts;
            await Wait.Until(() => File.Exists(folder["held"]), "the run is under way");

            network.Cut(coordinator);
            await Wait.Until(
                () => nodes.Any(node => node != nodes[coordinator] && node.Error.Contains("goes on", StringComparison.Ordinal)),
                "the other side takes over");
            await Wait.Until(
                () => nodes[coordinator].Error.Contains(hosts == 2 ? "is gone" : "will rejoin", StringComparison.Ordinal),
                "the lone side knows");
            network.Heal(coordinator);
            await Wait.Until(() => Arrivals(other) > hosts, "a node has joined again");
            await Wait.Until(async () => await NodesUp(other) == hosts, "the cluster is whole again");
            File.Delete(folder["hold"]);

            await Trials.AssertSameAsQuiet(Trials.Slow, (await Ask(other, "attach", id)).Json);
        }
        finally
        {
            Array.ForEach(nodes, node => node.Dispose());
            Array.ForEach(nodes, node => TestContext.Current.TestOutputHelper?.WriteLine(node.Error));
        }

        ToolProcess Start(int host, params string[] words) =>
            ToolProcess.Start(folder.Root, words, launcher: network.Launcher(host));

        int Arrivals(int host) => Regex.Count(nodes[host].Error, " is up");

        Task<ToolProcess> Ask(int host, params string[] words) =>
            Start(host, [.. words, "--cluster", addresses[host], "--json"]).Exit();

        async Task<JsonArray> Nodes(int host) =>
            await Ask(host, "status") is { ExitCode: 0 } status ? status.Json["nodes"]!.AsArray() : [];

        async Task<int> NodesUp(int host) => (await Nodes(host)).Count(node => (string?)node!["status"] == "up");
    }
}
