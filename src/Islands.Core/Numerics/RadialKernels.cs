using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using V = System.Runtime.Intrinsics.Vector512<double>;

namespace Islands.Core.Numerics;

/// <summary>
/// The arithmetic of a radial basis model. A padded row has one entry for each known point y, and x is the point that is being
/// compared with them all.
/// </summary>
internal static class RadialKernels
{
    /// <summary>The least |x - y|², from the products x·y and the lengths.</summary>
    [MethodImpl(Kernel.Hot)]
    public static double LeastSquaredDistance(ReadOnlySpan<double> products, ReadOnlySpan<double> lengths, double length)
    {
        var dots = Lanes.Of(products);
        var norms = Lanes.Of(lengths);
        var least = Lanes.All(double.PositiveInfinity);
        for (var k = 0; k < dots.Length; k++)
        {
            least = Lanes.AtMost(Lanes.Fma(norms[k], norms[k], dots[k] * -2), least);
        }

        var four = Vector256.Min(least.GetLower(), least.GetUpper());
        var two = Vector128.Min(four.GetLower(), four.GetUpper());
        return Math.Max(0, Math.Min(two.ToScalar(), two.GetElement(1)) + (length * length));
    }

    /// <summary>
    /// Replaces each product x·y by |x - y|³ - |x|³ - |y|³ + 3 (|x| + |y|) x·y + linear · x·y + quadratic · (x·y)².
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    public static void Cubic(Span<double> products, ReadOnlySpan<double> lengths, double length, double linear, double quadratic)
    {
        var dots = Lanes.Of(products);
        var norms = Lanes.Of(lengths);
        var square = Lanes.All(length * length);
        var cube = Lanes.All(length * length * length);
        var slope = Lanes.All((3 * length) + linear);
        for (var k = 0; k < dots.Length; k++)
        {
            var (dot, norm) = (dots[k], norms[k]);
            var normSquared = norm * norm;
            var gapSquared = Lanes.AtLeast(Lanes.Fma(dot, Lanes.All(-2), normSquared + square), V.Zero);
            var radial = Lanes.Fma(gapSquared, Vector512.Sqrt(gapSquared), -Lanes.Fma(normSquared, norm, cube));
            dots[k] = Lanes.Fma(dot, Lanes.Fma(dot, Lanes.All(quadratic), Lanes.Fma(norm, Lanes.All(3), slope)), radial);
        }
    }

    /// <summary>Adds the weight where a label is not zero, and twice the weight where it is the given one.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void AddMatches(Span<double> products, double weight, ReadOnlySpan<double> labels, double label)
    {
        var dots = Lanes.Of(products);
        var others = Lanes.Of(labels);
        var step = Lanes.All(weight);
        for (var k = 0; k < dots.Length; k++)
        {
            var matches = step & Vector512.Equals(others[k], Lanes.All(label));
            dots[k] += Vector512.AndNot(step, Vector512.Equals(others[k], V.Zero)) + matches;
        }
    }

    /// <summary>Writes asinh(factor · value), and the logarithm of asinh's slope there.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void Asinh(ReadOnlySpan<double> values, double factor, Span<double> results, Span<double> logSlopes)
    {
        var source = Lanes.Of(values);
        for (var k = 0; k < source.Length; k++)
        {
            var u = source[k] * factor;
            var root = Vector512.Sqrt(Lanes.Fma(u, u, V.One));
            Lanes.Of(results)[k] = Vector512.CopySign(Elementary.Log(Vector512.Abs(u) + root), u);
            Lanes.Of(logSlopes)[k] = -Elementary.Log(root);
        }
    }
}
