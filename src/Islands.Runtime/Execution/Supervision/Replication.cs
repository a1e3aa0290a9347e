using Islands.Runtime.Execution.Actors;
using Islands.Runtime.Execution.Hosting;
using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Storage;

namespace Islands.Runtime.Execution.Supervision;

/// <summary>The stages of a write. Both tasks fail if the only node there is could not store the records.</summary>
/// <param name="OnOwnDisk">Completes when this node has the records.</param>
/// <param name="Replicated">
/// Completes when they are safe, however long that takes. The inner task completes once every replica has answered or timed out.
/// </param>
internal sealed record ReplicatedWrite(Task OnOwnDisk, Task<Task> Replicated);

/// <summary>
/// Keeps the coordinator's records on every seed, and on at least three nodes where there are that many. A record is safe once a
/// majority of the seeds has it, so that any majority can take the runs up again, and two nodes have it. Any thread may use this.
/// </summary>
/// <param name="node">The coordinator's node.</param>
/// <param name="rules">Null in a local run.</param>
internal sealed class Replication(NodeServices node, ClusterRules? rules) : IDisposable
{
    private const int LeastCopies = 3;
    private const int LeastSafeCopies = 2;
    private static readonly TimeSpan RetryEvery = TimeSpan.FromSeconds(2);

    private volatile Replica[] _replicas = [];
    private volatile string? _ownFault;
    private volatile bool _isClosed;
    private TaskCompletionSource _changed = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Why this node's own disk takes no writes, if it does not.</summary>
    public string? OwnFault => IsStalled ? Transfer.Stalled.Reason : _ownFault ?? ScratchFault;

    /// <summary>Why a job's files cannot be written beside the store, if they cannot.</summary>
    public string? ScratchFault { get; set; }

    public bool IsStalled => node.Store.Delay > rules?.DiskTimeout;

    /// <summary>Whether no write can become safe at present.</summary>
    public bool IsBlocked => rules is not null && (OwnFault is not null || !AreEnough(Healthy));

    /// <summary>Whether the other seeds could go on without this one.</summary>
    public bool HasSuccessor => Healthy.Count(replica => replica.IsSeed) >= Quorum.ToGoOn;

    /// <summary>The nodes that take no writes, this one included, and why.</summary>
    public IEnumerable<(NodeId Node, string Reason)> Faults => _replicas.Select(replica => (replica.Id, replica.Fault))
        .Append((node.Router.Self, OwnFault))
        .Where(store => store.Item2 is not null)
        .Select(store => (store.Item1, store.Item2!.Replace(Database.Advice, "", StringComparison.Ordinal)));

    private Quorum Quorum => rules?.Quorum ?? Quorum.Alone;

    private IEnumerable<Replica> Healthy => _replicas.Where(replica => replica.Fault is null);

    /// <summary>How many nodes hold all that is stored of a run.</summary>
    public int CopiesOf(string run) => 1 + _replicas.Count(replica => replica.Holds(run));

    /// <summary>
    /// Chooses the replicas again. Other nodes stand in for seeds that are away or cannot store. One caller only.
    /// </summary>
    public void Follow()
    {
        var chosen = new List<Replica>();
        var others = node.Members.Working.Where(member => member.Id != node.Router.Self);
        foreach (var member in others.OrderByDescending(member => member.IsSeed))
        {
            if (member.IsSeed || chosen.Count(replica => replica.Fault is null) < LeastCopies - 1)
            {
                chosen.Add(Array.Find(_replicas, replica => replica.Id == member.Id)
                    ?? new Replica(node, member.Id, member.IsSeed, rules!.DiskTimeout, Signal));
            }
        }

        foreach (var dropped in _replicas.Except(chosen))
        {
            dropped.Dispose();
        }

        _replicas = [.. chosen];
        Signal();
    }

    /// <param name="put">The records.</param>
    /// <param name="firstCopy">
    /// Given if nobody waits for the records. Then only that node, or else one replica, is sent them at once. The other copies
    /// and the answers share later frames, since a frame costs far more than its bytes.
    /// </param>
    public ReplicatedWrite Store(PutRecords put, NodeId? firstCopy = null)
    {
        var own = StoreHereAsync(put);
        return new ReplicatedWrite(own, ReplicateAsync(put, own, firstCopy));
    }

