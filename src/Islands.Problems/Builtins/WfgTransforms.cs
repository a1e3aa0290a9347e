using Islands.Core.Numerics;

namespace Islands.Problems.Builtins;

/// <summary>
/// The transformations of the WFG toolkit, with the constants that its nine problems use. All map [0, 1] to it.
/// </summary>
internal static class WfgTransforms
{
    /// <summary>Where each shift has its zero.</summary>
    private const double Optimum = 0.35;

    /// <summary>b_poly.</summary>
    public static double PolynomialBias(double y) => Power(y, 0.02);

    /// <summary>b_flat.</summary>
    public static double FlatBias(double y)
    {
        const double Level = 0.8, From = 0.75, To = 0.85;
        return y switch
        {
            < From => Level * y / From,
            > To => Level + ((1 - Level) * (y - To) / (1 - To)),
            _ => Level,
        };
    }

    /// <summary>b_param: a power between 0.02 and 50 that depends on the mean of other variables.</summary>
    public static double DependentBias(double y, double mean)
    {
        const double A = 0.98 / 49.98, B = 0.02, C = 50;
        var share = A - ((1 - (2 * mean)) * Math.Abs(Math.Floor(0.5 - mean) + A));
        return Power(y, B + ((C - B) * share));
    }

    /// <summary>s_linear.</summary>
    public static double LinearShift(double y) => y > Optimum ? (y - Optimum) / (1 - Optimum) : (Optimum - y) / Optimum;

    /// <summary>s_decept: a narrow well at the optimum, and wide false minima at both ends.</summary>
    public static double DeceptiveShift(double y)
    {
        const double A = Optimum, B = 0.001, C = 0.05;
        var below = Math.Floor(y - A + B) * (1 - C + ((A - B) / B)) / (A - B);
        var above = Math.Floor(A + B - y) * (1 - C + ((1 - A - B) / B)) / (1 - A - B);
        return InUnitRange(1 + ((Math.Abs(y - A) - B) * (below + above + (1 / B))));
    }

    /// <summary>s_multi, with 30 minima on each side.</summary>
    public static double MultimodalShift(double y, double hillSize)
    {
        const double Minima = 30;
        var t = Math.Abs(y - Optimum) / (2 * (Math.Floor(Optimum - y) + Optimum));
        return InUnitRange(
            (1 + Elementary.Cos(((4 * Minima) + 2) * Math.PI * (0.5 - t)) + (4 * hillSize * t * t)) / (hillSize + 2));
    }

    /// <summary>r_sum with equal weights.</summary>
    public static double Mean(ReadOnlySpan<double> y)
    {
        var sum = 0.0;
        foreach (var value in y)
        {
            sum += value;
        }

        return sum / y.Length;
    }

    /// <summary>r_sum with each variable's number as its weight. <paramref name="first"/> counts from 0.</summary>
    public static double WeightedMean(ReadOnlySpan<double> y, int first)
    {
        var (sum, weights) = (0.0, 0.0);
        for (var i = 0; i < y.Length; i++)
        {
            sum += (first + i + 1) * y[i];
            weights += first + i + 1;
        }

        return sum / weights;
    }

    /// <summary>r_nonsep of the highest degree, in which every pair of the variables interacts.</summary>
    public static double NonSeparable(ReadOnlySpan<double> y)
    {
        var sum = 0.0;
        foreach (var value in y)
        {
            sum += value;
            foreach (var other in y)
            {
                sum += Math.Abs(value - other);
            }
        }

        var half = Math.Ceiling(y.Length / 2.0);
        return InUnitRange(sum / (half * (1 + (2 * y.Length) - (2 * half))));
    }

    private static double Power(double y, double exponent) => y == 0 ? 0 : InUnitRange(Elementary.Pow(y, exponent));

    /// <summary>Rounding may leave a result just outside.</summary>
    private static double InUnitRange(double y) => Math.Clamp(y, 0, 1);
}
