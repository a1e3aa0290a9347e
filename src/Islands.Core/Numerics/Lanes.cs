using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Islands.Core.Numerics;

/// <summary>
/// Every kernel works on eight lanes, whatever the processor has: narrower hardware runs them in parts. With explicit fused
/// multiply-adds and a fixed order of summing, that gives the same bits everywhere.
/// </summary>
internal static class Lanes
{
    public const int Width = 8;

    public static int Pad(int length) => (length + Width - 1) & -Width;

    /// <summary>Views a padded row as vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector512<double>> Of(Span<double> row) => MemoryMarshal.Cast<double, Vector512<double>>(row);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<Vector512<double>> Of(ReadOnlySpan<double> row) =>
        MemoryMarshal.Cast<double, Vector512<double>>(row);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> All(double value) => Vector512.Create(value);

    /// <summary>a · b + c, rounded once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Fma(Vector512<double> a, Vector512<double> b, Vector512<double> c) =>
        Vector512.FusedMultiplyAdd(a, b, c);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(Vector512<double> lanes)
    {
        var four = lanes.GetLower() + lanes.GetUpper();
        var two = four.GetLower() + four.GetUpper();
        return two.ToScalar() + two.GetElement(1);
    }

    /// <summary>The greater of the two; NaN gives the limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> AtLeast(Vector512<double> x, Vector512<double> limit)
    {
        if (Avx512F.IsSupported)
        {
            return Avx512F.Max(x, limit);
        }

        if (Avx.IsSupported)
        {
            return Vector512.Create(Avx.Max(x.GetLower(), limit.GetLower()), Avx.Max(x.GetUpper(), limit.GetUpper()));
        }

        return Vector512.ConditionalSelect(Vector512.GreaterThan(x, limit), x, limit);
    }

    /// <summary>The lesser of the two; NaN gives the limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> AtMost(Vector512<double> x, Vector512<double> limit)
    {
        if (Avx512F.IsSupported)
        {
            return Avx512F.Min(x, limit);
        }

        if (Avx.IsSupported)
        {
            return Vector512.Create(Avx.Min(x.GetLower(), limit.GetLower()), Avx.Min(x.GetUpper(), limit.GetUpper()));
        }

        return Vector512.ConditionalSelect(Vector512.LessThan(x, limit), x, limit);
    }

    /// <summary>The nearest value between the limits; NaN gives the lower.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Clip(Vector512<double> x, Vector512<double> lower, Vector512<double> upper) =>
        AtMost(AtLeast(x, lower), upper);

    /// <summary>All bits set in the first <paramref name="count"/> lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> First(int count) =>
        Vector512.LessThan(Vector512<long>.Indices, Vector512.Create((long)count)).AsDouble();
}
