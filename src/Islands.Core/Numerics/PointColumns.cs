using System.Runtime.CompilerServices;
using Islands.Core.State;
using V = System.Runtime.Intrinsics.Vector512<double>;

namespace Islands.Core.Numerics;

/// <summary>Points stored coordinate by coordinate, so that one point's products with all of them come in vectors.</summary>
internal sealed class PointColumns(int dimension, int capacity)
{
    // The last row holds each point's squared length.
    private readonly Block _columns = new(dimension + 1, capacity);

    public int Count { get; private set; }

    /// <summary>The count in whole vectors. The points that make it up lie at 0.</summary>
    public int PaddedCount => Lanes.Pad(Count);

    public ReadOnlySpan<double> Squares => _columns[dimension][..PaddedCount];

    public void Resize(int count)
    {
        Count = count;
        for (var j = 0; j <= dimension; j++)
        {
            _columns[j][count..PaddedCount].Clear();
        }
    }

    public void Set(int index, ReadOnlySpan<double> point)
    {
        for (var j = 0; j < dimension; j++)
        {
            _columns[j][index] = point[j];
        }

        _columns[dimension][index] = Rows.Dot(point, point);
    }

    public void Get(int index, Span<double> point)
    {
        for (var j = 0; j < dimension; j++)
        {
            point[j] = _columns[j][index];
        }
    }

    /// <summary>Fills whole vectors with the products of a point with those from <paramref name="first"/> on.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Multiply(ReadOnlySpan<double> point, int first, Span<double> products)
    {
        var all = Lanes.Of(_columns.Slice(0, dimension)[first..]);
        var stride = _columns.Stride / Lanes.Width;
        var sums = Lanes.Of(products);
        for (var v = 0; v < sums.Length; v += 2)
        {
            var next = Math.Min(v + 1, sums.Length - 1);
            V a = V.Zero, b = V.Zero;
            var at = 0;
            foreach (var coordinate in point[..dimension])
            {
                var factor = Lanes.All(coordinate);
                a = Lanes.Fma(factor, all[at + v], a);
                b = Lanes.Fma(factor, all[at + next], b);
                at += stride;
            }

            sums[v] = a;
            sums[next] = b;
        }
    }

    /// <summary>sum = Σ weight · point, with <see cref="PaddedCount"/> weights.</summary>
    public void Combine(ReadOnlySpan<double> weights, Span<double> sum)
    {
        for (var j = 0; j < dimension; j++)
        {
            sum[j] = Rows.Dot(weights, _columns[j]);
        }
    }

    public void Persist(StateCodec state)
    {
        var count = Count;
        state.SyncIndex(ref count, capacity);
        Resize(count);
        for (var j = 0; j <= dimension; j++)
        {
            state.Sync(_columns[j][..count]);
        }
    }
}
