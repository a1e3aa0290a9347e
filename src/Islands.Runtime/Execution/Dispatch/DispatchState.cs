using Islands.Core.Contracts;
using Islands.Core.Objectives;
using Islands.Core.Planning;
using Islands.Core.Results;
using Islands.Core.Search;
using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Jobs;
using Islands.Runtime.Storage;
using Islands.Runtime.Summaries;

namespace Islands.Runtime.Execution.Dispatch;

/// <summary>
/// Decides which worker gets which point. A point is waiting, then running, then journalled; a worker is free, then evaluating,
/// then held until its value is safe. Each method is one transition and returns what is to be done. None uses a clock or I/O.
/// </summary>
internal sealed class DispatchState(Job job, Journal journal)
{
    private const double ChunkSeconds = 5e-3;

    /// <summary>With auto, one point is kept waiting for this many workers, to last while an island makes more.</summary>
    private const int WorkersPerWaitingPoint = 6;
    private const int EnoughToJudge = 100;
    private const int AlwaysRecorded = 10_000;

    private readonly PendingBatch?[] _batches = new PendingBatch?[job.Spec.IslandCount];
    private readonly PointQueue _waiting = new(job.Spec.IsFree);
    private readonly Dictionary<EvaluationKey, (PendingBatch Batch, int Index)> _running = [];

    /// <summary>By the hash of a running point, the repeats of it that wait for its value.</summary>
    private readonly Dictionary<ulong, List<(PendingBatch Batch, int Index)>> _repeats = [];
    private readonly NoiseDetector _noise = new(job.Spec);
    private readonly int[] _latestEpochs = new int[job.Spec.IslandCount];
    private readonly int[] _promised = new int[job.Spec.IslandCount];
    private readonly SecondOpinions _opinions = new(job.Spec.Problem);
    private EvaluationCost _cost = EvaluationCost.Unknown;
    private int _sentAhead;
    private bool _hasWarned;
    private long _served;
    private int _lastWoken;

    public Journal Journal { get; } = WithKnownPoints(journal, job.Spec);

    /// <summary>With auto, whether islands could be granted more points.</summary>
    public bool HasBudgetLeft { get; set; } = true;

    public bool IsSlow => _cost.Class == CostClass.Unknown ? _running.Count > 0 : _cost.Class >= CostClass.Slow;

    public bool IsQuickWhenUndisturbed => _cost.IsQuickWhenUndisturbed;

    /// <summary>A node's answer to a value that was sent ahead comes with its next value, so each node adds some.</summary>
    private int MostSentAhead => 2 + (2 * _opinions.Hosts.Count);

    /// <summary>Whether islands are to evaluate in place, so that nothing more is journalled.</summary>
    private bool IsQuick => _cost.Class == CostClass.Quick && !job.Spec.Parallel.IsGiven && _opinions.AreAllTrusted
        && job.Record switch
        {
            RecordMode.None => _served >= EnoughToJudge,
            RecordMode.Auto => _served >= AlwaysRecorded,
            _ => false,
        };

    /// <summary>
    /// The islands that asked are gone. Running evaluations go on, since their successors will ask for the same.
    /// </summary>
    public void ForgetIslands()
    {
        _waiting.Clear();
        Array.Clear(_batches);
        Array.Clear(_promised);
    }

    /// <summary>With auto, how many points that island's next grant is to make up.</summary>
    public int ShortfallFor(EpochReport report)
    {
        var shortfall = _promised[report.Island];
        _promised[report.Island] = report.IsDone ? 0 : shortfall;
        return shortfall;
    }

    /// <summary>Every point that is running or in the journal.</summary>
    public IEnumerable<(EvaluationKey Key, double[] X)> PaidPoints() =>
        Journal.Points.Concat(_running.Select(point => (point.Key, point.Value.Batch.X(point.Value.Index).ToArray())));

    /// <summary>The order that halts an island, with the part of its points that is evaluated. It is sent nothing more.</summary>
    public Halt HaltOrderFor(int island)
    {
        var batch = _batches[island];
        _batches[island] = null;
        return new Halt(batch is { IsAnswered: false } ? batch.Answer(isQuick: false) : null);
    }

