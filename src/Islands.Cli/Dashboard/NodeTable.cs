using Islands.Cli.Reports.Markup;
using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Summaries;
using static Islands.Cli.Reports.Markup.Layout;

namespace Islands.Cli.Dashboard;

/// <summary>The nodes, and the islands on each. A node that has left the cluster stays on the board as gone.</summary>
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
        var tiles = Html.Each(WithThoseGone(nodes), node => Tile(node, [.. islandsOn[node.Address]]));
        return Layout.Card("nodes", "Nodes", "", $"<div class=nodes>{tiles}</div>", isWide: true);
    }

    private static Html Tile(NodeStatus node, string[] islands)
    {
        var name = node.Address == NodeId.Local.Address ? "This machine" : node.Address;
        var chips = Html.Each(islands.Take(IslandsShown), island => $"<span class=chip>{island}</span>");
        chips.Add(Html.If(islands.Length > IslandsShown, $"<small>and {islands.Length - IslandsShown} more</small>"));
        return $"""
            <div class="node"><h3>{name}{Html.If(node.IsCoordinator, $" <small>coordinator</small>")}{Badge(node.Status)}</h3>
            {Html.If(!chips.IsEmpty, Legend(chips))}</div>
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
