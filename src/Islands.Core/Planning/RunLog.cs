using Islands.Core.Contracts;
using Islands.Core.Evolution;
using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Planning;

/// <summary>What the planner knows of one island.</summary>
internal sealed class IslandTotals
{
    public Tally Tally { get; set; } = Tally.Empty;

    public int Epochs { get; set; }

    /// <summary>How often the island improved on the best of the whole run.</summary>
    public long Improvements { get; set; }

    /// <summary>How many of the tally's evaluations, and of its failures, were answered from the record.</summary>
    public (long Evaluations, long Failures) Repeats { get; set; }

    public List<Sample> History { get; } = [];
}

/// <summary>
/// The run's totals, best point, history and digest. Evaluations are ordered by epoch, then share of the quota, then island.
/// With <c>parallel</c> an island's points all run at once, so they are ordered by epoch and then island.
/// </summary>
internal sealed class RunLog(RunSpec spec)
{
    private long _improvedAt;
    private long _targetAt;
    private double _targetValue;
    private ulong _digest;

    /// <summary>For each report in hand, which of its points are repeats.</summary>
    private bool[][] _repeats = [];

    public IReadOnlyList<IslandTotals> Islands { get; } = [.. spec.Solver.Islands.Select(_ => new IslandTotals())];

    public Trace Trace { get; } = new(spec.Problem.Sign * spec.Problem.Optimum);

    public PaidPoints Points { get; } = new(spec);

    /// <summary>Those that count toward the budget, which repeats do not.</summary>
    public long Evaluations { get; private set; }

    public Score BestScore { get; private set; } = Score.Failed;

    public Evaluation? Best { get; private set; }

    public int BestIsland { get; private set; }

    public Evaluation? FirstFailure { get; private set; }

    public long? EvaluationsToTarget => _targetAt > 0 ? _targetAt : null;

    public double? TargetValue => _targetAt > 0 ? _targetValue : null;

    public long EvaluationsSinceImprovement => Evaluations - _improvedAt;

    public ulong Digest => _digest;

    /// <summary>Accounts for one epoch's reports, given in the islands' order.</summary>
    public void Record(IReadOnlyList<EpochReport> reports)
    {
        _repeats = spec.AvoidsRepeats ? Points.Add(reports) : [];
        RecordImprovements(reports);
        RecordTarget(reports);
        foreach (var (report, repeats) in reports.Zip(_repeats))
        {
            var failures = report.Points.Where((mark, i) => repeats[i] && PointHash.IsFailed(mark)).Count();
            var (count, before) = (repeats.Count(isRepeat => isRepeat), Islands[report.Island].Repeats);
            Islands[report.Island].Repeats = (before.Evaluations + count, before.Failures + failures);
            Evaluations -= count;
        }

        foreach (var report in reports)
        {
            var account = Islands[report.Island];
            account.Tally = report.Tally;
            account.Epochs = report.Epoch + 1;
            account.History.AddRange(report.Samples);
            FirstFailure ??= report.Failure;
            Evaluations += report.Spent;
            _digest = Hash.Chain(_digest, report.Digest);
        }
    }

    public void ForgiveStall() => _improvedAt = Evaluations;

    public void Rebase(IReadOnlyList<Island> islands)
    {
        foreach (var (account, island) in Islands.Zip(islands))
        {
            if (Points.IsTracking)
            {
                // Points paid for since the island's checkpoint stay counted. If it comes to them again, they are repeats.
                var (now, then) = (account.Tally, island.Log.Tally);
                var (evaluations, failures) = account.Repeats;
                account.Repeats = (evaluations + then.Evaluations - now.Evaluations, failures + then.Failures - now.Failures);
            }

            (account.Tally, account.Epochs) = (island.Log.Tally, island.Epoch);
            account.History.RemoveAll(sample => sample.Evaluations > account.Tally.Evaluations);
        }

        Evaluations = Islands.Sum(account => account.Tally.Evaluations - account.Repeats.Evaluations);
        _improvedAt = Math.Min(_improvedAt, Evaluations);
    }

