using Islands.Core.Contracts;
using Islands.Core.Objectives;
using Islands.Core.Search;
using Islands.Core.State;
using MathNet.Numerics.Statistics;

namespace Islands.Core.Planning;

/// <summary>The mean outputs of fresh repeats at one point, and the standard error of the first of them.</summary>
internal sealed record MeasuredPoint(Evaluation Mean, int Island, int Repeats, double StandardError);

/// <summary>
/// The end of a run whose objective is noisy, where the least value seen is mostly luck. Half of a reserve picks one of the
/// leading points by successive halving (Karnin, Koren and Somekh, 2013). The other half measures that point afresh, so that its
/// mean owes nothing to having been picked.
/// </summary>
internal sealed class Remeasurement(RunSpec spec)
{
    // Our choices.
    private const int BudgetPerRepeat = 10;
    private const int LeastReserve = 6;
    private const int MostReserve = 1000;
    private const int ReserveWithoutBudget = 100;
    private const int ReservePerCandidate = 6;

    /// <summary>For each island: the centre of its best population so far, that of its latest, and its luckiest point.</summary>
    private readonly Leader?[] _leaders = new Leader?[3 * spec.IslandCount];
    private readonly List<Candidate> _candidates = [];
    private Stage _stage;
    private long _left;
    private long _selectionLeft;

    private enum Stage
    {
        Searching,
        Selecting,
        Measuring,
        Done,
    }

    public bool HasBegun => _stage != Stage.Searching;

    public bool IsDone => _stage == Stage.Done;

    public MeasuredPoint? Result => IsDone && _candidates is [{ Values.Count: > 0 } winner] ? Measure(winner) : null;

    /// <summary>The part of a budget that the search leaves.</summary>
    public static long ReserveOf(long? budget) => budget is { } total
        ? Math.Min(total / 2, Math.Clamp(total / BudgetPerRepeat, LeastReserve, MostReserve))
        : ReserveWithoutBudget;

    public void Observe(EpochReport report)
    {
        var slot = 3 * report.Island;
        if (HasBegun)
        {
            TakeValues(report.Assigned);
            return;
        }

        if (report.Center is { } center)
        {
            _leaders[slot] = _leaders[slot]?.Score <= center.Score ? _leaders[slot] : center;
            _leaders[slot + 1] = center;
        }

        _leaders[slot + 2] = report.Best is { } best ? new Leader(best.X, report.Tally.Best) : _leaders[slot + 2];
    }

    public void Begin(long reserve)
    {
        var leaders = from slot in Enumerable.Range(0, _leaders.Length)
                      where _leaders[slot] is not null
                      orderby slot % 3, _leaders[slot]!.Score
                      select new Candidate(_leaders[slot]!.X, slot / 3);
        var most = (int)Math.Max(1, reserve / ReservePerCandidate);
        _candidates.AddRange(leaders.DistinctBy(candidate => PointHash.Of(candidate.X)).Take(most));
        _left = reserve;
        _selectionLeft = reserve / 2;
        _stage = _candidates.Count == 0 || reserve == 0 ? Stage.Done : Stage.Selecting;
    }

    /// <summary>The points of the next round, one after another. The values of the last round must be in.</summary>
    public double[] NextRound()
    {
        long repeats;
        if (_candidates.Count == 1)
        {
            _stage = Stage.Measuring;
            _candidates[0].Values.Clear();
            repeats = _left;
        }
        else
        {
            var rounds = int.Log2((2 * _candidates.Count) - 1);
            repeats = Math.Max(1, _selectionLeft / rounds / _candidates.Count);
        }

        _left -= repeats * _candidates.Count;
        _selectionLeft -= repeats * _candidates.Count;
        return [.. Enumerable.Range(0, (int)repeats).SelectMany(_ => _candidates).SelectMany(candidate => candidate.X)];
    }

    /// <summary>The search goes on, with a larger budget or from islands that were saved at other moments.</summary>
    public void Reset()
    {
        _candidates.Clear();
        _stage = Stage.Searching;
    }

    public void Persist(StateCodec state)
    {
        state.Sync(ref _stage);
        state.Sync(ref _left);
        state.Sync(ref _selectionLeft);
        for (var i = 0; i < _leaders.Length; i++)
        {
            if (state.Synced(_leaders[i] is not null))
            {
                var (x, score) = _leaders[i] ?? new Leader([], default);
                state.SyncArray(ref x);
                _leaders[i] = new Leader(x, state.Synced(score));
            }
        }

        var count = state.SyncCount(_candidates.Count);
        for (var i = 0; i < count; i++)
        {
            if (state.IsRestoring)
            {
                _candidates.Add(new Candidate(new double[spec.Problem.Variables.Count], 0));
            }

            state.Sync(_candidates[i].X.AsSpan());
            _candidates[i] = _candidates[i] with { Island = state.Synced(_candidates[i].Island) };
            state.SyncList(_candidates[i].Values);
        }
    }

    private void TakeValues(Evaluation[] evaluations)
    {
        if (evaluations.Length == 0)
        {
            return;
        }

        foreach (var evaluation in evaluations.Where(evaluation => !spec.Problem.ScoreOf(evaluation.Outputs).IsFailed))
        {
            _candidates.Find(candidate => candidate.X.SequenceEqual(evaluation.X))?.Values.AddRange(evaluation.Outputs);
        }

        if (_stage == Stage.Measuring)
        {
            _stage = Stage.Done;
            return;
        }

        Candidate[] better = [.. _candidates.OrderBy(MeanScore).Take((_candidates.Count + 1) / 2)];
        _candidates.Clear();
        _candidates.AddRange(better);
    }

    private Score MeanScore(Candidate candidate) =>
        candidate.Values.Count == 0 ? Score.Failed : spec.Problem.ScoreOf(Measure(candidate).Mean.Outputs);

    private MeasuredPoint Measure(Candidate candidate)
    {
        var repeats = candidate.Values.Chunk(spec.Problem.Outputs).ToArray();
        double[] mean = [.. Enumerable.Range(0, spec.Problem.Outputs).Select(m => repeats.Average(outputs => outputs[m]))];
        var error = repeats.Select(outputs => outputs[0]).StandardDeviation() / Math.Sqrt(repeats.Length);
        return new MeasuredPoint(new Evaluation(candidate.X, mean), candidate.Island, repeats.Length, error);
    }

    private sealed record Candidate(double[] X, int Island)
    {
        /// <summary>The outputs of its repeats, one after another.</summary>
        public List<double> Values { get; } = [];
    }
}
