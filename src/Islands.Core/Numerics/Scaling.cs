using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Islands.Core.Numerics;

/// <summary>Coordinate-by-coordinate products of padded rows of equal length.</summary>
internal static class Scaling
{
    /// <summary>target *= factors.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void Multiply(Span<double> target, ReadOnlySpan<double> factors)
    {
        var product = Lanes.Of(target);
        var factor = Lanes.Of(factors);
        for (var k = 0; k < product.Length; k++)
        {
            product[k] *= factor[k];
        }
    }

    /// <summary>target /= divisors, whose padding must not be zero.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void Divide(Span<double> target, ReadOnlySpan<double> divisors)
    {
        var divisor = Lanes.Of(divisors);
        var k = 0;
        foreach (ref var lanes in Lanes.Of(target))
        {
            lanes /= divisor[k++];
        }
    }

    /// <summary>point = origin + scales · step.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void Place(Span<double> point, ReadOnlySpan<double> origin, ReadOnlySpan<double> scales,
        ReadOnlySpan<double> step)
    {
        var x = Lanes.Of(point);
        var from = Lanes.Of(origin);
        var scale = Lanes.Of(scales);
        var by = Lanes.Of(step);
        for (var k = 0; k < x.Length; k++)
        {
            x[k] = Lanes.Fma(scale[k], by[k], from[k]);
        }
    }

    /// <summary>target += weight · source².</summary>
    [MethodImpl(Kernel.Hot)]
    public static void AddSquares(Span<double> target, double weight, ReadOnlySpan<double> source)
    {
        var sum = Lanes.Of(target);
        var term = Lanes.Of(source);
        for (var k = 0; k < sum.Length; k++)
        {
            sum[k] = Lanes.Fma(term[k] * weight, term[k], sum[k]);
        }
    }

    [MethodImpl(Kernel.Hot)]
    public static int CountDifferences(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var other = Lanes.Of(right);
        var k = 0;
        var count = 0;
        foreach (var lanes in Lanes.Of(left))
        {
            count += Lanes.Width - Vector512.CountWhereAllBitsSet(Vector512.Equals(lanes, other[k++]));
        }

        return count;
    }

    /// <summary>Fills whole vectors with numbers in [0, 1) whose density falls as exp(-rate · x).</summary>
    [MethodImpl(Kernel.Hot)]
    public static void FillTruncatedExponential(this RandomStream random, Span<double> values, double rate)
    {
        var mass = 1 - Elementary.Exp(-rate);
        foreach (ref var lanes in Lanes.Of(values))
        {
            lanes = Elementary.Log(Vector512<double>.One - (random.Generator.NextUniform() * mass)) / -rate;
        }
    }

    /// <summary>row = exp(factor · row). The padding does not stay zero.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void Exponentiate(Span<double> row, double factor)
    {
        foreach (ref var lanes in Lanes.Of(row))
        {
            lanes = Elementary.Exp(lanes * factor);
        }
    }
}