    /// <summary>Gathers what only another node has, and passes it on. False if that could not be done.</summary>
    public async Task<bool> GatherAsync(NodeId other)
    {
        // There is no time limit, since nothing but a majority of the seeds is waited for, and asking again would only queue.
        StoreLink source = request => node.Router.Ask(new Contact(other, StoreActor.Name), request);
        StoreLink own = async request =>
            request is PutRecords put ? await StoreGatheredAsync(put).ConfigureAwait(false) : await AskOwn(request);
        try
        {
            foreach (var run in await Transfer.DifferingRunsAsync(source, own).ConfigureAwait(false))
            {
                await Transfer.CopyAsync(run, source, own).ConfigureAwait(false);
            }

            return true;
        }
        catch (Exception fault) when (fault is UnavailableException or RunFailedException or InputException)
        {
            return false;
        }
    }

    public void Dispose()
    {
        _isClosed = true;
        Array.ForEach(_replicas, replica => replica.Dispose());
        Signal();
    }

    private void Signal() =>
        Interlocked.Exchange(ref _changed, new(TaskCreationOptions.RunContinuationsAsynchronously)).SetResult();

    private Task<IMessage> AskOwn(IStoreRequest request) =>
        node.Router.Ask(new Contact(node.Router.Self, StoreActor.Name), request);

    /// <summary>Whether these replicas and this node make a record safe.</summary>
    private bool AreEnough(IEnumerable<Replica> replicas)
    {
        var (holders, members) = (replicas.ToArray(), node.Members.Working.ToArray());
        return 1 + holders.Count(replica => replica.IsSeed) >= Quorum.Among(members.Count(member => member.IsSeed))
            && 1 + holders.Length >= Math.Min(LeastSafeCopies, members.Length);
    }

    private async Task<IMessage> StoreGatheredAsync(PutRecords put)
    {
        await StoreHereAsync(put).ConfigureAwait(false);
        Array.ForEach(_replicas, replica => replica.Miss(put.Run));
        return Done.Instance;
    }

    /// <summary>A cluster waits for room on this disk, or for another coordinator. A node on its own gives up.</summary>
    private async Task StoreHereAsync(PutRecords put)
    {
        var answer = await AskOwn(put).ConfigureAwait(false);
        while (answer is Refusal { Kind: not RefusalKind.Unavailable } refusal && node.Members.Members.Count > 1 && !_isClosed)
        {
            _ownFault = refusal.Reason;
            await Task.Delay(RetryEvery).ConfigureAwait(false);
            answer = await AskOwn(put).ConfigureAwait(false);
            if (answer is Done || node.Members.Members.Count <= 1)
            {
                _ownFault = null;
                Array.ForEach(_replicas, replica => replica.Miss(put.Run));
            }
        }

        Refusal.Unwrap<Done>(answer);
    }

    private async Task<Task> ReplicateAsync(PutRecords put, Task own, NodeId? firstCopy)
    {
        var changed = Volatile.Read(ref _changed).Task;
        var first = Healthy.FirstOrDefault(replica => replica.Id == firstCopy) ?? Healthy.FirstOrDefault();
        var copies = _replicas.ToDictionary(replica => replica, replica => replica.PutAsync(
            put, firstCopy is null ? Urgency.Prompt : replica == first ? Urgency.AnswerMayWait : Urgency.BothMayWait));
        await own.ConfigureAwait(false);
        while (true)
        {
            Task[] pending = [changed, .. copies.Values.Where(copy => !copy.IsCompleted)];
            if (AreEnough(copies.Where(copy => copy.Value is { IsCompleted: true, Result: true }).Select(copy => copy.Key)))
            {
                return Task.WhenAll(copies.Values);
            }

            await Task.WhenAny(pending).ConfigureAwait(false);
            changed = Volatile.Read(ref _changed).Task;
            if (_isClosed)
            {
                throw new UnavailableException(Request.Unanswered.Reason);
            }

            foreach (var replica in Healthy.Where(
                r => copies.GetValueOrDefault(r) is null or { IsCompleted: true, Result: false }))
            {
                copies[replica] = replica.PutAsync(put, Urgency.Prompt);
            }
        }
    }
}
