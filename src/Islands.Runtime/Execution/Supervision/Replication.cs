using Islands.Runtime.Execution.Actors;
using Islands.Runtime.Execution.Hosting;
using Islands.Runtime.Execution.Messages;

namespace Islands.Runtime.Execution.Supervision;

/// <summary>The stages of a write. Both tasks fail if this node could not store the records.</summary>
/// <param name="OnOwnDisk">Completes when this node has the records.</param>
/// <param name="Replicated">Completes when one other has them too, if another can. The inner task counts all the copies.</param>
internal sealed record ReplicatedWrite(Task OnOwnDisk, Task<Task<int>> Replicated);

/// <summary>
/// Keeps the coordinator's records on other nodes too: on every seed, so that any majority of the seeds can take the runs up
/// again, and on at least three nodes where there are that many.
/// </summary>
internal sealed class Replication(NodeServices node)
{
    private const int LeastCopies = 3;

    private MessageRouter Router => node.Router;

    /// <summary>The other nodes that keep copies.</summary>
    private NodeId[] Replicas
    {
        get
        {
            var others = node.Members.Working.Where(member => member.Id != Router.Self)
                .OrderByDescending(member => member.IsSeed).ToArray();
            return
            [
                .. others.Take(Math.Max(LeastCopies - 1, others.Count(member => member.IsSeed))).Select(member => member.Id),
            ];
        }
    }

    public ReplicatedWrite Store(PutRecords keep)
    {
        var own = Router.Call<Done>(StoreOf(Router.Self), keep);
        return new ReplicatedWrite(own, ReplicateAsync(keep, own));
    }

    private async Task<Task<int>> ReplicateAsync(PutRecords keep, Task own)
    {
        var copies = new Dictionary<NodeId, Task<IMessage>>();
        while (!copies.Values.Any(IsKept))
        {
            foreach (var replica in Replicas.Where(replica => !copies.ContainsKey(replica)))
            {
                copies[replica] = Router.Ask(StoreOf(replica), keep);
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
        foreach (var other in nodes.Where(other => other != Router.Self).ToArray())
        {
            await CopyAllAsync(other, Router.Self);
        }
    }

    /// <summary>Gives every replica what it lacks.</summary>
    public Task SpreadAsync() => Task.WhenAll(Replicas.Select(replica => CopyAllAsync(Router.Self, replica)));

    private static Contact StoreOf(NodeId id) => new(id, StoreActor.Name);

    private static bool IsKept(Task<IMessage> copy) => copy is { IsCompleted: true, Result: Done };

    private static async Task<int> CountAsync(Task<IMessage>[] copies) =>
        1 + (await Task.WhenAll(copies)).Count(answer => answer is Done);

    private StoreLink LinkTo(NodeId id) => request => Router.Ask(StoreOf(id), request);

    private async Task CopyAllAsync(NodeId from, NodeId to)
    {
        try
        {
            foreach (var run in (await Router.Call<RunList>(StoreOf(from), new ListRuns())).Runs)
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
