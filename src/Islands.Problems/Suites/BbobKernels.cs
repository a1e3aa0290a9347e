using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Islands.Core.Numerics;
using static Islands.Core.Numerics.Lanes;
using static Islands.Problems.Builtins.Kernels;
using V = System.Runtime.Intrinsics.Vector512<double>;

namespace Islands.Problems.Suites;

/// <summary>
/// BBOB's transformations and sums. A span holds eight points, one in each lane; transformations work in place.
/// </summary>
internal static class BbobKernels
{
    public static V Penalty(ReadOnlySpan<V> x) => SuiteKernels.Excess(x, 5);

    public static V Oscillate(V v) => Oscillate(new Span<V>(ref v))[0];

    /// <summary>T_osz, as v · exp(0.049 (sin c₁h + sin c₂h)) with h = ln |v|.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Span<V> Oscillate(Span<V> z)
    {
        foreach (ref var v in z)
        {
            // Zero, subnormal and non-finite numbers get some finite factor, which does them no harm.
            var h = Elementary.LogOfNormal(Vector512.Abs(v), V.Zero);
            var positive = Vector512.GreaterThan(v, V.Zero);
            var w = 0.049 * (QuickSin(h * Vector512.ConditionalSelect(positive, All(10), All(5.5)))
                + QuickSin(h * Vector512.ConditionalSelect(positive, All(7.9), All(3.1))));

            // |w| < 0.1, where ten terms of the series are exact to rounding.
            var p = Fma(Fma(Fma(w, All(1.0 / 362880), All(1.0 / 40320)), w, All(1.0 / 5040)), w, All(1.0 / 720));
            p = Fma(Fma(Fma(p, w, All(1.0 / 120)), w, All(1.0 / 24)), w, All(1.0 / 6));
            v *= Fma(Fma(Fma(p, w, All(0.5)), w, V.One), w, V.One);
        }

        return z;
    }

    /// <summary>T_asy, which raises positive coordinates to the power 1 + β t √v.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Span<V> Skew(Span<V> z, double beta)
    {
        for (var i = 1; i < z.Length; i++)
        {
            var positive = z[i] & Vector512.GreaterThan(z[i], V.Zero);
            z[i] *=
                Elementary.Exp(beta * i / (z.Length - 1) * Vector512.Sqrt(positive) * Elementary.LogOfNormal(positive, V.Zero));
        }

        return z;
    }

    /// <summary>Multiplies the coordinates that have the sign of their side by a factor. A side of zero takes none.</summary>
    public static Span<V> Steepen(Span<V> z, ReadOnlySpan<double> sides, double factor)
    {
        for (var i = 0; i < z.Length; i++)
        {
            z[i] = Vector512.ConditionalSelect(Vector512.GreaterThan(z[i] * sides[i], V.Zero), z[i] * factor, z[i]);
        }

        return z;
    }

    /// <summary>Rounds to whole numbers, and near zero to tenths.</summary>
    public static Span<V> Terrace(Span<V> z)
    {
        foreach (ref var v in z)
        {
            var far = Vector512.GreaterThan(Vector512.Abs(v), All(0.5));
            v = Vector512.ConditionalSelect(far, Vector512.Floor(v + All(0.5)), Vector512.Floor((10 * v) + All(0.5)) / 10);
        }

        return z;
    }

    /// <summary>Falls towards the corner where every coordinate is 5, and is flat beyond it.</summary>
    public static V Slope(ReadOnlySpan<V> z, ReadOnlySpan<double> weights)
    {
        var sum = V.Zero;
        for (var i = 0; i < z.Length; i++)
        {
            // z - z keeps an infinite coordinate from passing for the optimum.
            sum += weights[i] * Vector512.Max(All(5) - z[i], z[i] - z[i]);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static V DifferentPowers(ReadOnlySpan<V> z)
    {
        var sum = Square(z[0]);
        for (var i = 1; i < z.Length; i++)
        {
            var further = Elementary.Exp(Elementary.LogOfNormal(Vector512.Abs(z[i]), V.Zero) * (4.0 * i / (z.Length - 1)));
            sum = Fma(Square(z[i]), further, sum);
        }

        return Vector512.Sqrt(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static V Schaffer(ReadOnlySpan<V> z)
    {
        var sum = V.Zero;
        for (var i = 1; i < z.Length; i++)
        {
            var q = Square(z[i - 1]) + Square(z[i]);
            var tenthRoot = Elementary.Exp(0.1 * Elementary.LogOfNormal(q, V.Zero));
            sum = Fma(Vector512.Sqrt(Vector512.Sqrt(q)), V.One + SinSquaredPi(tenthRoot * (50 / Math.PI)), sum);
        }

        return Square(sum / (z.Length - 1));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static V GriewankRosenbrock(ReadOnlySpan<V> z)
    {
        var sum = V.Zero;
        for (var i = 1; i < z.Length; i++)
        {
            var r = RosenbrockTerm(z[i - 1], z[i]);
            sum += SuiteKernels.GriewankOf(r, r);
        }

        return sum * 10 / (z.Length - 1);
    }

    /// <summary>Of a point that is mirrored and doubled, so that the best has every coordinate at 4.2096874637.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static V Schwefel(Span<V> v, ReadOnlySpan<double> lambda)
    {
        var best = All(4.2096874637);
        var (sum, previous) = (V.Zero, best);
        for (var i = 0; i < v.Length; i++)
        {
            var coupled = v[i] + (0.25 * (previous - best));
            previous = v[i];
            v[i] = 100 * ((lambda[i] * (coupled - best)) + best);
            sum = Fma(v[i], QuickSin(Vector512.Sqrt(Vector512.Abs(v[i]))), sum);
        }

        return 0.01 * (SuiteKernels.Excess(v, 500) + All(418.9828872724339) - (sum / v.Length));
    }

    /// <summary>The lower of Lunacek's two funnels, at an offset from the centre of the deeper.</summary>
    public static V Funnels(ReadOnlySpan<V> offset)
    {
        var flatness = 1 - (0.5 / (Math.Sqrt(offset.Length + 20) - 4.1));
        var apart = All(2.5 + Math.Sqrt(((2.5 * 2.5) - 1) / flatness));
        var shallow = V.Zero;
        foreach (var coordinate in offset)
        {
            shallow += Square(coordinate + apart);
        }

        return Vector512.Min(Sphere(offset), All(offset.Length) + (flatness * shallow));
    }
}
