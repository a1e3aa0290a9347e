using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Islands.Core.Numerics;
using static Islands.Core.Numerics.Lanes;
using static Islands.Problems.Builtins.Kernels;
using V = System.Runtime.Intrinsics.Vector512<double>;

namespace Islands.Problems.Suites;

/// <summary>The parts that both suites use. A span holds eight points, one in each lane; transformations work in place.</summary>
internal static class SuiteKernels
{
    /// <summary>From 1 to <paramref name="last"/> in equal ratios.</summary>
    public static double[] Geometric(int count, double last) =>
        [.. Enumerable.Range(0, count).Select(i => Elementary.Pow(last, i / Math.Max(1.0, count - 1)))];

    public static Span<V> Subtract(Span<V> x, ReadOnlySpan<double> origin)
    {
        for (var i = 0; i < x.Length; i++)
        {
            x[i] -= All(origin[i]);
        }

        return x;
    }

    public static Span<V> Scale(Span<V> x, ReadOnlySpan<double> factors)
    {
        for (var i = 0; i < x.Length; i++)
        {
            x[i] *= factors[i];
        }

        return x;
    }

    /// <summary>x · factor + offset.</summary>
    public static Span<V> Stretch(Span<V> x, double factor, double offset = 0)
    {
        foreach (ref var coordinate in x)
        {
            coordinate = (coordinate * factor) + All(offset);
        }

        return x;
    }

    public static V Ellipsoid(ReadOnlySpan<V> z, ReadOnlySpan<double> weights)
    {
        var sum = V.Zero;
        for (var i = 0; i < z.Length; i++)
        {
            sum = Fma(z[i] * weights[i], z[i], sum);
        }

        return sum;
    }

    public static V Cigar(ReadOnlySpan<V> z) => Square(z[0]) + (1e6 * Sphere(z[1..]));

    /// <summary>Σ max(0, |x| - limit)².</summary>
    public static V Excess(ReadOnlySpan<V> x, double limit)
    {
        var sum = V.Zero;
        foreach (var coordinate in x)
        {
            var excess = Vector512.Abs(coordinate) - All(limit);
            sum += Square(Vector512.AndNot(excess, Vector512.LessThan(excess, V.Zero)));
        }

        return sum;
    }

    /// <summary>1 + bowl / 4000 - cos r. For the bowl, one suite takes r and the other r².</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V GriewankOf(V r, V bowl) => (bowl / 4000) + (V.One - Elementary.SinCos(r).Cos);

    /// <summary>Σ W(z) - n W(0), where W(t) = Σ 2^-k cos(2π 3^k (t + 1/2)) over k below <paramref name="terms"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static V Weierstrass(ReadOnlySpan<V> z, int terms)
    {
        // A term less its value at 0 is 2^(1-k) sin²(π 3^k t), and sin 3a = (3 - 4 sin² a) sin a gives each from the one
        // before. Where sin² is near 1 a step magnifies rounding ninefold, so every fourth term is computed afresh.
        var sum = V.Zero;
        foreach (var t in z)
        {
            var (frequency, weight, waves) = (1.0, 2.0, V.Zero);
            for (var k = 0; k < terms; k += 4)
            {
                var wave = SinSquaredPi(t * frequency);
                for (var step = Math.Min(4, terms - k); step > 0; step--)
                {
                    waves = Fma(wave, All(weight), waves);
                    wave *= Square(Fma(wave, All(-4), All(3)));
                    weight *= 0.5;
                }

                frequency *= 81;
            }

            sum += waves;
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static V Katsuura(ReadOnlySpan<V> z)
    {
        // Eight factors share a logarithm; each is below the dimension, so their product cannot overflow.
        var (logarithm, product) = (V.Zero, V.One);
        for (var i = 0; i < z.Length; i++)
        {
            product *= Fma(Sawteeth(z[i]), All(i + 1), V.One);
            if (i % 8 == 7 || i == z.Length - 1)
            {
                (logarithm, product) = (logarithm + Elementary.Log(product), V.One);
            }
        }

        var n = All(z.Length);
        return (Elementary.Exp(logarithm * 10 / Elementary.Pow(n, All(1.2))) - V.One) * 10 / Square(n);
    }

    /// <summary>Σ |2^j t - round(2^j t)| / 2^j for j from 1 to 32: the distances from t to ever finer grids.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V Sawteeth(V t)
    {
        // Halving a grid's spacing folds the distance d into min(d, spacing - d). Two such terms add up to a function of d.
        var (sum, scale, spacing) = (V.Zero, 2.0, 0.5);
        for (var j = 0; j < 16; j++)
        {
            var distance = Vector512.Abs(Fma(Vector512.Round(t * scale), All(-spacing), t));
            sum += Vector512.MinNative(distance + distance, All(0.5 * spacing));
            (scale, spacing) = (scale * 4, spacing * 0.25);
        }

        // The native minimum may drop a NaN.
        return sum + (t - t);
    }
}
