using Islands.Runtime.Execution.Hosting;
using Islands.Runtime.Execution.Messages;

namespace Islands.Runtime.Execution.Supervision;

/// <summary>Waits, inside an actor, until a condition holds. False if the time ran out first.</summary>
internal delegate Task<bool> WaitUntil(Func<bool> condition, TimeSpan? limit = null);

/// <summary>
/// Gathers the other nodes' records for a new coordinator, and later those of each newcomer. It runs in that actor.
/// </summary>
internal sealed class Takeover(NodeServices node, ClusterRules rules, Replication replication, WaitUntil until)
{
    private static readonly TimeSpan LastSeedsLimit = TimeSpan.FromSeconds(3);

    /// <summary>The nodes whose records are being gathered, and whether that is done.</summary>
    private readonly Dictionary<NodeId, bool> _gathered = new() { [node.Router.Self] = true };

    private IEnumerable<NodeId> Working => node.Members.Working.Select(member => member.Id);

    private IEnumerable<NodeId> Seeds => node.Members.Working.Where(member => member.IsSeed).Select(member => member.Id);

    /// <summary>Returns once this node has the lease and every safe record.</summary>
    /// <param name="lease">The coordinator's lease.</param>
    /// <param name="gathered">Called whenever a node's records are in.</param>
    public async Task RunAsync(CoordinatorLease lease, Func<Task> gathered)
    {
        var quorum = rules.Quorum;
        await until(() => node.Members.Has(node.Router.Self) && Seeds.Count() >= (rules.IsFounding ? quorum.Needed : 0));
        await until(() => Seeds.Count() >= (rules.IsFounding ? quorum.Seeds : 0), LastSeedsLimit);
        await until(() => lease.IsHeld);
        _ = FollowAsync(gathered);

        // Every safe record is on one of any majority. The other nodes may hold a few more values, which are worth a short wait.
        await until(() => Seeds.Count(_gathered.GetValueOrDefault) >= quorum.Among(Seeds.Count()));
        await until(() => Working.All(_gathered.GetValueOrDefault), LastSeedsLimit);
    }

    private async Task FollowAsync(Func<Task> gathered)
    {
        while (await until(() => Working.Except(_gathered.Keys).Any()))
        {
            foreach (var newcomer in Working.Except(_gathered.Keys).ToArray())
            {
                _ = GatherAsync(newcomer, gathered);
            }
        }
    }

    private async Task GatherAsync(NodeId other, Func<Task> gathered)
    {
        _gathered[other] = false;
        while (node.Members.Has(other) && !_gathered[other])
        {
            _gathered[other] = await Task.Run(() => replication.GatherAsync(other));
            await until(() => _gathered[other] || !node.Members.Has(other), LastSeedsLimit);
        }

        await gathered();
    }
}
