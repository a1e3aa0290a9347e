using System.Runtime.CompilerServices;
using Islands.Core.Numerics;

namespace Islands.Core.Algorithms.Rbf;

/// <summary>
/// Points as offsets from a centre, with a row for each coordinate, so that a candidate is compared with all of them at once. A
/// choice stands for one indicator for each word; their products are worked out from the words, without storing them.
/// </summary>
internal sealed class OffsetColumns(MixedSpace space, int capacity)
{
    /// <summary>The length in the padding, which must never be the nearest point.</summary>
    private const double FarAway = 1e30;

    private readonly Block _offsets = new(space.Dimension, capacity);
    private readonly Block _lengths = new(1, capacity);
    private readonly Block _products = new(1, capacity);
    private int _added;

    public int Count => Math.Min(_added, capacity);

    public ReadOnlySpan<double> Lengths => _lengths[0][..Lanes.Pad(Count)];

    public void Clear()
    {
        _added = 0;
        _lengths[0].Fill(FarAway);
        _offsets.Slice(0, space.Dimension).Clear();
    }

    /// <summary>When there is no room, the oldest point gives way.</summary>
    public void Add(Offset offset)
    {
        var column = _added++ % capacity;
        _lengths[0][column] = offset.Length;
        for (var j = 0; j < space.Dimension; j++)
        {
            _offsets[j][column] = offset.Values[j];
        }
    }

    /// <summary>The offset's scalar product with each point. The row is overwritten by the next call.</summary>
    [MethodImpl(Kernel.Hot)]
    public Span<double> ProductsWith(Offset offset)
    {
        var products = _products[0][..Lanes.Pad(Count)];
        products.Clear();
        var values = offset.Values;
        for (var j = 0; j < values.Length; j++)
        {
            if (values[j] == 0)
            {
                continue;
            }

            if (space.Kinds[j] == CoordinateKind.Choice)
            {
                RadialKernels.AddMatches(products, offset.ChoiceSquared / 2, _offsets[j], values[j]);
            }
            else
            {
                Rows.AddScaled(products, values[j], _offsets[j]);
            }
        }

        return products;
    }

    public double LeastSquaredDistance(Offset offset) =>
        Count == 0 ? double.PositiveInfinity : RadialKernels.LeastSquaredDistance(ProductsWith(offset), Lengths, offset.Length);
}
