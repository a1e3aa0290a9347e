using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Islands.Core.Numerics;

/// <summary>
/// Eight streams of xoshiro256++ (Blackman and Vigna, 2019), one in each lane. A kernel copies it to a local, so that it stays
/// in registers, and writes it back at the end.
/// </summary>
internal struct LaneGenerator
{
    private Vector512<ulong> _a, _b, _c, _d;

    public LaneGenerator(ReadOnlySpan<ulong> words)
    {
        _a = Vector512.Create(words);
        _b = Vector512.Create(words[8..]);
        _c = Vector512.Create(words[16..]);
        _d = Vector512.Create(words[24..]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<ulong> NextBits()
    {
        var sum = _a + _d;
        var result = ((sum << 23) | (sum >>> 41)) + _a;
        var shifted = _b << 17;
        _c ^= _a;
        _d ^= _b;
        _b ^= _c;
        _a ^= _d;
        _c ^= shifted;
        _d = (_d << 45) | (_d >>> 19);
        return result;
    }

    /// <summary>Uniform in [0, 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<double> NextUniform() => Uniform(NextBits());

    /// <summary>The upper 52 bits of each word, as a number in [0, 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Uniform(Vector512<ulong> bits) =>
        ((bits >>> 12) | Vector512<double>.One.AsUInt64()).AsDouble() - Vector512<double>.One;
}
