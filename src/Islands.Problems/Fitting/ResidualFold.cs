using System.Runtime.CompilerServices;
using Islands.Core.Numerics;
using Islands.Core.Objectives;

namespace Islands.Problems.Fitting;

/// <summary>
/// Folds any number of residuals into at most <see cref="Problem.MostResiduals"/>, by a fixed linear map that keeps inner
/// products, and so J'J, on average. The first half are the sums of runs of neighbouring rows, which alone keep it for a model
/// that is smooth in the rows' order. What they leave goes into the second half by a signed hash (the CountSketch of Charikar,
/// Chen and Farach-Colton, 2002), which works for any order.
/// </summary>
internal static class ResidualFold
{
    private const int Half = Problem.MostResiduals / 2;

    /// <summary>The problem of making the squares of that many residuals small.</summary>
    public static Problem WithResiduals(this Problem problem, int count) =>
        problem with { Residuals = Math.Min(count, Problem.MostResiduals), AreResidualsExact = count <= Problem.MostResiduals };

    /// <summary>Fills <paramref name="folded"/>, and gives the exact sum of squares of <paramref name="residuals"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Apply(ReadOnlySpan<double> residuals, Span<double> folded)
    {
        var squares = 0.0;
        if (residuals.Length == folded.Length)
        {
            residuals.CopyTo(folded);
            squares = Sums(residuals).Squares;
        }
        else
        {
            var buckets = folded[Half..];
            buckets.Clear();
            for (var k = 0; k < Half; k++)
            {
                var first = (int)((long)k * residuals.Length / Half);
                var run = residuals[first..(int)((k + 1L) * residuals.Length / Half)];
                var sums = Sums(run);
                squares += sums.Squares;
                folded[k] = sums.Plain / Math.Sqrt(run.Length);
                Scatter(run, first, sums.Plain / run.Length, buckets);
            }
        }

        if (double.IsFinite(squares))
        {
            return squares;
        }

        // An overflow is a bad value and no failure, so it must leave no NaN. Processors differ in which NaN they pass on.
        var unusable = double.IsNaN(squares) ? double.NaN : double.PositiveInfinity;
        folded.Fill(unusable);
        return unusable;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Plain, double Squares) Sums(ReadOnlySpan<double> values)
    {
        double plain = 0, squares = 0;
        foreach (var value in values)
        {
            plain += value;
            squares += value * value;
        }

        return (plain, squares);
    }

    /// <summary>Each byte of a hash gives one row its bucket and its sign.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Scatter(ReadOnlySpan<double> run, int first, double mean, Span<double> buckets)
    {
        ulong hash = 0;
        for (var i = 0; i < run.Length; i++)
        {
            hash = i % sizeof(ulong) == 0 ? Hash.Chain(0, (ulong)(first + i)) : hash >> 8;
            var signed = BitConverter.DoubleToUInt64Bits(run[i] - mean) ^ (hash << 63);
            buckets[(int)((hash >> 1) % Half)] += BitConverter.UInt64BitsToDouble(signed);
        }
    }
}
