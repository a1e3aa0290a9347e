using Islands.Core.Contracts;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Planning;

/// <summary>
/// The stop rule <c>converged</c>: independent starts have ended on the best value, and the search has stopped gaining.
/// </summary>
internal sealed class ConvergenceRule(RunSpec spec)
{
    // Our choices. With them the default ensemble does not stop at a local minimum of NIST's harder regressions.
    private const int AgreeingStarts = 4;
    private const int LeastPatiencePerVariable = 100;
    private const double RelativeTolerance = 1e-7;
    private const double AbsoluteTolerance = 1e-10;

    private readonly List<Score> _ends = [];
    private Score _first = Score.Failed;
    private Score _lastGain = Score.Failed;
    private long _gainedAt;

    public void Observe(IReadOnlyList<EpochReport> reports, RunLog log)
    {
        _ends.AddRange(reports.SelectMany(report => report.FinishedStarts));
        _ends.Sort();
        _ends.RemoveRange(Math.Min(_ends.Count, AgreeingStarts), Math.Max(0, _ends.Count - AgreeingStarts));
        if (!_first.IsFeasible || !double.IsFinite(_first.Value))
        {
            _first = log.BestScore;
        }

        if (!Agree(log.BestScore, _lastGain))
        {
            _lastGain = log.BestScore;
            _gainedAt = log.Evaluations;
        }
    }

    /// <summary>The run waits for a gain as long again as the last one took to come.</summary>
    public bool IsMet(RunLog log) =>
        _ends.Count == AgreeingStarts && Agree(log.BestScore, _ends[^1])
        && log.Evaluations - _gainedAt >= Math.Max(_gainedAt, (long)LeastPatiencePerVariable * spec.Space.Dimension);

    public void Reset(RunLog log)
    {
        _ends.Clear();
        _gainedAt = log.Evaluations;
    }

    public void Persist(StateCodec state)
    {
        state.SyncList(_ends);
        state.Sync(ref _first);
        state.Sync(ref _lastGain);
        state.Sync(ref _gainedAt);
    }

    /// <summary>The absolute part serves a best value of 0. It shrinks for an objective whose values are all tiny.</summary>
    private bool Agree(Score best, Score other) =>
        best.IsFeasible && other.IsFeasible && other.Value - best.Value
            <= (RelativeTolerance * Math.Abs(best.Value)) + (AbsoluteTolerance * Math.Min(1, Math.Abs(_first.Value)));
}
