using MathNet.Numerics.Statistics;

namespace Islands.Analysis.Statistics;

/// <summary>A sample in a few numbers. The deviation divides by n - 1, so a single value has none.</summary>
internal sealed record Description(
    double Mean, double? Deviation, double Least, double LowerQuartile, double Median, double UpperQuartile, double Greatest)
{
    /// <summary>Null for an empty sample.</summary>
    public static Description? Of(IEnumerable<double> sample)
    {
        var sorted = sample.Order().ToArray();
        if (sorted.Length == 0)
        {
            return null;
        }

        // The running mean turns an infinity into NaN, and the running variance leaves dust where all values are equal.
        var mean = Array.TrueForAll(sorted, double.IsFinite) ? ArrayStatistics.Mean(sorted) : sorted.Average();
        double? deviation = sorted.Length == 1 ? null : sorted[0] == sorted[^1] ? 0 : ArrayStatistics.StandardDeviation(sorted);
        return new(mean, deviation, sorted[0], Quantile(sorted, 0.25), Quantile(sorted, 0.5), Quantile(sorted, 0.75), sorted[^1]);
    }

    /// <summary>Linear between neighbours, as NumPy and R interpolate, and safe where a neighbour is infinite.</summary>
    private static double Quantile(double[] sorted, double share)
    {
        var place = share * (sorted.Length - 1);
        var (below, above, weight) = (sorted[(int)place], sorted[(int)Math.Ceiling(place)], place - (int)place);
        return below == above ? below : ((1 - weight) * below) + (weight * above);
    }
}
