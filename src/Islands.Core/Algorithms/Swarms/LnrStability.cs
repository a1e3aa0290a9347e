using MathNet.Numerics.RootFinding;

namespace Islands.Core.Algorithms.Swarms;

/// <summary>E[A²] and E[A⁴] of one of LNR's random factors.</summary>
internal readonly record struct Moments(double Second, double Fourth)
{
    /// <summary>Of A = 1 - c1 · R1 - c2 · R2, with R1 and R2 uniform in [0, 1].</summary>
    public static Moments OfPsoFactor(double c1, double c2)
    {
        var mean = 1 - ((c1 + c2) / 2);
        var v1 = c1 * c1 / 12;
        var v2 = c2 * c2 / 12;
        var centralFourth = (1.8 * ((v1 * v1) + (v2 * v2))) + (6 * v1 * v2);
        return new((mean * mean) + v1 + v2, (mean * mean * mean * mean) + (6 * mean * mean * (v1 + v2)) + centralFourth);
    }
}

/// <summary>
/// The stability index of an LNR algorithm (Koguma, 2014): the factor by which a stalled population's variance typically grows in
/// one iteration. The cross term of the kurtosis has the factor 3 that the source leaves out.
/// </summary>
internal static class LnrStability
{
    // Fitted by us: the index's error in c times P², and the margin that makes the default 1.8 for 20 points.
    private const double BoundaryError = 2.4;
    private const double Margin = 0.012;

    /// <summary>The index for independent factors A with these moments.</summary>
    public static double Index(IReadOnlyList<Moments> factors, int population)
    {
        var variance = factors.Sum(a => a.Second);
        if (variance == 0)
        {
            return 0;
        }

        var kurtosis = 3 * (factors.Sum(a => a.Fourth - (a.Second * a.Second)) + (variance * variance)) / (variance * variance);
        double p = population;
        return variance / Math.Sqrt(1 + ((((p - 1) * kurtosis) - p + 3) / (p * (p - 1))));
    }

    /// <summary>The index of the algorithm that <c>lnr</c> runs, A_PSO.</summary>
    public static double Index(double c1, double c2, int population) => Index([Moments.OfPsoFactor(c1, c2)], population);

    /// <summary>The c = c1 = c2 at which A_PSO's index is 1, for a population of at least 2.</summary>
    public static double CriticalC(int population) => Brent.FindRoot(c => Index(c, c, population) - 1, 1.5, 3, 1e-10);

    /// <summary>
    /// A c just above the true boundary: 1.8 for 20 points, as published. The index is an approximation that puts the boundary
    /// too low, by about 2.4 / P² (0.087 at P = 5, 0.024 at 10, 0.006 at 20).
    /// </summary>
    public static double DefaultC(int population) =>
        Math.Round(CriticalC(population) + (BoundaryError / population / population) + Margin, 3);
}
