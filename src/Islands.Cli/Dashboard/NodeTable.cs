using Islands.Cli.Reports.Markup;
using Islands.Cli.Terminal;
using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Summaries;
using static Islands.Cli.Reports.Markup.Layout;

namespace Islands.Cli.Dashboard;

/// <summary>The nodes, with the islands and busy workers of each. One that has left the cluster is shown as gone.</summary>
internal sealed class NodeTable
{
    private const int IslandsShown = 24;
    private const string Gone = "gone";

    private readonly SortedDictionary<string, NodeStatus> _seen = new(StringComparer.Ordinal);

    public static NodeStatus[] ThisMachine { get; } = [new(NodeId.Local.Address, "up", IsCoordinator: false)];

    public Html Card(NodeStatus[] nodes, IReadOnlyList<RunSummary> runs)
    {
        var islandsOn = runs.Where(run => run.Status == RunStatus.Running)
            .SelectMany(run => run.Places.Zip(run.Outcome?.Islands ?? [], (place, island) =>
                (place.Node, Name: runs.Count > 1 ? $"{run.Id}/{island.Name}" : island.Name)))
            .ToLookup(island => island.Node, island => island.Name);
        var workersOn = runs.Where(run => run is { Status: RunStatus.Running, Workers.IsInPlace: false })
            .SelectMany(run => run.Workers!.Nodes).ToLookup(workers => workers.Node);
        var tiles =
            Html.Each(WithThoseGone(nodes), node => Tile(node, [.. islandsOn[node.Address]], [.. workersOn[node.Address]]));
        return Layout.Card("nodes", "Nodes", "", $"<div class=nodes>{tiles}</div>", isWide: true);
    }

    private static Html Tile(NodeStatus node, string[] islands, NodeWorkers[] ofRuns)
    {
        var name = node.Address == NodeId.Local.Address ? "This machine" : node.Address;
        var chips = Html.Each(islands.Take(IslandsShown), island => $"<span class=chip>{island}</span>");
        chips.Add(Html.If(islands.Length > IslandsShown, $"<small>and {islands.Length - IslandsShown} more</small>"));
        var busy = ofRuns is [{ Count: var count }, ..]
            ? $"{Math.Min(count, ofRuns.Sum(workers => workers.Working))} of {Amounts.Counted(count, "worker")} busy"
            : "";
        return $"""
            <div class="node"><h3>{name}{Html.If(node.IsCoordinator, $" <small>coordinator</small>")}{Badge(node.Status)}</h3>
            {Note(busy)}{Html.If(!chips.IsEmpty, Legend(chips))}</div>
            """;
    }

    private NodeStatus[] WithThoseGone(NodeStatus[] nodes)
    {
        lock (_seen)
        {
            var earlier = _seen.Keys.Select(address => new NodeStatus(address, Gone, IsCoordinator: false)).ToArray();
            foreach (var node in earlier.Concat(nodes))
            {
                _seen[node.Address] = node;
            }

            return [.. _seen.Values];
        }
    }
}
