namespace Islands.Core.Algorithms.Niching;

/// <summary>The straight line between two points.</summary>
internal static class Segment
{
    /// <summary>Moves the point by that share of the way. A share above 1 takes it past the target.</summary>
    public static void MoveTowards(Span<double> point, ReadOnlySpan<double> target, double share)
    {
        for (var j = 0; j < point.Length; j++)
        {
            point[j] += share * (target[j] - point[j]);
        }
    }
}
