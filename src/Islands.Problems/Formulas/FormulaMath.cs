using System.Runtime.Intrinsics;
using Islands.Core.Numerics;
using static System.Runtime.Intrinsics.Vector512;
using static Islands.Core.Numerics.Lanes;
using V = System.Runtime.Intrinsics.Vector512<double>;

namespace Islands.Problems.Formulas;

/// <summary>
/// The functions that formulas need beyond <see cref="Elementary"/>, built like those from correctly rounded operations alone.
/// No lane's result depends on another lane.
/// </summary>
internal static class FormulaMath
{
    private const double Ln2 = 0.6931471805599453;

    // Beyond this, exp(-x) is lost beside exp(x).
    private const double FarOut = 20;

    /// <summary>Whole powers come from multiplication, so that 10^3 is 1000, and a power of 0.5 is a square root.</summary>
    public static V Power(V x, V y)
    {
        var whole = Vector512.Equals(Floor(y), y) & LessThanOrEqual(Abs(y), All(1024));
        var result = WholePower(x, y & whole);
        return whole.AsInt64() == Vector512<long>.AllBitsSet
            ? result
            : ConditionalSelect(whole, result, ConditionalSelect(Vector512.Equals(y, All(0.5)), Sqrt(x), Elementary.Pow(x, y)));
    }

    public static V Cbrt(V x)
    {
        var root = CopySign(Elementary.Exp(Elementary.Log(Abs(x)) / 3), x);
        return Or(root + (((x / (root * root)) - root) / 3), x);
    }

    public static V Hypot(V x, V y)
    {
        var (large, small) = (Max(Abs(x), Abs(y)), Min(Abs(x), Abs(y)));
        var scale = ConditionalSelect(GreaterThan(large, All(1e150)), All(Math.ScaleB(1, -600)), V.One);
        scale = ConditionalSelect(LessThan(large, All(1e-150)), All(Math.ScaleB(1, 600)), scale);
        (large, small) = (large * scale, small * scale);
        return Sqrt(Fma(large, large, small * small)) / scale;
    }

    public static V Log2(V x) => Logarithm(x, 2, 1.4426950408889634);

    public static V Log10(V x) => Logarithm(x, 10, 0.4342944819032518);

    /// <summary>ln(1 + x). The quotient cancels the rounding of 1 + x (Kahan).</summary>
    public static V Log1P(V x)
    {
        var sum = V.One + x;
        var log = Elementary.Log(sum);
        return ConditionalSelect(Vector512.Equals(sum, V.One), x, Or(log * (x / (sum - V.One)), log));
    }

    /// <summary>exp(x) - 1. The quotient cancels the rounding of exp(x) (Kahan).</summary>
    public static V ExpM1(V x)
    {
        var power = Elementary.Exp(x);
        var near = ConditionalSelect(Vector512.Equals(power, V.One), x, (power - V.One) * (x / Elementary.Log(power)));
        return ConditionalSelect(LessThan(Abs(x), V.One), near, power - V.One);
    }

    public static V Tan(V x)
    {
        var (sine, cosine) = Elementary.SinCos(x);
        return sine / cosine;
    }

    public static V Asin(V x) => Atan2(x, Sqrt((V.One - x) * (V.One + x)));

    public static V Acos(V x) => Atan2(Sqrt((V.One - x) * (V.One + x)), x);

    public static V Atan(V x) => Atan2(x, V.One);

    public static V Atan2(V y, V x)
    {
        var (height, width) = (Abs(y), Abs(x));
        var slope = ConditionalSelect(
            Vector512.Equals(height, width), GreaterThan(height, V.Zero) & V.One, Min(height, width) / Max(height, width));

        // Turning by an eighth of a circle brings the slope within tan(π/8), where Taylor's series is short.
        var turned = GreaterThan(slope, All(0.41421356237309503));
        var t = ConditionalSelect(turned, (slope - V.One) / (slope + V.One), slope);
        var z = -(t * t);
        var series = V.Zero;
        for (var k = 43; k >= 3; k -= 2)
        {
            series = Fma(series, z, All(1.0 / k));
        }

        var angle = Fma(series, z * t, t) + (turned & All(Math.PI / 4));
        angle = ConditionalSelect(GreaterThan(height, width), All(Math.PI / 2) - angle, angle);
        return CopySign(ConditionalSelect(IsNegative(x), All(Math.PI) - angle, angle), y);
    }

