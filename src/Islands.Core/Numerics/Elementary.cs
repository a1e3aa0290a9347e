using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static Islands.Core.Numerics.Lanes;
using V = System.Runtime.Intrinsics.Vector512<double>;

namespace Islands.Core.Numerics;

/// <summary>
/// Elementary functions built from correctly rounded operations alone. Those of <see cref="Math"/> come from the machine's C
/// library, and differ between machines in the last bit. A scalar form gives the same bits as its vector form.
/// </summary>
internal static class Elementary
{
    private const double Ln2High = 0.6931471803691238;
    private const double Ln2Low = 1.9082149292705877e-10;

    // Adding 1.5 · 2^52 rounds to a whole number, and leaves that number in the low bits.
    private const double RoundingShift = 6755399441055744.0;

    [MethodImpl(Kernel.Hot)]
    public static double Exp(double x) => Exp(All(x)).ToScalar();

    [MethodImpl(Kernel.Hot)]
    public static double Log(double x) => Log(All(x)).ToScalar();

    [MethodImpl(Kernel.Hot)]
    public static double Sin(double x) => Sin(All(x)).ToScalar();

    [MethodImpl(Kernel.Hot)]
    public static double Cos(double x) => Cos(All(x)).ToScalar();

    [MethodImpl(Kernel.Hot)]
    public static double Pow(double x, double y) => Pow(All(x), All(y)).ToScalar();

    [MethodImpl(Kernel.Apart)]
    public static V Exp(V x)
    {
        x = Vector512.ConditionalSelect(Vector512.GreaterThan(x, All(710)), All(710), x);

        // A result that would be subnormal is 0, and is not worked out.
        var isTiny = Vector512.LessThan(x, All(-708.39));
        x = Vector512.AndNot(x, isTiny);
        var shifted = Fma(x, All(1.4426950408889634), All(RoundingShift));
        var k = shifted - All(RoundingShift);
        var r = Fma(k, All(-Ln2Low), Fma(k, All(-Ln2High), x));
        var p = Fma(r, All(1.0 / 6227020800), All(1.0 / 479001600));
        p = Fma(Fma(Fma(p, r, All(1.0 / 39916800)), r, All(1.0 / 3628800)), r, All(1.0 / 362880));
        p = Fma(Fma(Fma(p, r, All(1.0 / 40320)), r, All(1.0 / 5040)), r, All(1.0 / 720));
        p = Fma(Fma(Fma(p, r, All(1.0 / 120)), r, All(1.0 / 24)), r, All(1.0 / 6));
        p = Fma(Fma(Fma(p, r, All(0.5)), r, V.One), r, V.One);

        // 2^k in two factors, so that an overflow comes out of the multiplication.
        var biased = (shifted.AsUInt64() - All(RoundingShift).AsUInt64()) + Vector512.Create(2046UL);
        var half = biased >>> 1;
        return Vector512.AndNot(p * (half << 52).AsDouble() * ((biased - half) << 52).AsDouble(), isTiny);
    }

    [MethodImpl(Kernel.Apart)]
    public static V Log(V x)
    {
        var tiny = Vector512.LessThan(x, All(2.2250738585072014e-308));
        var result = LogOfNormal(Vector512.ConditionalSelect(tiny, x * 18014398509481984.0, x), tiny & All(-54));
        result = Vector512.ConditionalSelect(Vector512.Equals(x, All(double.PositiveInfinity)), x, result);
        result = Vector512.ConditionalSelect(Vector512.Equals(x, V.Zero), All(double.NegativeInfinity), result);
        return Vector512.ConditionalSelect(Vector512.GreaterThanOrEqual(x, V.Zero), result, All(double.NaN));
    }

