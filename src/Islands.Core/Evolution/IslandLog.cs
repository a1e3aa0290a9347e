using System.Runtime.InteropServices;
using Islands.Core.Contracts;
using Islands.Core.Migration;
using Islands.Core.Numerics;
using Islands.Core.Objectives;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Evolution;

/// <summary>Counts an island's evaluations, keeps its best and its history, and writes each epoch's report.</summary>
internal sealed class IslandLog(RunSpec spec)
{
    private readonly List<Improvement> _improvements = [];
    private readonly List<Sample> _samples = [];
    private readonly bool _hasTarget = spec.Stop.Target is not null || spec.Stop.Error is not null;
    private readonly List<ulong> _points = [];
    private readonly List<int> _pointEpochs = [];
    private readonly bool[] _isEqualityTested = new bool[spec.Problem.Equalities];
    private Grant _grant;
    private double[] _bestX = new double[spec.Problem.Variables.Count];
    private double[] _bestOutputs = new double[spec.Problem.Outputs];
    private Tally _tally = Tally.Empty;
    private Tally _atEpochStart = Tally.Empty;
    private ulong _digest;
    private long _nextSample;
    private double _targetValue = double.NaN;

    public ref Tally Tally => ref _tally;

    public Evaluation? Best => _tally.Best.IsFailed ? null : new Evaluation([.. _bestX], [.. _bestOutputs]);

    public Evaluation? FirstFailure { get; private set; }

    /// <summary>For each equality, whether any point has missed it by far more than its tolerance.</summary>
    public IReadOnlyList<bool> IsEqualityTested => _isEqualityTested;

    public bool HasMetTarget => !double.IsNaN(_targetValue);

    public long SpentInEpoch => _tally.Evaluations - _atEpochStart.Evaluations;

    /// <summary>The marks of the points from that epoch on, which must be one that the planner has not accounted for.</summary>
    public IEnumerable<ulong> PointsSince(int epoch) => _points.Where((_, i) => _pointEpochs[i] >= epoch);

    public void Open(Grant grant)
    {
        _grant = grant;

        // A grant is made once the reports up to the lag before it are in.
        var accounted = _pointEpochs.Count == 0 ? 0 : _pointEpochs.Count(epoch => epoch <= _grant.Epoch - MigrantBatch.Lag);
        _points.RemoveRange(0, accounted);
        _pointEpochs.RemoveRange(0, accounted);
    }

    /// <summary>Counts scored points, up to the first that meets the target, and returns how many that was.</summary>
    public int Record(PendingPoints pending, ReadOnlySpan<Score> scores, ReadOnlySpan<string?> failures)
    {
        var count = _hasTarget ? CountUpToTarget(pending, scores) : scores.Length;
        var (best, bestAt) = (_tally.Best, -1);
        for (var i = Ranking.SkipOrdinary(scores, 0, best); i < count; i = Ranking.SkipOrdinary(scores, i + 1, best))
        {
            var score = scores[i];
            if (score < best)
            {
                (best, bestAt) = (score, i);
                _improvements.Add(new Improvement(SpentInEpoch + i + 1, score));
            }
            else if (score.IsFailed && _tally.Failures++ == 0)
            {
                var reason = failures.IsEmpty ? null : failures[i];
                FirstFailure = new Evaluation(pending.X(i).ToArray(), pending.OutputsOf(i).ToArray(), reason ?? "");
            }
        }

        if (bestAt >= 0)
        {
            _tally.Best = best;
            pending.X(bestAt).CopyTo(_bestX);
            pending.OutputsOf(bestAt).CopyTo(_bestOutputs);
        }

        for (var i = 0; _grant.TracksPoints && i < count; i++)
        {
            _points.Add(PointHash.Mark(pending.X(i), scores[i].IsFailed));
            _pointEpochs.Add(_grant.Epoch);
        }

        if (_isEqualityTested.Length > 0)
        {
            WatchEqualities(pending, count);
        }

        _digest = Hash.ChainQuickly(_digest, MemoryMarshal.Cast<Score, double>(scores[..count]));
        _tally.Evaluations += count;
        return count;
    }

