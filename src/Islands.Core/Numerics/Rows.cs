using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Islands.Core.Numerics;

/// <summary>Arithmetic on padded rows of equal length.</summary>
internal static class Rows
{
    [MethodImpl(Kernel.Hot)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var a = Lanes.Of(left);
        var b = Lanes.Of(right);
        var sum = Vector512<double>.Zero;
        for (var k = 0; k < a.Length; k++)
        {
            sum = Lanes.Fma(a[k], b[k], sum);
        }

        return Lanes.Sum(sum);
    }

    [MethodImpl(Kernel.Hot)]
    public static double SquaredDistance(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var a = Lanes.Of(left);
        var b = Lanes.Of(right);
        var sum = Vector512<double>.Zero;
        for (var k = 0; k < a.Length; k++)
        {
            var gap = a[k] - b[k];
            sum = Lanes.Fma(gap, gap, sum);
        }

        return Lanes.Sum(sum);
    }

    /// <summary>For short rows this is several times quicker than a general copy.</summary>
    [MethodImpl(Kernel.Inline)]
    public static void Copy(ReadOnlySpan<double> source, Span<double> target)
    {
        var from = Lanes.Of(source);
        var to = Lanes.Of(target)[..from.Length];
        for (var k = 0; k < from.Length; k++)
        {
            to[k] = from[k];
        }
    }

    /// <summary>target += weight · source.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void AddScaled(Span<double> target, double weight, ReadOnlySpan<double> source)
    {
        var sum = Lanes.Of(target);
        var term = Lanes.Of(source);
        var factor = Lanes.All(weight);
        for (var k = 0; k < sum.Length; k++)
        {
            sum[k] = Lanes.Fma(factor, term[k], sum[k]);
        }
    }

    /// <summary>The row need not be padded.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void Scale(Span<double> target, double factor)
    {
        foreach (ref var lanes in Lanes.Of(target))
        {
            lanes *= factor;
        }

        foreach (ref var value in target[(target.Length & -Lanes.Width)..])
        {
            value *= factor;
        }
    }

    /// <summary>target = factor · (head - tail).</summary>
    [MethodImpl(Kernel.Hot)]
    public static void Difference(Span<double> target, ReadOnlySpan<double> head, ReadOnlySpan<double> tail, double factor = 1)
    {
        var gap = Lanes.Of(target);
        var a = Lanes.Of(head);
        var b = Lanes.Of(tail);
        for (var k = 0; k < gap.Length; k++)
        {
            gap[k] = (a[k] - b[k]) * factor;
        }
    }

    /// <summary>target += weight · left · right, coordinate by coordinate.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void AddProducts(Span<double> target, double weight, ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var sum = Lanes.Of(target);
        var a = Lanes.Of(left);
        var b = Lanes.Of(right);
        for (var k = 0; k < sum.Length; k++)
        {
            sum[k] = Lanes.Fma(a[k] * weight, b[k], sum[k]);
        }
    }

    /// <summary>The least and the greatest of each coordinate over the first <paramref name="count"/> rows.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void Extent(Block points, int count, Span<double> least, Span<double> greatest)
    {
        var x = Lanes.Of(points.Slice(0, count));
        var vectors = points.Stride / Lanes.Width;
        for (var k = 0; k < vectors; k++)
        {
            var (low, high) = (x[k], x[k]);
            for (var i = k + vectors; i < x.Length; i += vectors)
            {
                (low, high) = (Lanes.AtMost(x[i], low), Lanes.AtLeast(x[i], high));
            }

            Lanes.Of(least)[k] = low;
            Lanes.Of(greatest)[k] = high;
        }
    }

    [MethodImpl(Kernel.Hot)]
    public static bool IsBetween(ReadOnlySpan<double> point, ReadOnlySpan<double> least, ReadOnlySpan<double> greatest)
    {
        var x = Lanes.Of(point);
        var low = Lanes.Of(least);
        var high = Lanes.Of(greatest);
        var inside = true;
        for (var k = 0; k < x.Length; k++)
        {
            inside &= Lanes.Clip(x[k], low[k], high[k]) == x[k];
        }

        return inside;
    }

    /// <summary>For each of the first values of a padded row, how many are less, or equal and earlier.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void CountRanks(Span<double> values, int count, Span<long> ranks)
    {
        values[count..].Clear();
        for (var first = 0; first < count; first += Lanes.Width)
        {
            var own = Vector512.Create<double>(values[first..]);
            var rank = Vector512<long>.Zero;
            foreach (var earlier in values[..first])
            {
                rank -= Vector512.LessThanOrEqual(Lanes.All(earlier), own).AsInt64();
            }

            foreach (var other in values[first..count])
            {
                rank -= Vector512.LessThan(Lanes.All(other), own).AsInt64();
            }

            for (var lane = 0; lane < Lanes.Width - 1; lane++)
            {
                rank -= Vector512.AndNot(Vector512.Equals(Lanes.All(values[first + lane]), own), Lanes.First(lane + 1)).AsInt64();
            }

            rank.CopyTo(ranks[first..]);
        }
    }

    /// <summary>The centroid of the first <paramref name="count"/> rows.</summary>
    public static void Mean(Block points, int count, Span<double> mean)
    {
        mean.Clear();
        for (var i = 0; i < count; i++)
        {
            AddScaled(mean, 1, points[i]);
        }

        Scale(mean, 1.0 / count);
    }
}
