using Islands.Core.Algorithms;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Evolution;

/// <summary>Decides when an island starts afresh, and which migrants it lets in afterwards.</summary>
internal sealed class RestartRule(IslandOptions options, SearchSpace space, bool alwaysRestarts = false)
{
    private const int GenerationsPerCheck = 8;

    private readonly bool _seeksOnePoint = space.Objectives == 1 && !options.FindsOptima;
    private double _scheduleStart;
    private double _scheduleEnd = 1;
    private long _age;
    private long _improvedAt;
    private long _isolatedUntil;
    private Score _best = Score.Failed;
    private Score _bestKnown = Score.Failed;
    private Score _bar = Score.Failed;

    /// <summary>
    /// True from a restart until the new search is half as old as the last one grew, or has passed all that was known before
    /// it. Migrants and archive members would draw it straight back into the basin that it left.
    /// </summary>
    public bool IsIsolated => _age < _isolatedUntil && _bar <= _best;

    /// <summary>Asked after every generation.</summary>
    public bool IsDue(Algorithm algorithm)
    {
        if (!options.Restart && !alwaysRestarts)
        {
            return false;
        }

        var isChecked = ++_age % GenerationsPerCheck == 0;
        var hasConverged = algorithm.HasConverged;
        if (isChecked || hasConverged)
        {
            Note(algorithm.Members.Scores[algorithm.Members.IndexOfBest()]);
        }

        return hasConverged || (isChecked && algorithm is not Multistart && IsSpent(algorithm.Members));
    }

    public void Hear(Score migrant) => _bestKnown = migrant < _bestKnown ? migrant : _bestKnown;

    /// <summary>Even after the isolation, a point that is no news since the restart stays out.</summary>
    public bool Allows(Score migrant) =>
        !IsIsolated && (!_seeksOnePoint || _bar.IsFailed || (migrant < _bar && !ScoreGap.IsNegligible(migrant, _bar)));

    public void Restart(double progress)
    {
        // Past the budget that schedules assume, a new search is given as long as the run has lasted.
        (_scheduleStart, _scheduleEnd) = (progress, progress < 1 ? 1 : 2 * progress);
        (_isolatedUntil, _age, _improvedAt) = ((_age / 2) + 1, 0, 0);
        (_bar, _best) = (_bestKnown, Score.Failed);
    }

    /// <summary>The run's progress as the present algorithm sees it: 0 at its start, and 1 at the end of the budget.</summary>
    public double Rescale(double progress) => Math.Clamp((progress - _scheduleStart) / (_scheduleEnd - _scheduleStart), 0, 1);

    public void Persist(StateCodec state)
    {
        state.Sync(ref _scheduleStart);
        state.Sync(ref _scheduleEnd);
        state.Sync(ref _age);
        state.Sync(ref _improvedAt);
        state.Sync(ref _isolatedUntil);
        state.Sync(ref _best);
        state.Sync(ref _bestKnown);
        state.Sync(ref _bar);
    }

    private void Note(Score best)
    {
        if (best < _best && !ScoreGap.IsNegligible(best, _best))
        {
            (_best, _improvedAt) = (best, _age);
            Hear(best);
        }
    }

    /// <summary>The test for any population: it has collapsed, or its best has long stood still.</summary>
    private bool IsSpent(Population members) =>
        _seeksOnePoint
        && (Collapse.IsComplete(members, space.Box) || _age - _improvedAt > Math.Max(500 + (30L * space.Dimension), _improvedAt));
}