    /// <summary>
    /// Samples the history at evenly spaced logarithms of the evaluations, so that it stays small however long the run.
    /// </summary>
    public void Observe(Population members)
    {
        if (_tally.Evaluations >= _nextSample && members.Count > 0)
        {
            _samples.Add(SampleOf(members));
            _nextSample = _tally.Evaluations + (_tally.Evaluations / (spec.IslandCount <= 32 ? 16 : 3));
        }
    }

    public Sample SampleOf(Population members) =>
        new(_tally.Evaluations, _tally.Generations, members.Scores[members.IndexOfBest()], Diversity.OfPoints(members),
            Diversity.OfValues(members));

    public EpochReport Close(Grant grant, Population members, BudgetClaim claim, bool isDone)
    {
        if (SpentInEpoch > 0)
        {
            _digest = Hash.Chain(Hash.Chain(_digest, _bestX), members.Points.Slice(0, members.Count));
        }

        var report = new EpochReport(grant.Island, grant.Epoch, grant.Quota, SpentInEpoch, _tally, _digest)
        {
            Improvements = [.. _improvements],
            Best = _improvements.Count > 0 ? Best : null,
            Failure = _atEpochStart.Failures == 0 ? FirstFailure : null,
            Samples = [.. _samples],
            Points = _grant.TracksPoints ? [.. PointsSince(grant.Epoch)] : [],
            TargetValue = HasMetTarget && SpentInEpoch > 0 ? _targetValue : null,
            Claim = claim,
            IsDone = isDone,
        };
        _improvements.Clear();
        _samples.Clear();
        _atEpochStart = _tally;
        return report;
    }

    public void Persist(StateCodec state)
    {
        state.Sync(ref _tally);
        state.Sync(ref _atEpochStart);
        state.Sync(ref _digest);
        state.Sync(ref _nextSample);
        state.Sync(ref _targetValue);
        state.SyncArray(ref _bestX);
        state.SyncArray(ref _bestOutputs);
        state.SyncList(_improvements);
        state.SyncList(_samples);
        FirstFailure = Evaluation.Persist(state, FirstFailure);
        if (state.Version >= 2)
        {
            state.SyncList(_points);
            state.SyncList(_pointEpochs);
        }

        if (state.Version >= 3)
        {
            state.Sync(_isEqualityTested.AsSpan());
        }
        else
        {
            // Nothing is known of the earlier points, so there must be no warning.
            Array.Fill(_isEqualityTested, true);
        }
    }

    private void WatchEqualities(PendingPoints pending, int count)
    {
        var problem = spec.Problem;
        for (var e = 0; e < _isEqualityTested.Length; e++)
        {
            for (var i = 0; i < count && !_isEqualityTested[e]; i++)
            {
                var miss = Math.Abs(pending.OutputsOf(i)[problem.Objectives + problem.Constraints + e]);
                _isEqualityTested[e] = miss > EqualityUnits.LeastRange * problem.ToleranceOf(e);
            }
        }
    }

    private int CountUpToTarget(PendingPoints pending, ReadOnlySpan<Score> scores)
    {
        // Without a penalty, a point that meets the target is better than all before it.
        var bar = spec.Problem.Penalty is null ? _tally.Best : Score.Failed;
        for (var i = Ranking.SkipOrdinary(scores, 0, bar); i < scores.Length; i = Ranking.SkipOrdinary(scores, i + 1, bar))
        {
            if (scores[i] < bar && spec.TargetMetBy(scores[i].Value) is not null
                && spec.Problem.Violation(pending.OutputsOf(i)) == 0)
            {
                _targetValue = scores[i].Value;
                return i + 1;
            }
        }

        return scores.Length;
    }
}
