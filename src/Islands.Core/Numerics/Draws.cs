using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Islands.Core.Numerics;

/// <summary>
/// Random indices and parameters for a whole generation. Every span holds whole vectors: see <see cref="Pad"/>.
/// </summary>
[SkipLocalsInit]
internal static class Draws
{
    public const int MostPartners = 5;

    private const int IndexLanes = 16;
    private const int Chunk = 128;

    public static int Pad(int count) => (count + IndexLanes - 1) & -IndexLanes;

    /// <summary>Uniform in 0 to limit - 1.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void FillIndices(this RandomStream random, Span<int> indices, int limit)
    {
        var generator = random.Generator;
        foreach (ref var lanes in MemoryMarshal.Cast<int, Vector512<int>>(indices))
        {
            lanes = Below(generator.NextBits(), limit);
        }

        random.Generator = generator;
    }

    /// <summary>
    /// Gives each of <paramref name="count"/> members one partner in every column, all different from it and from each other.
    /// The last column draws from <paramref name="extra"/> further indices too. Nothing is rejected and redrawn.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    public static void FillPartners(this RandomStream random, ReadOnlySpan<int[]> columns, int count, int extra)
    {
        Span<Vector512<int>> taken = stackalloc Vector512<int>[MostPartners + 1];
        var generator = random.Generator;
        for (var i = 0; i < count; i += IndexLanes)
        {
            taken[0] = Vector512<int>.Indices + Vector512.Create(i);
            for (var c = 0; c < columns.Length; c++)
            {
                // A draw among the free indices steps over the taken ones, which are kept in rising order.
                var pick = Below(generator.NextBits(), count - c - 1 + (c == columns.Length - 1 ? extra : 0));
                for (var t = 0; t <= c; t++)
                {
                    pick -= Vector512.GreaterThanOrEqual(pick, taken[t]);
                }

                pick.CopyTo(columns[c].AsSpan(i));
                for (var t = 0; t <= c; t++)
                {
                    (taken[t], pick) = (Vector512.Min(taken[t], pick), Vector512.Max(taken[t], pick));
                }

                taken[c + 1] = pick;
            }
        }

        random.Generator = generator;
    }

    /// <summary>Replaces each location by a Cauchy number around it, redrawn until it is positive, and at most 1.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void ScatterCauchy(this RandomStream random, Span<double> locations, double scale)
    {
        Span<double> deviates = stackalloc double[Chunk];
        Span<int> pending = stackalloc int[Chunk];
        for (var first = 0; first < locations.Length; first += Chunk)
        {
            var count = Math.Min(Chunk, locations.Length - first);
            for (var i = 0; i < count; i++)
            {
                pending[i] = first + i;
            }

            // Each round draws for all that still lack a positive number, and lists without a branch those that fail again.
            while (count > 0)
            {
                FillCauchy(random, Lanes.Of(deviates[..Lanes.Pad(count)]), scale);
                var failed = 0;
                for (var i = 0; i < count; i++)
                {
                    var at = pending[failed] = pending[i];
                    var location = Vector128.CreateScalar(locations[at]);
                    var drawn = location + Vector128.CreateScalar(deviates[i]);
                    var isPositive = Vector128.GreaterThan(drawn, Vector128<double>.Zero);
                    locations[at] = Vector128.ConditionalSelect(isPositive, drawn, location).ToScalar();
                    failed += (int)(~isPositive.ExtractMostSignificantBits() & 1);
                }

                count = failed;
            }
        }

        foreach (ref var lanes in Lanes.Of(locations))
        {
            lanes = Lanes.AtMost(lanes, Vector512<double>.One);
        }
    }

    /// <summary>Replaces each mean by a normal number around it, clipped to [0, 1].</summary>
    [MethodImpl(Kernel.Hot)]
    public static void ScatterNormal(this RandomStream random, Span<double> means, double deviation)
    {
        Span<double> normals = stackalloc double[Chunk];
        for (var i = 0; i < means.Length; i += normals.Length)
        {
            var part = Lanes.Of(means.Slice(i, Math.Min(normals.Length, means.Length - i)));
            random.FillNormal(normals[..(part.Length * Lanes.Width)]);
            for (var k = 0; k < part.Length; k++)
            {
                var drawn = Lanes.Fma(Lanes.Of(normals)[k], Lanes.All(deviation), part[k]);
                part[k] = Lanes.Clip(drawn, Vector512<double>.Zero, Vector512<double>.One);
            }
        }
    }

    [MethodImpl(Kernel.Apart)]
    private static void FillCauchy(RandomStream random, Span<Vector512<double>> deviates, double scale)
    {
        foreach (ref var lanes in deviates)
        {
            var (sin, cos) = Elementary.SinCosOfTurns(random.Generator.NextUniform());
            lanes = sin / cos * scale;
        }
    }

    /// <summary>The high half of each 32-bit word times the limit.</summary>
    [MethodImpl(Kernel.Inline)]
    private static Vector512<int> Below(Vector512<ulong> bits, int limit)
    {
        var (low, factor) = (Vector512.Create(0xFFFFFFFFUL), Vector512.Create((ulong)limit));
        return ((((bits & low) * factor) >>> 32) | Vector512.AndNot((bits >>> 32) * factor, low)).AsInt32();
    }
}