    /// <summary>ln(x · 2^scale) for positive, finite x that is not subnormal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V LogOfNormal(V x, V scale)
    {
        // x = m · 2^k with m between sqrt(1/2) and sqrt(2); then ln m = 2 atanh((m - 1) / (m + 1)).
        var moved = x.AsUInt64() + Vector512.Create(0x3FF0000000000000UL - 0x3FE6A09E667F3BCDUL);
        var k = ((moved >>> 52) | All(RoundingShift).AsUInt64()).AsDouble() - All(RoundingShift + 1023) + scale;
        var f = ((moved & Vector512.Create(0x000FFFFFFFFFFFFFUL)) + Vector512.Create(0x3FE6A09E667F3BCDUL)).AsDouble() - V.One;
        var s = f / (f + All(2));
        var z = s * s;
        var p = Fma(Fma(Fma(z, All(2.0 / 21), All(2.0 / 19)), z, All(2.0 / 17)), z, All(2.0 / 15));
        p = Fma(Fma(Fma(p, z, All(2.0 / 13)), z, All(2.0 / 11)), z, All(2.0 / 9));
        p = Fma(Fma(Fma(p, z, All(2.0 / 7)), z, All(2.0 / 5)), z, All(2.0 / 3));
        return Fma(k, All(Ln2High), Fma(s, Fma(p, z, -f), k * Ln2Low) + f);
    }

    /// <summary>x^y, with a relative error of about |y ln x| units in the last place.</summary>
    [MethodImpl(Kernel.Apart)]
    public static V Pow(V x, V y)
    {
        var size = Vector512.Abs(x);
        var result = Exp(y * Log(size));
        var whole = Vector512.Equals(Vector512.Floor(y), y);
        var odd = Vector512.AndNot(whole, Vector512.Equals(Vector512.Floor(y * 0.5), y * 0.5));
        var one = Vector512.Equals(y, V.Zero) | Vector512.Equals(size, V.One);
        result = Vector512.ConditionalSelect(one, V.One, result) | (odd & x & All(-0.0));
        return Vector512.ConditionalSelect(Vector512.AndNot(Vector512.LessThan(x, V.Zero), whole), All(double.NaN), result);
    }

    [MethodImpl(Kernel.Apart)]
    public static V Sin(V x) => SinCos(x).Sin;

    [MethodImpl(Kernel.Apart)]
    public static V Cos(V x) => SinCos(x).Cos;

    /// <summary>Accurate for |x| up to about 1e15; beyond that, neighbouring doubles are a radian apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (V Sin, V Cos) SinCos(V x)
    {
        var shifted = Fma(x, All(0.6366197723675814), All(RoundingShift));
        var k = shifted - All(RoundingShift);
        var r = Fma(k, All(-6.123233995736766e-17), Fma(k, All(-1.5707963267948966), x));
        r = Fma(k, All(1.4973849048591698e-33), r);
        return InQuadrant(Vector512.AndNot(r, Vector512.GreaterThan(Vector512.Abs(r), V.One)), shifted);
    }

    /// <summary>Sine and cosine of 2π · turns. The reduction is exact.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (V Sin, V Cos) SinCosOfTurns(V turns)
    {
        var quarters = (turns - Vector512.Round(turns)) * 4;
        var shifted = quarters + All(RoundingShift);
        return InQuadrant((quarters - (shifted - All(RoundingShift))) * (Math.PI / 2), shifted);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (V Sin, V Cos) InQuadrant(V r, V shiftedQuadrant)
    {
        var z = r * r;
        var s = Fma(Fma(z, All(1.0 / 355687428096000), All(-1.0 / 1307674368000)), z, All(1.0 / 6227020800));
        s = Fma(Fma(Fma(s, z, All(-1.0 / 39916800)), z, All(1.0 / 362880)), z, All(-1.0 / 5040));
        s = Fma(Fma(Fma(s, z, All(1.0 / 120)), z, All(-1.0 / 6)), z * r, r);
        var c = Fma(Fma(z, All(1.0 / 20922789888000), All(-1.0 / 87178291200)), z, All(1.0 / 479001600));
        c = Fma(Fma(Fma(c, z, All(-1.0 / 3628800)), z, All(1.0 / 40320)), z, All(-1.0 / 720));
        c = Fma(Fma(Fma(c, z, All(1.0 / 24)), z, All(-0.5)), z, V.One);

        var quadrant = shiftedQuadrant.AsUInt64();
        var even = Vector512.Equals(quadrant & Vector512<ulong>.One, Vector512<ulong>.Zero).AsDouble();
        var sineSign = (quadrant << 62).AsDouble() & All(-0.0);
        var cosineSign = ((quadrant + Vector512<ulong>.One) << 62).AsDouble() & All(-0.0);
        return (Vector512.ConditionalSelect(even, s, c) ^ sineSign, Vector512.ConditionalSelect(even, c, s) ^ cosineSign);
    }
}
