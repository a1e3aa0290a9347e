using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Planning;

/// <summary>A new best of the whole run, at that evaluation.</summary>
internal readonly record struct Milestone(long Evaluations, Score Score, long Island);

/// <summary>
/// The run's improvements, thinned. It keeps the last in every twentieth of a decade of evaluations and, if the optimum is known,
/// the first to reach every twentieth of a decade of error. Those levels include COCO's 51 targets.
/// </summary>
internal sealed class Trace(double? optimum)
{
    private const double StepsPerLogUnit = 20 / 2.302585092994046;
    private const double LeastError = 1e-12;

    private readonly List<Milestone> _milestones = [];
    private bool _keepsLast;
    private double _lastLevel = double.PositiveInfinity;
    private double _lastPeriod;

    public IReadOnlyList<Milestone> Milestones => _milestones;

    public void Add(Milestone milestone)
    {
        var period = Step(milestone.Evaluations);
        var level = optimum is { } least && milestone.Score.IsFeasible
            ? Step(Math.Max(milestone.Score.Value - least, LeastError))
            : double.PositiveInfinity;
        if (_milestones.Count > 0 && !_keepsLast && period == _lastPeriod)
        {
            _milestones.RemoveAt(_milestones.Count - 1);
        }

        _milestones.Add(milestone);
        (_keepsLast, _lastLevel, _lastPeriod) = (level < _lastLevel, level, period);
    }

    public void Persist(StateCodec state)
    {
        state.SyncList(_milestones);
        state.Sync(ref _keepsLast);
        state.Sync(ref _lastLevel);
        state.Sync(ref _lastPeriod);
    }

    // The slack keeps an exact power of ten on its own step, whichever way its logarithm rounds.
    private static double Step(double value) => Math.Ceiling((Elementary.Log(value) * StepsPerLogUnit) - 1e-11);
}
