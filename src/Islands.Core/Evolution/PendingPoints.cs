using Islands.Core.Numerics;

namespace Islands.Core.Evolution;

/// <summary>Consecutive rows, in the user's units, that an island needs evaluated before it can go on.</summary>
/// <param name="Points">The island's block; it must not be changed.</param>
/// <param name="First">The first row.</param>
/// <param name="Count">The number of rows.</param>
/// <param name="Width">Outputs for each point.</param>
/// <param name="Buffer">Holds the outputs.</param>
/// <param name="Number">The island's evaluations before the first of these.</param>
internal readonly record struct PendingPoints(Block Points, int First, int Count, int Width, double[] Buffer, long Number)
{
    /// <summary>
    /// With <c>parallel</c>, each point's number. Points beyond <see cref="Count"/> may be begun, but the island does not wait
    /// for them: its next request has them again.
    /// </summary>
    public long[]? Numbers { get; init; }

    /// <summary>With <c>parallel</c>, the points without which the island cannot go on.</summary>
    public bool[]? IsAwaited { get; init; }

    /// <summary>The points, with those that are not waited for.</summary>
    public int Offered => Numbers?.Length ?? Count;

    public Span<double> Outputs => Buffer.AsSpan(0, Count * Width);

    public Span<double> X(int index) => Points.Values(First + index);

    public PendingPoints Only(int index) => new(Points, First + index, 1, Width, OutputsOf(index).ToArray(), Number + index);

    public Span<double> OutputsOf(int index) => Buffer.AsSpan(index * Width, Width);
}
