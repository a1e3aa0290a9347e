using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.QuasiNewton;

/// <summary>
/// A gradient in widths of the box, from one probe along each continuous coordinate or, when precise, from two. Probes stay in
/// the box, and come in batches of limited size, so that thousands of variables need no square matrix.
/// </summary>
internal sealed class FiniteDifferences(SearchSpace space)
{
    private const int CoordinatesPerBatch = 500_000;

    private readonly int[] _axes = [.. Enumerable.Range(0, space.Dimension).Except(space.Integers)];
    private readonly Block _gradient = new(1, space.Dimension);
    private int _done;

    public bool HasAxes => _axes.Length > 0;

    public bool IsPrecise { get; set; }

    /// <summary>As a share of the box's width.</summary>
    public double Step { get; set; }

    public bool IsUnderWay => _done > 0;

    public Span<double> Gradient => _gradient[0];

    private int ProbesPerAxis => IsPrecise ? 2 : 1;

    public void Ask(Population batch, ReadOnlySpan<double> point)
    {
        var axes = Math.Min(_axes.Length - _done, Math.Max(1, CoordinatesPerBatch / space.Dimension / ProbesPerAxis));
        batch.Resize(axes * ProbesPerAxis);
        for (var i = 0; i < batch.Count; i++)
        {
            var j = _axes[_done + (i / ProbesPerAxis)];
            var step = Math.Max(Step * space.Box.Width[j], 16 * Resolution.At(point[j], 0));
            step = Fits(point[j] + step, j) ? step : -step;
            point.CopyTo(batch[i]);
            batch[i][j] += i % ProbesPerAxis == 0 ? step : Fits(point[j] - step, j) ? -step : 2 * step;
            batch[i][j] = space.IsBounded ? Math.Clamp(batch[i][j], space.Box.Lower[j], space.Box.Upper[j]) : batch[i][j];
        }
    }

    public void Tell(Population batch, ReadOnlySpan<double> point, Score score)
    {
        for (var i = 0; i < batch.Count; i += ProbesPerAxis)
        {
            var j = _axes[_done++];
            var (step, slope) = Secant(batch, i, j, point[j], score);
            if (IsPrecise)
            {
                // The slope at the point of the parabola through both probes, or that of the one probe that worked.
                var (otherStep, otherSlope) = Secant(batch, i + 1, j, point[j], score);
                slope = !double.IsFinite(slope) ? otherSlope
                    : !double.IsFinite(otherSlope) ? slope
                    : ((slope * otherStep) - (otherSlope * step)) / (otherStep - step);
            }

            Gradient[j] = double.IsFinite(slope) ? slope : 0;
        }

        _done %= _axes.Length;
    }

    public void Persist(StateCodec state)
    {
        IsPrecise = state.Synced(IsPrecise);
        Step = state.Synced(Step);
        state.SyncIndex(ref _done, _axes.Length);
        _gradient.Persist(state, 1);
    }

    private bool Fits(double x, int j) => !space.IsBounded || (x >= space.Box.Lower[j] && x <= space.Box.Upper[j]);

    private (double Step, double Slope) Secant(Population batch, int row, int j, double from, Score score)
    {
        var step = (batch[row][j] - from) / space.Box.Width[j];
        var rise = score.IsFeasible ? batch.Scores[row].Value - score.Value : batch.Scores[row].Violation - score.Violation;
        return (step, rise / step);
    }
}
