using Islands.Core.Search;

namespace Islands.Core.Algorithms.Niching;

/// <summary>
/// The hill-valley test (Ursem, 1999), made strict: the straight way from one point to another must never rise.
/// </summary>
internal static class HillValleyTest
{
    private const double RoundingError = 1e-14;

    // Our choice. Uneven, so that on a regular grid of optima they do not all fall into dips.
    private static readonly double[] Shares = [0.03, 0.19, 0.44, 0.77];

    /// <summary>Whether the first score is worse than the second by more than rounding.</summary>
    public static bool Rises(Score next, Score last) =>
        next > last with { Value = last.Value + (RoundingError * Math.Abs(last.Value)) };

    /// <summary>Appends points on the way from the first of the two ends to the second.</summary>
    public static void Ask(Population ends, Population batch)
    {
        foreach (var share in Shares)
        {
            batch.Add(ends, 0);
            Segment.MoveTowards(batch[batch.Count - 1], ends[1], share);
        }
    }

    public static bool NeverRises(Population ends, ReadOnlySpan<Score> between)
    {
        var last = ends.Scores[0];
        foreach (var score in between)
        {
            if (Rises(score, last))
            {
                return false;
            }

            last = score;
        }

        return !Rises(ends.Scores[1], last);
    }
}
