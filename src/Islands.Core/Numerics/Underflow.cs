using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using V = System.Runtime.Intrinsics.Vector512<double>;

namespace Islands.Core.Numerics;

/// <summary>Keeps arithmetic away from subnormal numbers, by comparisons alone, which are never slow.</summary>
internal static class Underflow
{
    private const double LeastNormal = 2.2250738585072014e-308;

    /// <summary>Replaces the coordinates of padded rows that are below their thresholds in size.</summary>
    /// <returns>Whether any was below its near size.</returns>
    [MethodImpl(Kernel.Hot)]
    public static bool Snap(
        Span<double> points, ReadOnlySpan<double> thresholds, ReadOnlySpan<double> nearSizes, ReadOnlySpan<double> replacements)
    {
        var rows = Lanes.Of(points);
        var vectors = thresholds.Length / Lanes.Width;
        var near = V.Zero;
        for (var k = 0; k < vectors; k++)
        {
            var threshold = Lanes.Of(thresholds)[k];
            var nearSize = Lanes.Of(nearSizes)[k];
            var replacement = Lanes.Of(replacements)[k];
            for (var i = k; (uint)i < (uint)rows.Length; i += vectors)
            {
                var size = Vector512.Abs(rows[i]);
                near |= Vector512.LessThan(size, nearSize);
                rows[i] = Vector512.ConditionalSelect(Vector512.LessThan(size, threshold), replacement, rows[i]);
            }
        }

        return near.ExtractMostSignificantBits() != 0;
    }

    /// <summary>The value, or a zero of its sign where it is subnormal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V Flush(V value)
    {
        var isTiny = Vector512.LessThan(Vector512.Abs(value), Lanes.All(LeastNormal));
        return Vector512.ConditionalSelect(isTiny, value & Lanes.All(-0.0), value);
    }

    /// <summary>a · b, but 0 where that would be below about 4e-308 in size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V Multiply(V a, V b)
    {
        var exponent = Lanes.All(double.PositiveInfinity);
        var sum = (a & exponent).AsUInt64() + (b & exponent).AsUInt64();
        var isTiny = Vector512.LessThanOrEqual(sum, V.One.AsUInt64()).AsDouble();
        return Vector512.ConditionalSelect(isTiny, a & Lanes.All(-0.0), a) * b;
    }
}
