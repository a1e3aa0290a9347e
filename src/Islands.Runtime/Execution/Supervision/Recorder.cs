using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Storage;

namespace Islands.Runtime.Execution.Supervision;

/// <summary>Stores one run's records in order. Those that come while a write is under way share the next one.</summary>
internal sealed class Recorder(StoredRun run, Replication replication)
{
    private readonly List<Record> _waiting = [];
    private RecordIds _ids = new(run.Store.LargestId(run.Id));
    private Task<Task>? _next;
    private Task _previous = Task.CompletedTask;

    public long Term => _ids.Term;

    /// <summary>Completes when the record is safe. The inner task completes once every replica has answered.</summary>
    public Task<Task> StoreAsync(RecordKind kind, long position, byte[] body)
    {
        // Records of a later term may have come from a folder or a returning node, and must not supersede the living run's.
        if (Record.Kept(kind) is not null && run.Store.LargestId(run.Id) is var largest && largest >> 32 > _ids.Term)
        {
            _ids = new RecordIds(largest);
        }

        _waiting.Add(_ids.Next(kind, position, body));
        if (_next is null)
        {
            _previous = _next = WriteAfterAsync(_previous);
        }

        return _next;
    }

    /// <summary>The same, but the record leaves for the replicas ahead of whatever is sent next.</summary>
    public ReplicatedWrite SendAhead(RecordKind kind, long position, byte[] body, NodeId? firstCopy) =>
        replication.Store(new PutRecords(run.Id, [_ids.Next(kind, position, body)]), firstCopy);

    private async Task<Task> WriteAfterAsync(Task previous)
    {
        await previous.ConfigureAwait(
            ConfigureAwaitOptions.ContinueOnCapturedContext | ConfigureAwaitOptions.ForceYielding
                | ConfigureAwaitOptions.SuppressThrowing);
        var keep = new PutRecords(run.Id, [.. _waiting]);
        _waiting.Clear();
        _next = null;
        return await replication.Store(keep).Replicated;
    }
}
