using Islands.Core.Search;

namespace Islands;

/// <summary>An evaluated point as an algorithm sees it: in search coordinates, and with less always better.</summary>
/// <param name="x">The coordinates.</param>
/// <param name="value">The value to minimise.</param>
/// <param name="violation">By how much the constraints are missed in all.</param>
public sealed class ScoredPoint(double[] x, double value, double violation)
{
    /// <summary>The coordinates. The array is yours to keep.</summary>
    public double[] X => x;

    /// <summary>The value to minimise. It is never NaN, and is +∞ if the evaluation failed.</summary>
    public double Value => value;

    /// <summary>
    /// By how much the constraints are missed in all: 0 if the point is feasible, and +∞ if the evaluation failed.
    /// </summary>
    public double Violation => violation;

    /// <summary>The order that all islands use: failed points last, then by violation, then by value.</summary>
    public bool IsBetterThan(ScoredPoint other)
    {
        ArgumentNullException.ThrowIfNull(other);
        return new Score(value, violation) < new Score(other.Value, other.Violation);
    }

    internal static ScoredPoint Of(Population points, int index) =>
        new(points.Points.Values(index).ToArray(), points.Scores[index].Value, points.Scores[index].Violation);
}
