using Islands.Core.Numerics;

namespace Islands.Core.Contracts;

/// <summary>Tells points in the user's units apart. A report marks a failed one in the hash's lowest bit.</summary>
internal static class PointHash
{
    public static ulong Of(ReadOnlySpan<double> x) => Point(Hash.Chain(0, x));

    public static ulong Mark(ReadOnlySpan<double> x, bool isFailed) => Of(x) | (isFailed ? 1UL : 0);

    public static ulong Point(ulong mark) => mark & ~1UL;

    public static bool IsFailed(ulong mark) => (mark & 1) == 1;
}
