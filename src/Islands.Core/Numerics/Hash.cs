using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Islands.Core.Numerics;

/// <summary>Cheap hashes for digests and derived seeds.</summary>
internal static class Hash
{
    /// <summary>Folds a word into a hash, with the finaliser of SplitMix64 (Steele, Lea and Flood, 2014).</summary>
    public static ulong Chain(ulong hash, ulong word)
    {
        var z = (hash * 0x9E3779B97F4A7C15) + word + 0x632BE59BD9B4E019;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    public static ulong Chain(ulong hash, ReadOnlySpan<double> values) =>
        Chain(hash, XxHash3.HashToUInt64(MemoryMarshal.AsBytes(values)));

    /// <summary>For the values of every evaluation: it notices any change of one value, and costs less.</summary>
    [MethodImpl(Kernel.Hot)]
    public static ulong ChainQuickly(ulong hash, ReadOnlySpan<double> values)
    {
        var rows = Lanes.Of(values);
        if (rows.Length < Lanes.Width)
        {
            return Chain(hash, values);
        }

        var lanes = Vector512<ulong>.Zero;
        foreach (var row in rows)
        {
            lanes = ((lanes << 7) | (lanes >>> 57)) + row.AsUInt64();
        }

        var folded = lanes.AsDouble();
        hash = Chain(hash, MemoryMarshal.Cast<Vector512<double>, double>(new ReadOnlySpan<Vector512<double>>(in folded)));
        return Chain(hash, values[(rows.Length * Lanes.Width)..]);
    }

    public static ulong Derive(long seed, params ReadOnlySpan<long> key)
    {
        var hash = Chain(0, (ulong)seed);
        foreach (var part in key)
        {
            hash = Chain(hash, (ulong)part);
        }

        return hash;
    }
}
