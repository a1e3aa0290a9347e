using System.Numerics;
using MathNet.Numerics.Distributions;

namespace Islands.Analysis.Statistics;

/// <summary>
/// The two-sided rank-sum test (Wilcoxon, 1945; Mann and Whitney, 1947). It is exact if a sample is small and nothing ties.
/// Otherwise it takes the normal approximation, corrected for ties and continuity.
/// </summary>
/// <param name="ShareBelow">The share of pairs in which the first sample's item is the lesser; a tie counts half.</param>
/// <param name="P">The p-value.</param>
internal readonly record struct RankSum(double ShareBelow, double P)
{
    private const int LargestExactSample = 8;

    public static RankSum Test<T>(IReadOnlyList<T> first, IReadOnlyList<T> second)
        where T : IComparable<T>
    {
        var ranks = Ranks.Of<T>([.. first, .. second]);
        var pairs = (double)first.Count * second.Count;
        var above = ranks.Values.Take(first.Count).Sum() - (first.Count * (first.Count + 1.0) / 2);
        var u = Math.Min(above, pairs - above);
        var (fewer, more) = (Math.Min(first.Count, second.Count), Math.Max(first.Count, second.Count));
        var tail = fewer <= LargestExactSample && ranks.TieTerm == 0
            ? ExactTail((int)u, fewer, more)
            : NormalTail(u, pairs, fewer + more, ranks.TieTerm);
        return new RankSum(1 - (above / pairs), Math.Min(1, 2 * tail));
    }

    private static double NormalTail(double u, double pairs, double size, double tieTerm)
    {
        var variance = pairs / 12 * (size + 1 - (tieTerm / (size * (size - 1))));
        return variance > 0 ? Normal.CDF(0, 1, (u + 0.5 - (pairs / 2)) / Math.Sqrt(variance)) : 1;
    }

    /// <summary>The orderings with each U are counted by the coefficients of Π (1 - q^(more + i)) / (1 - q^i).</summary>
    private static double ExactTail(int u, int fewer, int more)
    {
        var counts = new BigInteger[u + 1];
        counts[0] = 1;
        var orderings = 1.0;
        for (var i = 1; i <= fewer; i++)
        {
            for (var k = u; k >= more + i; k--)
            {
                counts[k] -= counts[k - more - i];
            }

            for (var k = i; k <= u; k++)
            {
                counts[k] += counts[k - i];
            }

            orderings = orderings * (more + i) / i;
        }

        return (double)counts.Aggregate(BigInteger.Add) / orderings;
    }
}
