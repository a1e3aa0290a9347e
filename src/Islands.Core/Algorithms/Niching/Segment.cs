using Islands.Core.Search;

namespace Islands.Core.Algorithms.Niching;

/// <summary>
/// The hill-valley test (Ursem, 1999), made strict: the straight way from one point to another must never rise.
/// </summary>
internal static class Segment
{
    // Uneven, so that on a regular grid of optima they do not all fall into dips.
    private static readonly double[] Stations = [0.03, 0.19, 0.44, 0.77];

    public static void MoveTowards(Span<double> point, ReadOnlySpan<double> target, double share)
    {
        for (var j = 0; j < point.Length; j++)
        {
            point[j] += share * (target[j] - point[j]);
        }
    }

    /// <summary>Appends points on the way from the first of the two ends to the second.</summary>
    public static void Ask(Population ends, Population batch)
    {
        foreach (var station in Stations)
        {
            batch.Add(ends, 0);
            MoveTowards(batch[batch.Count - 1], ends[1], station);
        }
    }

    public static bool NeverRises(Population ends, ReadOnlySpan<Score> between)
    {
        var last = ends.Scores[0];
        foreach (var score in between)
        {
            if (Separation.Rises(score, last))
            {
                return false;
            }

            last = score;
        }

        return !Separation.Rises(ends.Scores[1], last);
    }
}
