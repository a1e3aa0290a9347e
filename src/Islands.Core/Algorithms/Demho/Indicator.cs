using Islands.Core.Numerics;

namespace Islands.Core.Algorithms.Demho;

/// <summary>What each point of a front is worth to it; more is better.</summary>
internal abstract class Indicator(ObjectiveColumns front)
{
    protected ObjectiveColumns Front => front;

    public static Indicator Of(IndicatorKind kind, ObjectiveColumns front, int capacity) => kind switch
    {
        IndicatorKind.Peh => new PairwiseExclusiveHypervolume(front, capacity),
        IndicatorKind.Epsilon => new EpsilonDominance(front, capacity),
        _ => new CrowdingDistance(front, capacity),
    };

    /// <summary>Values every point of the front that was just loaded. It may overwrite the front's columns.</summary>
    public abstract void Measure(Span<double> worth);

    /// <summary>Takes a point out of the front, and brings the worth of those that remain up to date.</summary>
    public abstract void Remove(int point, Span<double> worth);
}

/// <summary>A point's worth is set by its closest rival, so a removal changes only the points whose rival it was.</summary>
internal abstract class PairwiseIndicator(ObjectiveColumns front, int capacity) : Indicator(front)
{
    private const int NoRival = -1;

    private readonly int[] _rivals = new int[capacity];

    public override void Measure(Span<double> worth)
    {
        for (var i = 0; i < worth.Length; i++)
        {
            (_rivals[i], worth[i]) = AgainstClosestRival(i);
        }
    }

    public override void Remove(int point, Span<double> worth)
    {
        Front.LeaveOut(point);
        _rivals[point] = NoRival;
        for (var i = 0; i < worth.Length; i++)
        {
            if (_rivals[i] == point)
            {
                (_rivals[i], worth[i]) = AgainstClosestRival(i);
            }
        }
    }

    protected abstract (int Rival, double Worth) AgainstClosestRival(int point);
}

/// <summary>
/// PEH: the least volume that a point dominates and one other point does not. Imamura and Tagawa name it without defining it,
/// so this is a reconstruction. The reference point lies one range beyond the front's worst values, and each range is the unit.
/// </summary>
internal sealed class PairwiseExclusiveHypervolume(ObjectiveColumns front, int capacity) : PairwiseIndicator(front, capacity)
{
    public override void Measure(Span<double> worth)
    {
        for (var m = 0; m < Front.Objectives; m++)
        {
            var (best, worst) = (double.MaxValue, double.MinValue);
            foreach (var value in Front[m])
            {
                (best, worst) = (double.MinNative(best, value), double.MaxNative(worst, value));
            }

            foreach (ref var value in Front[m])
            {
                value = worst > best ? 1 + ((worst - value) / (worst - best)) : 1;
            }
        }

        base.Measure(worth);
    }

    protected override (int Rival, double Worth) AgainstClosestRival(int point)
    {
        var volume = 1.0;
        for (var m = 0; m < Front.Objectives; m++)
        {
            volume *= Front[m][point];
        }

        var (rival, shared) = Front.LargestOverlap(point);
        return (rival, volume - shared);
    }
}

/// <summary>The least gain in every objective with which another point would cover this one (Köppen and Yoshida, 2007).</summary>
internal sealed class EpsilonDominance(ObjectiveColumns front, int capacity) : PairwiseIndicator(front, capacity)
{
    protected override (int Rival, double Worth) AgainstClosestRival(int point) => Front.LeastGainToCover(point);
}
