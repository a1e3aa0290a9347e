using Islands.Runtime.Actors;
using Islands.Runtime.Hosting;
using Islands.Runtime.Messages;
using Islands.Runtime.Storage;

namespace Islands.Runtime.Supervision;

/// <summary>
/// Keeps the coordinator's records on other nodes too: on every seed, so that any majority of the seeds can take the runs up
/// again, and on at least three nodes where there are that many.
/// </summary>
internal sealed class Replication(Node node)
{
    private const int LeastKeepers = 3;

    private Post Post => node.Post;

    /// <summary>The other nodes that keep copies.</summary>
    private NodeId[] Keepers
    {
        get
        {
            var others = node.Roster.Working.Where(member => member.Id != Post.Self)
                .OrderByDescending(member => member.IsSeed).ToArray();
            return
            [
                .. others.Take(Math.Max(LeastKeepers - 1, others.Count(member => member.IsSeed))).Select(member => member.Id),
            ];
        }
    }

    /// <summary>
    /// Completes when this node and one other have the records, if another can. The inner task counts all the copies.
    /// </summary>
    /// <exception cref="RunFailedException">This node could not store them.</exception>
    public async Task<Task<int>> StoreAsync(Keep keep)
    {
        var own = Post.Call<Done>(KeeperOf(Post.Self), keep);
        var copies = new Dictionary<NodeId, Task<IMessage>>();
        while (!copies.Values.Any(IsKept))
        {
            foreach (var keeper in Keepers.Where(keeper => !copies.ContainsKey(keeper)))
            {
                copies[keeper] = Post.Ask(KeeperOf(keeper), keep);
            }

            if (copies.Values.Where(copy => !copy.IsCompleted || IsKept(copy)).ToArray() is not [_, ..] hopeful)
            {
                break;
            }

            await Task.WhenAny(hopeful);
        }

        await own;
        return CountAsync([.. copies.Values]);
    }

    /// <summary>Gathers what only other nodes have. A node that is lost meanwhile is passed over.</summary>
    public async Task GatherAsync(IEnumerable<NodeId> nodes)
    {
        foreach (var other in nodes.Where(other => other != Post.Self).ToArray())
        {
            await CopyAllAsync(other, Post.Self);
        }
    }

    /// <summary>Gives every keeper what it lacks.</summary>
    public Task SpreadAsync() => Task.WhenAll(Keepers.Select(keeper => CopyAllAsync(Post.Self, keeper)));

    private static Contact KeeperOf(NodeId id) => new(id, Keeper.Name);

    private static bool IsKept(Task<IMessage> copy) => copy is { IsCompleted: true, Result: Done };

    private static async Task<int> CountAsync(Task<IMessage>[] copies) =>
        1 + (await Task.WhenAll(copies)).Count(answer => answer is Done);

    private StoreLink LinkTo(NodeId id) => request => Post.Ask(KeeperOf(id), request);

    private async Task CopyAllAsync(NodeId from, NodeId to)
    {
        try
        {
            foreach (var run in (await Post.Call<RunList>(KeeperOf(from), new ListRuns())).Runs)
            {
                await Transfer.CopyAsync(run, LinkTo(from), LinkTo(to));
            }
        }
        catch (UnavailableException)
        {
            // Its removal starts another round.
        }
        catch (Exception fault) when (fault is RunFailedException or InputException)
        {
            node.Log($"Cannot copy runs from {from.Address} to {to.Address}: {fault.Message}");
        }
    }
}
