using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Islands.Core.Numerics;
using static Islands.Core.Numerics.Lanes;
using V = System.Runtime.Intrinsics.Vector512<double>;

namespace Islands.Problems.Builtins;

/// <summary>The parts that test functions and suites share. A span holds eight points, one in each lane.</summary>
internal static class Kernels
{
    /// <summary>sin² πx, which is (1 - cos 2πx) / 2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V SinSquaredPi(V x)
    {
        var sine = SinPiOfFraction(x - Vector512.Round(x));
        return sine * sine;
    }

    /// <summary>sin x by one polynomial. The error is about one unit in the last place of x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V QuickSin(V x)
    {
        // Adding 1.5 · 2^52 leaves the nearest whole number of half turns in the low bits; an odd one changes the sign.
        var shift = All(6755399441055744.0);
        var shifted = Fma(x, All(1 / Math.PI), shift);
        return SinPiOfFraction(Fma(x, All(1 / Math.PI), shift - shifted)) ^ (shifted.AsUInt64() << 63).AsDouble();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V Square(V x) => x * x;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V SumOf<TTerm>(ReadOnlySpan<V> z)
        where TTerm : struct, ITerm
    {
        var sum = V.Zero;
        foreach (var coordinate in z)
        {
            sum = TTerm.Add(coordinate, sum);
        }

        return sum;
    }

    public static V Sphere(ReadOnlySpan<V> z) => SumOf<SphereTerm>(z);

    public static V Rastrigin(ReadOnlySpan<V> z) => Sphere(z) + (20 * Ripples(z));

    /// <summary>Σ sin² πz.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static V Ripples(ReadOnlySpan<V> z)
    {
        var sum = V.Zero;
        foreach (var coordinate in z)
        {
            sum += SinSquaredPi(coordinate);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V RosenbrockTerm(V x, V next)
    {
        var valley = Fma(x, x, -next);
        return Fma(valley * 100, valley, Square(x - V.One));
    }

    public static V Rosenbrock(ReadOnlySpan<V> z)
    {
        var sum = V.Zero;
        for (var i = 1; i < z.Length; i++)
        {
            sum += RosenbrockTerm(z[i - 1], z[i]);
        }

        return sum;
    }

    /// <summary>Every coordinate is coupled to the first, and not to its neighbour.</summary>
    public static V StarRosenbrock(ReadOnlySpan<V> z)
    {
        var sum = V.Zero;
        foreach (var coordinate in z[1..])
        {
            sum += RosenbrockTerm(coordinate, z[0]);
        }

        return sum;
    }

    public static V Griewank(ReadOnlySpan<V> z)
    {
        var product = V.One;
        for (var i = 0; i < z.Length; i++)
        {
            product *= Fma(SinSquaredPi(z[i] * (0.5 / Math.PI / Math.Sqrt(i + 1))), All(-2), V.One);
        }

        return (Sphere(z) / 4000) + (V.One - product);
    }

    public static V Ackley(ReadOnlySpan<V> z)
    {
        var funnel = V.One - Elementary.Exp(Vector512.Sqrt(Sphere(z) / z.Length) * -0.2);
        return (funnel * 20) + ((V.One - Elementary.Exp(Ripples(z) * (-2.0 / z.Length))) * Math.E);
    }

    /// <summary>sin πr for |r| ≤ 1/2, interpolated at Chebyshev nodes to a relative error below 1e-15.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V SinPiOfFraction(V r)
    {
        var u = r * r;
        var p = Fma(Fma(u, All(-2.113362735205297e-05), All(0.0004659870158043378)), u, All(-0.0073703643265304155));
        p = Fma(Fma(Fma(p, u, All(0.08214587881631043)), u, All(-0.599264528825224)), u, All(2.5501640398618677));
        return Fma(Fma(p, u, All(-5.1677127800497855)), u, All(3.1415926535897927)) * r;
    }
}