    public void Persist(StateCodec state)
    {
        state.Sync(ref _improvedAt);
        state.Sync(ref _targetAt);
        state.Sync(ref _targetValue);
        state.Sync(ref _digest);
        Evaluations = state.Synced(Evaluations);
        BestScore = state.Synced(BestScore);
        BestIsland = state.Synced(BestIsland);
        Best = Evaluation.Persist(state, Best);
        FirstFailure = Evaluation.Persist(state, FirstFailure);
        Trace.Persist(state);
        foreach (var account in Islands)
        {
            account.Tally = state.Synced(account.Tally);
            account.Epochs = state.Synced(account.Epochs);
            account.Improvements = state.Synced(account.Improvements);
            state.SyncList(account.History);
            if (state.Version >= 2)
            {
                account.Repeats = (state.Synced(account.Repeats.Evaluations), state.Synced(account.Repeats.Failures));
            }
        }

        if (state.Version >= 2)
        {
            Points.Persist(state);
        }
    }

    private int CompareOrder(EpochReport a, long offsetA, EpochReport b, long offsetB)
    {
        var byShare = Math.BigMul(offsetA, b.Quota).CompareTo(Math.BigMul(offsetB, a.Quota));
        return a.Island == b.Island || (byShare != 0 && !spec.Parallel.IsGiven) ? byShare : a.Island - b.Island;
    }

    private void RecordImprovements(IReadOnlyList<EpochReport> reports)
    {
        var candidates = new List<(EpochReport Report, Improvement Step)>();
        foreach (var report in reports)
        {
            foreach (var step in report.Improvements)
            {
                if (step.Score < BestScore)
                {
                    candidates.Add((report, step));
                }
            }
        }

        candidates.Sort((a, b) => CompareOrder(a.Report, a.Step.Offset, b.Report, b.Step.Offset));
        foreach (var (report, step) in candidates)
        {
            if (step.Score < BestScore)
            {
                // The epoch's last improvement is also its island's last, so the reported point ends up the right one.
                (BestScore, Best, BestIsland) = (step.Score, report.Best, report.Island);
                _improvedAt = PositionOf(reports, report, step.Offset);
                Islands[report.Island].Improvements++;
                Trace.Add(new Milestone(_improvedAt, step.Score, report.Island));
            }
        }
    }

    private void RecordTarget(IReadOnlyList<EpochReport> reports)
    {
        foreach (var report in reports)
        {
            if (report.TargetValue is { } value && PositionOf(reports, report, report.Spent) is var at
                && (_targetAt == 0 || at < _targetAt))
            {
                (_targetAt, _targetValue) = (at, value);
            }
        }
    }

    /// <summary>The number, counted from 1 over the whole run, of an island's evaluation in this epoch.</summary>
    private long PositionOf(IReadOnlyList<EpochReport> reports, EpochReport own, long offset)
    {
        var position = Evaluations;
        for (var i = 0; i < reports.Count; i++)
        {
            var earlier = CountUpTo(reports[i], own, offset);
            position += earlier - (_repeats.Length == 0 ? 0 : _repeats[i].Take((int)earlier).Count(isRepeat => isRepeat));
        }

        return Math.Max(1, position);
    }

    /// <summary>How many of a report's evaluations come no later than that one of <paramref name="own"/>.</summary>
    private long CountUpTo(EpochReport other, EpochReport own, long offset)
    {
        if (spec.Parallel.IsGiven && other.Island != own.Island)
        {
            return other.Island < own.Island ? other.Spent : 0;
        }

        var product = Math.BigMul(offset, other.Quota) - (other.Island > own.Island && other.Quota > 0 ? 1 : 0);
        return Math.Min(other.Spent, product <= long.MaxValue ? (long)product / own.Quota : (long)(product / own.Quota));
    }
}