    public static V Sinh(V x)
    {
        var t = ExpM1(Abs(x));
        return CopySign(ConditionalSelect(GreaterThan(Abs(x), All(FarOut)), HalfExp(Abs(x)), (t + (t / (t + V.One))) * 0.5), x);
    }

    public static V Cosh(V x)
    {
        var power = Elementary.Exp(Abs(x));
        return ConditionalSelect(GreaterThan(Abs(x), All(FarOut)), HalfExp(Abs(x)), (power + (V.One / power)) * 0.5);
    }

    public static V Tanh(V x)
    {
        var t = ExpM1(Min(Abs(x), All(FarOut)) * 2);
        return CopySign(t / (t + All(2)), x);
    }

    public static V Asinh(V x)
    {
        var size = Abs(x);
        var near = Log1P(size + (size * size / (V.One + Sqrt(Fma(size, size, V.One)))));
        return CopySign(ConditionalSelect(GreaterThan(size, All(1e9)), Elementary.Log(size) + All(Ln2), near), x);
    }

    public static V Acosh(V x)
    {
        var near = Log1P(x - V.One + (Sqrt(x - V.One) * Sqrt(x + V.One)));
        return ConditionalSelect(GreaterThan(x, All(1e9)), Elementary.Log(x) + All(Ln2), near);
    }

    public static V Atanh(V x) => CopySign(Log1P(Abs(x) * 2 / (V.One - Abs(x))) * 0.5, x);

    /// <summary>Halves go away from zero.</summary>
    public static V Round(V x) => Truncate(x + CopySign(All(0.49999999999999994), x));

    public static V Sign(V x) => ConditionalSelect(GreaterThan(Abs(x), V.Zero), CopySign(V.One, x), x);

    /// <summary>The remainder with the sign of the divisor.</summary>
    public static V Mod(V x, V y)
    {
        var quotient = Floor(x / y);
        var rest = Fma(-quotient, y, x);
        return ConditionalSelect(LessThan(rest * Sign(y), V.Zero), Fma(V.One - quotient, y, x), rest);
    }

    /// <summary>A comparison's mask as 1 or 0, and NaN if either side is NaN, so that a failure is not hidden.</summary>
    public static V Truth(V mask, V left, V right) =>
        ConditionalSelect(IsNaN(left) | IsNaN(right), All(double.NaN), mask & V.One);

    /// <summary>The value where the condition is not 0, and no bits where it is.</summary>
    public static V When(V condition, V value) => AndNot(value, Vector512.Equals(condition, V.Zero)) | IsNaN(condition);

    public static V Unless(V condition, V value) => value & Vector512.Equals(condition, V.Zero);

    private static V WholePower(V x, V y)
    {
        var result = V.One;
        for (var left = Abs(y); GreaterThanAny(left, V.Zero); x = Underflow.Multiply(x, x))
        {
            var half = Floor(left * 0.5);
            result = ConditionalSelect(Vector512.Equals(half + half, left), result, Underflow.Multiply(result, x));
            left = half;
        }

        return LessThanAny(y, V.Zero) ? ConditionalSelect(LessThan(y, V.Zero), V.One / result, result) : result;
    }

    /// <summary>Exact at whole powers of the base, so that floor(log10(1000)) is 3.</summary>
    private static V Logarithm(V x, double radix, double inverseOfItsLog)
    {
        var log = Elementary.Log(x) * inverseOfItsLog;
        var whole = Vector512.Round(log);
        var close = LessThan(Abs(log - whole), All(1e-12));
        return ConditionalSelect(close & Vector512.Equals(WholePower(All(radix), whole & close), x), whole, log);
    }

    /// <summary>exp(x) / 2, also where exp(x) alone would overflow.</summary>
    private static V HalfExp(V x)
    {
        var root = Elementary.Exp(x * 0.5);
        return root * 0.5 * root;
    }

    private static V Or(V value, V whereNaN) => ConditionalSelect(IsNaN(value), whereNaN, value);
}