    /// <summary>
    /// Counts what has been evaluated since the islands' last reports, which with a slow objective may be hours old.
    /// </summary>
    public Outcome BringUpToDate(Outcome outcome, RunLog log)
    {
        var unreported =
            Journal.Epochs.Where(entry => entry.Epoch >= log.Islands[entry.Island].Epochs).CountBy(entry => entry.Island);
        var islands = outcome.Islands.ToArray();
        foreach (var (island, count) in unreported)
        {
            islands[island] = islands[island] with { Evaluations = islands[island].Evaluations + count };
        }

        var total = islands.Sum(island => island.Evaluations);
        return outcome with { Islands = islands, Evaluations = Math.Min(total, outcome.Budget ?? total) };
    }

    public List<DispatchCommand> OnHosts(IReadOnlyList<Host> hosts)
    {
        _opinions.Hosts = hosts;
        return AssignWork([]);
    }

    public List<DispatchCommand> OnRequest(Evaluate request)
    {
        var commands = new List<DispatchCommand>();
        if (_batches[request.Island] is { } earlier && request.Numbers is not null)
        {
            _waiting.Remove(earlier);
        }

        _promised[request.Island] = 0;
        _latestEpochs[request.Island] = Math.Max(_latestEpochs[request.Island], request.Epoch);
        var batch = _batches[request.Island] = new PendingBatch(request, job.Spec);
        for (var i = 0; i < batch.Wanted; i++)
        {
            var key = batch.KeyOf(i);
            if ((Journal.Find(key) ?? (request.Grant.TracksPoints ? Journal.FindPoint(key.Point) : null)) is { } value)
            {
                Fill(batch, i, value);
            }
            else if (_running.ContainsKey(key))
            {
                _running[key] = (batch, i);
            }
            else
            {
                _waiting.Add(batch, i);
            }
        }

        AnswerIfComplete(batch, commands);
        return AssignWork(commands);
    }

    public List<DispatchCommand> OnWorked(Assignment assignment, Worked worked)
    {
        var commands = new List<DispatchCommand>();
        if (_opinions.Counts(assignment, worked, _waiting.Count == 0, commands))
        {
            Accept(assignment, worked, commands);
            return commands;
        }

        assignment.Host.Free++;
        return AssignWork(commands);
    }

    /// <summary>The node cannot run the objective, though others may.</summary>
    public List<DispatchCommand> OnUnfit(Assignment assignment, string reason)
    {
        var commands = new List<DispatchCommand>();
        _opinions.OnUnfit(assignment, reason, commands);
        assignment.Host.Free++;
        return AssignWork(commands);
    }

    /// <summary>That many seconds have passed in which the run could work.</summary>
    public List<DispatchCommand> OnTick(double seconds)
    {
        _opinions.OnTick(seconds, _waiting.Count == 0);
        return _opinions.Hosts.Count > 1 ? AssignWork([]) : [];
    }

    /// <summary>The worker's values are as safe as was asked, so it is free.</summary>
    public List<DispatchCommand> OnStored(Assignment assignment)
    {
        assignment.Host.Free++;
        return AssignWork([]);
    }

    /// <summary>A value that was sent ahead has its second copy.</summary>
    public void OnSentAheadReplicated() => _sentAhead--;

    /// <summary>A lost node is our fault, not the objective's: the points are tried again, uncounted.</summary>
    public List<DispatchCommand> OnLost(Assignment assignment)
    {
        foreach (var (batch, index) in _opinions.OnLost(assignment) ? assignment.Keys.SelectMany(TakeAskers) : [])
        {
            _waiting.Add(batch, index);
        }

        return AssignWork([]);
    }

    private static Journal WithKnownPoints(Journal journal, RunSpec spec)
    {
        foreach (var known in spec.Known)
        {
            journal.Remember(known);
        }

        return journal;
    }

