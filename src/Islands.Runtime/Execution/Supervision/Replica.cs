using System.Diagnostics;
using Islands.Runtime.Execution.Actors;
using Islands.Runtime.Execution.Hosting;
using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Storage;

namespace Islands.Runtime.Execution.Supervision;

/// <summary>
/// Another node's copy of the coordinator's records. A store that fails or stalls is sent no more writes, so nothing piles up for
/// it. It is given what it has missed once it answers again. Any thread may use this.
/// </summary>
internal sealed class Replica : IDisposable
{
    private static readonly TimeSpan RetryEvery = TimeSpan.FromSeconds(2);

    /// <summary>A store that has owed an answer for this long no longer counts as a copy.</summary>
    private static readonly TimeSpan Late = TimeSpan.FromSeconds(3);

    private readonly Lock _gate = new();
    private readonly NodeServices _node;
    private readonly TimeSpan _timeout;
    private readonly Action _changed;

    /// <summary>
    /// The runs of which it may lack records, each with a count that tells a newer gap from the one being filled.
    /// </summary>
    private readonly Dictionary<string, long> _missed = [];
    private long _misses;
    private int _unanswered;
    private long _unansweredBytes;
    private long _heardAt;
    private bool _isCompared;
    private bool _isCatchingUp;
    private bool _isClosed;

    public Replica(NodeServices node, NodeId id, bool isSeed, TimeSpan timeout, Action changed)
    {
        (_node, Id, IsSeed, _timeout, _changed) = (node, id, isSeed, timeout, changed);
        BeginCatchingUp();
    }

    public NodeId Id { get; }

    public bool IsSeed { get; }

    /// <summary>Why it takes no writes at present, as a sentence.</summary>
    public string? Fault { get; private set; }

    public bool Holds(string run)
    {
        lock (_gate)
        {
            var isLate = _unanswered > 0 && Stopwatch.GetElapsedTime(_heardAt) > Late;
            return _isCompared && !isLate && !_missed.ContainsKey(run);
        }
    }

    /// <summary>Whether the records are on its disk. This node's own store must have been sent them already.</summary>
    public async Task<bool> PutAsync(PutRecords put, Urgency urgency)
    {
        var answer = Fault is null ? await AskAsync(put, urgency).ConfigureAwait(false) : null;
        if (answer is not Done)
        {
            Miss(put.Run, (answer as Refusal)?.Reason);
        }

        return answer is Done;
    }

    /// <summary>It may lack records of that run.</summary>
    public void Miss(string run, string? fault = null)
    {
        lock (_gate)
        {
            _missed[run] = ++_misses;
            Fault = fault ?? Fault;
            BeginCatchingUp();
        }
    }

    public void Dispose() => _isClosed = true;

    private void BeginCatchingUp()
    {
        if (!_isCatchingUp)
        {
            _isCatchingUp = true;
            _ = Task.Run(CatchUpAsync);
        }
    }

    private Task<IMessage> AskAsync(IStoreRequest request) => AskAsync(request, Urgency.Prompt);

    private async Task<IMessage> AskAsync(IStoreRequest request, Urgency urgency)
    {
        var bytes = (request as PutRecords)?.Records.Sum(record => (long)record.Body.Length) ?? 0;
        TimeSpan limit;
        lock (_gate)
        {
            _heardAt = _unanswered++ == 0 ? Stopwatch.GetTimestamp() : _heardAt;
            _unansweredBytes += bytes;
            limit = _timeout + TimeSpan.FromSeconds(_unansweredBytes / Database.SlowestBytesPerSecond);
        }

        return await Transfer.WithinAsync(limit, AwaitAnswerAsync()).ConfigureAwait(false);

        async Task<IMessage> AwaitAnswerAsync()
        {
            var answer = await _node.Router.Ask(new Contact(Id, StoreActor.Name), request, urgency).ConfigureAwait(false);
            lock (_gate)
            {
                (_heardAt, _unanswered, _unansweredBytes) = (Stopwatch.GetTimestamp(), _unanswered - 1, _unansweredBytes - bytes);
            }

            return answer;
        }
    }

    private async Task CatchUpAsync()
    {
        while (!_isClosed)
        {
            // A stalled store is asked nothing more until it has answered what it owes.
            if (Fault is null || Volatile.Read(ref _unanswered) == 0)
            {
                try
                {
                    if (await CopyMissedAsync())
                    {
                        return;
                    }
                }
                catch (Exception fault) when (fault is UnavailableException or RunFailedException or InputException)
                {
                    Fault = fault.Message;
                }
            }

            await Task.Delay(Fault is null ? TimeSpan.Zero : RetryEvery);
        }
    }

    /// <summary>Returns whether nothing is left to copy.</summary>
    private async Task<bool> CopyMissedAsync()
    {
        StoreLink own = request => _node.Router.Ask(new Contact(_node.Router.Self, StoreActor.Name), request);
        if (!_isCompared)
        {
            (await Transfer.DifferingRunsAsync(own, AskAsync)).ForEach(run => Miss(run));
            _isCompared = true;
        }

        KeyValuePair<string, long>[] missed;
        lock (_gate)
        {
            // The latest first: those are the runs that go on.
            missed = [.. _missed.OrderByDescending(gap => gap.Value)];
        }

        foreach (var (run, gap) in missed.TakeWhile(_ => !_isClosed))
        {
            await Transfer.CopyAsync(run, own, AskAsync);
            lock (_gate)
            {
                if (_missed[run] == gap)
                {
                    _missed.Remove(run);
                }
            }
        }

        bool hasCaughtUp;
        lock (_gate)
        {
            // Writes go to it again from now on, so that one more round closes the gap.
            Fault = null;
            hasCaughtUp = _missed.Count == 0;
            _isCatchingUp = !hasCaughtUp;
        }

        _changed();
        return hasCaughtUp;
    }
}
