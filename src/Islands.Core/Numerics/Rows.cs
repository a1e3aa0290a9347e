using System.Runtime.Intrinsics;

namespace Islands.Core.Numerics;

/// <summary>Arithmetic on padded rows of equal length.</summary>
internal static class Rows
{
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

    /// <summary>target += weight · source.</summary>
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

    public static void Scale(Span<double> target, double factor)
    {
        foreach (ref var lanes in Lanes.Of(target))
        {
            lanes *= factor;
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
