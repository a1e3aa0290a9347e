using Islands.Core.Contracts;
using Islands.Core.Planning;
using Islands.Core.Results;
using Islands.Core.Search;
using Islands.Runtime.Execution.Actors;
using Islands.Runtime.Execution.Hosting;
using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Jobs;
using Islands.Runtime.Storage;
using Islands.Runtime.Summaries;

namespace Islands.Runtime.Execution.Supervision;

/// <summary>
/// Gives the points of a costly objective to whichever workers are free, on any node, and journals their values. It outlives
/// placements, so moving the islands loses no evaluation that is under way.
/// </summary>
internal sealed class Dispatcher(
    MessageRouter router,
    Job job,
    HostSet hosts,
    Journal journal,
    Func<RecordKind, long, byte[], bool, Task> keep,
    Action<string> warn,
    Action<Refusal> fail)
{
    // Seconds for one evaluation. A slow one goes alone, and is stored before its worker takes another. A quick one costs less
    // than sharing it out, so islands then evaluate in place and nothing is journalled.
    private const double Slow = 1e-3;
    private const double Quick = 1e-4;
    private const double WorthARoundTrip = 0.5;
    private const double ChunkSeconds = 5e-3;
    private const int MostSentAhead = 4;
    private const int EnoughToJudge = 100;
    private const int AlwaysRecorded = 10_000;

    private readonly PendingBatch?[] _orders = new PendingBatch?[job.Spec.IslandCount];
    private readonly Dictionary<EvaluationKey, (PendingBatch Order, int Index)> _underWay = [];
    private readonly Queue<(PendingBatch Order, int Index)> _waiting = new();
    private readonly (long Evaluations, Score Best)[] _progress = [.. job.Spec.Solver.Islands.Select(_ => (0L, Score.Failed))];
    private readonly List<Task> _sentAhead = [];
    private Placement? _placement;
    private bool _hasWarned;
    private long _served;
    private double _secondsEach = double.PositiveInfinity;

    public bool IsSlow => double.IsFinite(_secondsEach) ? _secondsEach >= Slow : _underWay.Count > 0;

    public bool HasWorkToGive => _waiting.Count > 0 && hosts.Free > 0;

    private bool IsQuick =>
        _secondsEach < Quick && job.Record != RecordMode.All
            && _served >= (job.Record == RecordMode.None ? EnoughToJudge : AlwaysRecorded);

    /// <summary>Serves another placement's islands from now on, or nobody. Evaluations under way go on.</summary>
    public void Serve(Placement? placement)
    {
        _placement = placement;
        _waiting.Clear();
        Array.Clear(_orders);
    }

    /// <summary>The order that halts an island, with the part of its points that is evaluated. It is sent nothing more.</summary>
    public Halt HaltOrderFor(int island)
    {
        var order = _orders[island];
        _orders[island] = null;
        return new Halt(order?.Answer(isQuick: false), order?.IsEvaluated ?? []);
    }

    /// <summary>
    /// Adds what has been evaluated since the islands' last reports, which with a slow objective may be hours old.
    /// </summary>
    public Outcome BringUpToDate(Outcome outcome, RunLog log)
    {
        IslandOutcome[] islands =
        [
            .. outcome.Islands.Select((island, i) => island with
            {
                Evaluations = Math.Max(island.Evaluations, _progress[i].Evaluations),
                Best = _progress[i].Best < log.Islands[i].Tally.Best
                    ? job.Spec.Problem.Sign * _progress[i].Best.Value
                    : island.Best,
            }),
        ];
        return outcome with { Islands = islands, Evaluations = islands.Sum(island => island.Evaluations) };
    }

    public void Receive(Evaluate request)
    {
        if (_placement is null)
        {
            return;
        }

        var order = _orders[request.Island] = new PendingBatch(request, job.Spec);
        for (var i = 0; i < order.Needed; i++)
        {
            var key = order.KeyOf(i);
            if (journal.Find(key) is { } value)
            {
                Fill(order, i, value);
            }
            else if (_underWay.ContainsKey(key))
            {
                _underWay[key] = (order, i);
            }
            else
            {
                _waiting.Enqueue((order, i));
            }
        }

        GiveWork();
    }

    public void GiveWork()
    {
        while (_waiting.Count > 0 && hosts.Freest() is { } host)
        {
            var size = job.Objective.PrefersBatches ? int.MaxValue
                : _secondsEach >= Slow ? 1
                : (int)Math.Min(ChunkSeconds / _secondsEach, 1 + (_waiting.Count / hosts.Free));
            var order = _waiting.Peek().Order;
            var chunk = new List<int>();
            while (chunk.Count < size && _waiting.TryPeek(out var next) && next.Order == order)
            {
                _waiting.Dequeue();
                if (IsWanted(order, next.Index))
                {
                    chunk.Add(next.Index);
                }
            }

            if (chunk.Count > 0)
            {
                _ = WorkAsync(host, order, chunk);
            }
        }
    }

    private bool IsWanted(PendingBatch order, int index) => _orders[order.Request.Island] == order && index < order.Needed;

    private async Task WorkAsync(Host host, PendingBatch order, List<int> chunk)
    {
        var keys = chunk.ConvertAll(order.KeyOf);
        var points = new List<double>();
        foreach (var (key, index) in keys.Zip(chunk))
        {
            _underWay[key] = (order, index);
            points.AddRange(order.X(index));
        }

        host.Free--;
        var answer = await router.Ask(host.Contact, new Work([.. points]));
        if (answer is Worked worked)
        {
            // Sending the value ahead of the next point, and not waiting for its copies, spares the worker a round trip. Each
            // such value takes a write of its own, so under pressure they are waited for and share their writes instead.
            _sentAhead.RemoveAll(storing => storing.IsCompleted);
            var ahead = IsSlow && _secondsEach < WorthARoundTrip && _sentAhead.Count < MostSentAhead;
            var stored = Record(order, chunk, keys, worked, ahead);
            if (ahead)
            {
                _sentAhead.Add(stored);
                if (host.Node == router.Self)
                {
                    // The replica answers in order, so this waits for the node's own copy.
                    await router.Ask(new Contact(router.Self, StoreActor.Name), new ListRuns());
                }
            }
            else if (IsSlow)
            {
                await stored;
            }
        }
        else if (answer is Refusal { Kind: not RefusalKind.Unavailable } refusal)
        {
            fail(refusal);
            return;
        }
        else
        {
            // A lost node is our fault, not the objective's: the points are tried again, uncounted.
            hosts.Forget(host);
            foreach (var key in keys)
            {
                if (_underWay.Remove(key, out var point))
                {
                    _waiting.Enqueue(point);
                }
            }
        }

        host.Free++;
        GiveWork();
    }

    private Task Record(PendingBatch order, List<int> chunk, List<EvaluationKey> keys, Worked worked, bool ahead)
    {
        var each = Math.Max(worked.Seconds / chunk.Count, 1e-9);
        var weight = Math.Min(1, 0.1 * chunk.Count);

        // Averaging logarithms keeps one slow start-up, or one quick failure, from deciding.
        _secondsEach = double.IsFinite(_secondsEach) ? Math.Pow(_secondsEach, 1 - weight) * Math.Pow(each, weight) : each;
        var width = job.Spec.Problem.Outputs;
        var entries = chunk.Select((index, i) => new RecordedEvaluation(
            order.Request.Island,
            order.Request.Number + index,
            each,
            new Evaluation(order.X(index).ToArray(), worked.Outputs[(i * width)..((i + 1) * width)], worked.Failures[i] ?? "")))
                .ToArray();
        if (!_hasWarned && Array.Find(entries, entry => entry.Evaluation.Failure.Length > 0)?.Evaluation is { } failed)
        {
            _hasWarned = true;
            warn(FailureText.Notice + FailureText.Details(new(failed.X, failed.Failure), job.Spec.Problem));
        }

        var isKept = job.Record == RecordMode.All
            || (job.Record == RecordMode.Auto && (IsSlow || each >= Slow || _served < AlwaysRecorded));
        var kind = isKept ? RecordKind.Evaluations : RecordKind.Journal;
        var stored = keep(kind, order.Request.Epoch, RecordedEvaluation.Pack(entries), ahead);
        foreach (var (key, entry) in keys.Zip(entries))
        {
            journal.Add(key, order.Request.Epoch, entry.Evaluation);
            if (_underWay.Remove(key, out var wanted) && IsWanted(wanted.Order, wanted.Index))
            {
                Fill(wanted.Order, wanted.Index, entry.Evaluation);
            }
        }

        return stored;
    }

    private void Fill(PendingBatch order, int index, Evaluation value)
    {
        var island = order.Request.Island;
        var score = order.Fill(index, value);
        _served++;
        var best = score < _progress[island].Best ? score : _progress[island].Best;
        _progress[island] = (order.Request.Number + order.Evaluated, best);
        if (order.IsComplete)
        {
            _orders[island] = null;
            _placement!.Send(island, order.Answer(IsQuick));
        }
    }
}
