using Islands.Core.Numerics;
using Islands.Core.State;

namespace Islands.Core.Search;

/// <summary>
/// Moves coordinates that have all but reached 0 onto it. A search that converges on 0 would otherwise go on down to where
/// squares underflow, and Intel's processors take some fifty times as long over such arithmetic. A processor's own flush to zero
/// would not give the same bits everywhere.
/// </summary>
internal sealed class ZeroSnap
{
    /// <summary>As a share of the box's width, or of 1 if that is less. Its sixth power is still a normal number.</summary>
    private const double Negligible = 1e-50;

    /// <summary>A search is far slower than this many decades in <see cref="BatchesPerLook"/> batches.</summary>
    private const double NearToNegligible = 1e25;

    /// <summary>While no coordinate is near 0, few batches are looked at, so that a cheap run does not pay for this.</summary>
    private const int BatchesPerLook = 16;

    // For each coordinate: the size below which it is snapped, the size below which it is near, and where it goes.
    private readonly Block _rows;
    private int _batchesUntilLook;

    public ZeroSnap(SearchSpace space)
    {
        _rows = new Block(3, space.Dimension);
        for (var j = 0; j < space.Dimension; j++)
        {
            _rows[0][j] = Negligible * Math.Min(1, space.Box.Width[j]);
            _rows[1][j] = NearToNegligible * _rows[0][j];
        }

        space.Limits?.Clip(_rows[2]);
    }

    public void Apply(Population batch)
    {
        if (--_batchesUntilLook <= 0)
        {
            var isNear = Underflow.Snap(batch.Points.Slice(0, batch.Count), _rows[0], _rows[1], _rows[2]);
            _batchesUntilLook = isNear ? 1 : BatchesPerLook;
        }
    }

    public void Persist(StateCodec state) => state.Sync(ref _batchesUntilLook);
}
