using Islands.Core.Search;

namespace Islands.Core.Algorithms.Niching;

/// <summary>The largest gap between two points along any axis, in widths of the box. Integers are rounded first.</summary>
internal sealed class ChebyshevDistance(SearchSpace space)
{
    /// <summary>Our choice.</summary>
    private const double OfDistinctOptima = 1e-4;

    private readonly bool[] _isInteger = [.. Enumerable.Range(0, space.Dimension).Select(space.Integers.Contains)];

    public double Of(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var largest = 0.0;
        for (var j = 0; j < _isInteger.Length; j++)
        {
            largest = Math.Max(largest, Along(j, a, b));
        }

        return largest;
    }

    /// <summary>Whether a point is too near an optimum, or the level floor around it, to be another one.</summary>
    public bool AreOne(ReadOnlySpan<double> optimum, ReadOnlySpan<double> floor, ReadOnlySpan<double> point)
    {
        for (var j = 0; j < _isInteger.Length; j++)
        {
            if (Along(j, optimum, point) >= OfDistinctOptima + floor[j])
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>A step of that many widths along an axis, but one that changes an integer.</summary>
    public double Step(int axis, double widths) => Math.Max(widths * space.Box.Width[axis], _isInteger[axis] ? 1 : 0);

    /// <summary>The nearest of the points that are no worse than the limit, or -1.</summary>
    public int Nearest(Population points, ReadOnlySpan<double> point, Score limit)
    {
        var (nearest, least) = (-1, double.PositiveInfinity);
        for (var i = 0; i < points.Count; i++)
        {
            if (points.Scores[i] <= limit && Of(points[i], point) is var gap && gap < least)
            {
                (nearest, least) = (i, gap);
            }
        }

        return nearest;
    }

    private double Along(int axis, ReadOnlySpan<double> a, ReadOnlySpan<double> b) =>
        Math.Abs(_isInteger[axis] ? Math.Floor(a[axis] + 0.5) - Math.Floor(b[axis] + 0.5) : a[axis] - b[axis])
            / space.Box.Width[axis];
}
