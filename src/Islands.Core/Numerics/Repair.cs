using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using V = System.Runtime.Intrinsics.Vector512<double>;

namespace Islands.Core.Numerics;

internal enum RepairMode
{
    Midpoint,
    Clip,
    Torus,
    Reflect,
    Resample,
}

/// <summary>Brings proposals back into the box. With no box the search is unbounded, and they are only kept finite.</summary>
internal sealed class Repair(RepairMode mode, Box? box, RandomStream random)
{
    /// <summary>Where a diverging search is held, so that differences and their sums cannot overflow.</summary>
    private const double Horizon = 1e300;

    public RepairMode Mode => mode;

    public Box? Box => box;

    /// <summary>
    /// Repairs consecutive padded rows. <paramref name="parents"/> has the points inside the box that they came from: one for
    /// each, or one for all.
    /// </summary>
    public void Apply(Span<double> points, ReadOnlySpan<double> parents)
    {
        if (box is null)
        {
            KeepFinite(Lanes.Of(points));
        }
        else if (box.Contains(points))
        {
            return;
        }
        else if (mode == RepairMode.Midpoint)
        {
            Halve(Lanes.Of(points), Lanes.Of(parents), box);
        }
        else
        {
            Reenter(Lanes.Of(points), box);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private static void KeepFinite(Span<V> points)
    {
        foreach (ref var x in points)
        {
            x = Lanes.Clip(x, Lanes.All(-Horizon), Lanes.All(Horizon));
        }
    }

    [MethodImpl(Kernel.Hot)]
    private static void Halve(Span<V> points, ReadOnlySpan<V> parents, Box box)
    {
        var lower = Lanes.Of(box.Lower);
        var upper = Lanes.Of(box.Upper);
        var parentStep = parents.Length == points.Length ? lower.Length : 0;
        for (var k = 0; k < lower.Length; k++)
        {
            var (low, high) = (lower[k], upper[k]);
            for (int i = k, parent = k; (uint)i < (uint)points.Length; i += lower.Length, parent += parentStep)
            {
                var x = points[i];
                var bound = Lanes.Clip(x, low, high);
                var midpoint = Lanes.Clip(Lanes.Fma(parents[parent] - bound, Lanes.All(0.5), bound), low, high);
                points[i] = Vector512.ConditionalSelect(Vector512.Equals(bound, x), x, midpoint);
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void Reenter(Span<V> points, Box limits)
    {
        var lower = Lanes.Of(limits.Lower);
        var upper = Lanes.Of(limits.Upper);
        for (var k = 0; k < lower.Length; k++)
        {
            var (low, high) = (lower[k], upper[k]);
            for (var i = k; i < points.Length; i += lower.Length)
            {
                var x = points[i];
                var bound = Lanes.Clip(x, low, high);
                var inside = Vector512.Equals(bound, x);
                if (inside.ExtractMostSignificantBits() != byte.MaxValue)
                {
                    points[i] = Vector512.ConditionalSelect(inside, x, Lanes.Clip(Inside(x, bound, low, high), low, high));
                }
            }
        }
    }

    [MethodImpl(Kernel.Inline)]
    private V Inside(V x, V broken, V low, V high)
    {
        if (mode is RepairMode.Clip or RepairMode.Resample)
        {
            return mode == RepairMode.Clip ? broken : Lanes.Fma(random.Generator.NextUniform(), high - low, low);
        }

        var excess = x - broken;
        excess = Lanes.Fma(Vector512.Truncate(excess / (high - low)), low - high, excess);
        return mode == RepairMode.Reflect
            ? broken - excess
            : Vector512.ConditionalSelect(Vector512.GreaterThan(x, high), low, high) + excess;
    }
}