    private void Accept(Assignment assignment, Worked worked, List<DispatchCommand> commands)
    {
        var keys = assignment.Keys;
        var each = Math.Max(worked.Seconds / keys.Length, 1e-9);

        // A point that was not simulated says nothing of what a simulation costs.
        if (!job.Spec.Problem.IsRuledOut(worked.Outputs))
        {
            _cost = _cost.After(keys.Length, each);
        }

        var values = new RecordedEvaluation[keys.Length];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = new RecordedEvaluation(keys[i].Island, keys[i].Number, each, Unpack(assignment, worked, i))
            {
                Place = assignment.Places[i],
                Node = assignment.Host.Node.Address,
            };
        }

        var epoch = LastEpochToNeed(assignment);
        commands.Add(new StoreValues(assignment, KindFor(each), epoch, values, ChooseDurability()) { Worked = worked });
        if (!_hasWarned && Array.Find(values, value => value.Evaluation.Failure.Length > 0)?.Evaluation is { } failed)
        {
            _hasWarned = true;
            commands.Add(new WarnUser(FailureText.Notice + FailureText.Details(new(failed.X, failed.Failure), job.Spec.Problem)));
        }

        foreach (var (key, value) in keys.Zip(values))
        {
            Journal.Add(value, epoch);
            if (_repeats.ContainsKey(key.Point))
            {
                Journal.Remember(value.Evaluation);
            }

            foreach (var (batch, index) in TakeAskers(key).Where(point => IsWanted(point.Batch, point.Index)))
            {
                Fill(batch, index, value.Evaluation);
                AnswerIfComplete(batch, commands);
            }

            if (_noise.ShowsNoise(key.Island, value.Evaluation))
            {
                commands.Add(new WarnUser(NoiseDetector.Warning));
            }
        }
    }

    /// <summary>Whoever waits for a point that is no longer running.</summary>
    private List<(PendingBatch Batch, int Index)> TakeAskers(EvaluationKey key)
    {
        var askers = _repeats.Remove(key.Point, out var repeats) ? repeats : [];
        if (_running.Remove(key, out var first))
        {
            askers.Add(first);
        }

        return askers;
    }

    private List<DispatchCommand> AssignWork(List<DispatchCommand> commands)
    {
        foreach (var (assignment, failed) in _opinions.AssignWork(commands))
        {
            // Its worker was freed when the failure was doubted, and storing the value frees one again.
            assignment.Host.Free--;
            Accept(assignment, failed, commands);
        }

        while (_waiting.NextBatch is { } batch && Host.Freest(_opinions.Takers) is { } host)
        {
            if (TakeChunk(batch, commands) is { Count: > 0 } chunk)
            {
                commands.Add(new SendWork(Assign(host, batch, chunk)));
            }
        }

        if (job.Spec.Parallel.IsAuto && Shortfall() > 0)
        {
            WakeAnIsland(commands);
        }

        return commands;
    }

    private int Shortfall()
    {
        var reserve = 1 + (_opinions.Takers.Sum(host => host.Workers) / WorkersPerWaitingPoint);
        return Math.Max(0, _opinions.Takers.Sum(host => host.Free) + reserve - _waiting.Count - _promised.Sum());
    }

    /// <summary>Answers an island early, so that it hands out more points. The islands take turns.</summary>
    private void WakeAnIsland(List<DispatchCommand> commands)
    {
        for (var tried = 0; tried < _batches.Length; tried++)
        {
            _lastWoken = (_lastWoken + 1) % _batches.Length;
            if (_batches[_lastWoken] is { IsAnswered: false, Request.Numbers: not null } batch
                && (HasBudgetLeft || batch.Request.HasUnusedQuota))
            {
                Answer(batch, commands);
                return;
            }
        }
    }

    private List<int> TakeChunk(PendingBatch batch, List<DispatchCommand> commands)
    {
        var size = ChunkSize();
        var chunk = new List<int>();
        while (chunk.Count < size && _waiting.NextBatch == batch)
        {
            if (_waiting.Take() is var index && IsWanted(batch, index) && !IsRepeat(batch, index, commands))
            {
                chunk.Add(index);
            }
        }

        return chunk;
    }

    /// <summary>Answers a point that is known by now, or lets it wait for the same point on another worker.</summary>
    private bool IsRepeat(PendingBatch batch, int index, List<DispatchCommand> commands)
    {
        if (!batch.Request.Grant.TracksPoints)
        {
            return false;
        }

        var point = batch.KeyOf(index).Point;
        if (Journal.FindPoint(point) is { } value)
        {
            Fill(batch, index, value);
            AnswerIfComplete(batch, commands);
            return true;
        }

        if (_repeats.TryAdd(point, []))
        {
            return false;
        }

        _repeats[point].Add((batch, index));
        return true;
    }

    private int ChunkSize()
    {
        if (job.Objective.PrefersBatches)
        {
            return int.MaxValue;
        }

        var fairShare = 1 + (_waiting.Count / Math.Max(1, _opinions.Takers.Sum(host => host.Free)));
        return _cost.Class is CostClass.Quick or CostClass.Moderate ? (int)Math.Min(ChunkSeconds / _cost.Seconds, fairShare) : 1;
    }

    private Assignment Assign(Host host, PendingBatch batch, List<int> chunk)
    {
        var keys = chunk.ConvertAll(batch.KeyOf);
        var points = new List<double>();
        foreach (var (key, index) in keys.Zip(chunk))
        {
            _running[key] = (batch, index);
            points.AddRange(batch.X(index));
        }

        host.Free--;
        var assignment =
            new Assignment(host, batch.Request.Epoch, [.. keys], [.. points]) { Places = [.. chunk.Select(batch.PlaceOf)] };
        _opinions.OnAssigned(assignment);
        return assignment;
    }

    private bool IsWanted(PendingBatch batch, int index) => _batches[batch.Request.Island] == batch && index < batch.Wanted;

    /// <summary>With <c>parallel</c>, an island may be told of a value in the request after the one that has it now.</summary>
    private int LastEpochToNeed(Assignment assignment) => job.Spec.Parallel.IsGiven
        ? 1 + Math.Max(assignment.Epoch, _latestEpochs[assignment.Keys[0].Island])
        : assignment.Epoch;

    private Evaluation Unpack(Assignment assignment, Worked worked, int index)
    {
        var variables = job.Spec.Problem.Variables.Count;
        var outputs = job.Spec.Problem.Outputs;
        return new Evaluation(
            assignment.Points.AsSpan(index * variables, variables).ToArray(),
            worked.Outputs.AsSpan(index * outputs, outputs).ToArray(),
            worked.Failures[index] ?? "");
    }

    private RecordKind KindFor(double seconds)
    {
        var isWorthKeeping = IsSlow || seconds >= EvaluationCost.SlowSeconds || _served < AlwaysRecorded;
        var isKept = job.Record == RecordMode.All || (job.Record == RecordMode.Auto && isWorthKeeping);
        return isKept ? RecordKind.Evaluations : RecordKind.Journal;
    }

    /// <summary>
    /// Sending a value ahead spares its worker a round trip. Each such value takes a write of its own, so under pressure they
    /// are waited for and share their writes instead.
    /// </summary>
    private Durability ChooseDurability()
    {
        if (_cost.Class == CostClass.Slow && _sentAhead < MostSentAhead)
        {
            _sentAhead++;
            return Durability.SentAhead;
        }

        return IsSlow ? Durability.Replicated : Durability.Queued;
    }

    private void Fill(PendingBatch batch, int index, Evaluation value)
    {
        batch.Fill(index, value);
        _served++;
    }

    private void AnswerIfComplete(PendingBatch batch, List<DispatchCommand> commands)
    {
        if (batch is { IsAnswered: false, IsComplete: true })
        {
            Answer(batch, commands);
        }
    }

    private void Answer(PendingBatch batch, List<DispatchCommand> commands)
    {
        var island = batch.Request.Island;
        _promised[island] = job.Spec.Parallel.IsAuto ? Shortfall() : 0;
        var needsRecord = batch.Request.Grant.TracksPoints && !job.Objective.AnswersRepeats;
        commands.Add(new AnswerIsland(island, batch.Answer(IsQuick && !needsRecord)));
    }
}
