using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Islands.Core.State;

namespace Islands.Core.Numerics;

/// <summary>
/// Rows of doubles in one flat array. A row is padded to whole vectors and starts on a cache line. The padding is zero, and
/// whoever writes a row keeps it so.
/// </summary>
internal sealed class Block
{
    private double[] _data = [];
    private int _origin;

    public Block(int rows, int columns)
    {
        Columns = columns;
        Stride = Lanes.Pad(columns);
        Reserve(rows);
    }

    public int Capacity { get; private set; }

    public int Columns { get; }

    public int Stride { get; }

    /// <summary>A row with its padding.</summary>
    public Span<double> this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _data.AsSpan(_origin + (row * Stride), Stride);
    }

    /// <summary>A row without its padding.</summary>
    public Span<double> Values(int row) => _data.AsSpan(_origin + (row * Stride), Columns);

    /// <summary>Consecutive padded rows as one span.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Slice(int first, int count) => _data.AsSpan(_origin + (first * Stride), count * Stride);

    /// <summary>Makes room for that many rows, keeping the present ones.</summary>
    public void Reserve(int rows)
    {
        if (rows <= Capacity)
        {
            return;
        }

        var capacity = Math.Max(rows, Capacity + (Capacity / 2));
        var data = GC.AllocateArray<double>(checked((capacity * Stride) + Lanes.Width), pinned: true);
        var origin = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(data, 0) & 63) / sizeof(double);
        Slice(0, Capacity).CopyTo(data.AsSpan(origin));
        _data = data;
        _origin = origin;
        Capacity = capacity;
    }

    public void Persist(StateCodec state, int rows)
    {
        state.Expect(rows, Columns * sizeof(double));
        Reserve(rows);
        for (var i = 0; i < rows; i++)
        {
            state.Sync(Values(i));
        }
    }
}
