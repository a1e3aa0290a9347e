using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Islands.Cluster.Tests;

/// <summary>Three seeds and two other nodes. They go by names that have only IPv6 addresses.</summary>
public sealed class SplitTests : IDisposable
{
    private const string Seeds = "node0:7700,node1:7700,node2:7700";

    private readonly TestNetwork _network = new(5);
    private readonly TempFolder _folder = new();
    private readonly List<ToolProcess> _nodes = [];

    public void Dispose()
    {
        _nodes.ForEach(node => node.Dispose());
        _nodes.ForEach(node => TestContext.Current.TestOutputHelper?.WriteLine(node.Error));
        _network.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public async Task Only_the_side_with_most_seeds_works_and_a_broken_link_keeps_one_node_out()
    {
        _folder.Write("hosts", string.Concat(Enumerable.Range(0, 5).Select(i => $"{TestNetwork.IPv6AddressOf(i)} node{i}\n")));
        (await ToolProcess.Run(_folder.Root, "certs", "certs")).Succeeded();
        _nodes.AddRange(Enumerable.Range(0, 5).Select(host => Start(
            host, "node", "--listen", "[::]:7700", "--advertise", $"node{host}:7700", "--seeds", Seeds, "--data", $"data{host}",
            "--workers", "1")));
        await Wait.Until(() => _nodes.TrueForAll(node => Count(node, " is up") >= 5), "all have joined");
        var job = new HeldJob(_folder);
        var id = (string)(await Ask(0, "run", job.Write(), "--detach"))["id"]!;
        await job.WaitForCalls(5);

        // The side with more nodes has fewer seeds, and as a rule the coordinator. One link stays broken after the rest heals.
        (int, int)[] links = [.. new[] { 1, 2 }.SelectMany(seed => new[] { (seed, 0), (seed, 3), (seed, 4) })];
        _nodes.ForEach(node => node.ClearError());
        Array.ForEach(links, link => _network.Block(link.Item1, link.Item2));
        await Wait.Until(() => Count(_nodes[1], "node[034]:7700 is gone") >= 3, "two seeds give the others up");
        Assert.Equal("cancelled", (string?)(await Ask(1, "cancel", id))["status"]);
        var calls = job.Calls;
        await Wait.Until(() => Count(_nodes[0], "1 of its 3 seeds") > 0, "the lone seed waits");
        Array.ForEach(links[..^1], link => _network.Unblock(link.Item1, link.Item2));

        const string Link = "the link from node4:7700 to node2:7700 is broken";
        await Wait.Until(() => Count(_nodes[1], Link) > 0 && Count(_nodes[1], "node[03]:7700 is up") >= 2, "the link is named");
        var status = await Ask(0, "status");

        Assert.Equal(4, status["nodes"]!.AsArray().Count);
        Assert.Contains(Link, (string?)Assert.Single(status["warnings"]!.AsArray()));
        Assert.Equal("cancelled", (string?)status["runs"]![0]!["status"]);
        Assert.Equal(calls, job.Calls);
        Assert.Equal(0, Count(_nodes[1], "rejoin") + Count(_nodes[2], "rejoin"));

        _network.Unblock(2, 4);
        await Wait.Until(() => Count(_nodes[1], "node4:7700 is up") > 0, "the last node is back");
    }

    private static int Count(ToolProcess node, string pattern) => Regex.Count(node.Error, pattern);

    private ToolProcess Start(int host, params string[] words) => ToolProcess.Start(
        _folder.Root,
        [.. words, "--certs", "certs"],
        launcher: [.. _network.Launcher(host), "sh", "-c", "mount --bind hosts /etc/hosts && exec \"$@\"", "sh"]);

    private async Task<JsonNode> Ask(int host, params string[] words) =>
        (await Start(host, [.. words, "--cluster", $"node{host}:7700", "--json"]).Exit()).Json;
}
