using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.Sqp;

/// <summary>
/// How much of an adaptive allocation sqp asks for. Rough outputs end its head start. In a long run its weight fades, since an
/// evaluation costs far more arithmetic here than on other islands.
/// </summary>
internal sealed class SqpBudget(SearchSpace space, long headStart)
{
    /// <summary>It outweighs the other islands together, with all the bonuses that the allocation can give them.</summary>
    public const double WeightOfHeadStart = 1000;

    // Our choices, tuned on examples/studies/constrained.yaml and NIST's sets.
    private const int FailuresIfRough = 2;
    private const double WeightIfRough = 0.1;
    private const double LeastFading = 0.002;
    private const double StepsOfLeaderAtFullWeight = 200;

    /// <summary>It comes sooner with many variables, where each evaluation's share of the linear algebra is larger.</summary>
    private readonly double _fadingFrom = Math.Clamp(4500.0 / space.Dimension, 20, 150) * (space.Dimension + 1);
    private long _spent;
    private long _spentOnStarts;
    private int _failuresLessMinima;

    private bool IsRough => _failuresLessMinima >= FailuresIfRough;

    /// <param name="evaluations">All of a batch.</param>
    /// <param name="ofPresentStart">Those of them that did not merely fill the room.</param>
    public void Count(int evaluations, int ofPresentStart)
    {
        _spent += evaluations;
        _spentOnStarts += ofPresentStart;
    }

    public void CountEnd(SqpDescent descent)
    {
        if (descent.HasFailed)
        {
            _failuresLessMinima++;
        }
        else if (descent.Steps > 0)
        {
            _failuresLessMinima--;
        }
    }

    /// <param name="isFirstStart">A wide run would otherwise spend the head start before the first descent has ended.</param>
    /// <param name="stepsOfLeader">The steps of the present descent, if it works on the best point known.</param>
    public double Weight(bool isFirstStart, int? stepsOfLeader)
    {
        var youth = Math.Min(1, _fadingFrom / (_spentOnStarts + 1));
        var fading = Math.Max(LeastFading, youth * youth * youth * youth);
        if (IsRough)
        {
            return WeightIfRough * fading;
        }

        if ((isFirstStart ? _spentOnStarts : _spent) < headStart)
        {
            return WeightOfHeadStart;
        }

        return stepsOfLeader is { } steps ? Math.Clamp(StepsOfLeaderAtFullWeight / (steps + 1), fading, 1) : fading;
    }

    public void Persist(StateCodec state)
    {
        state.Sync(ref _spent);
        state.Sync(ref _spentOnStarts);
        state.Sync(ref _failuresLessMinima);
    }
}
