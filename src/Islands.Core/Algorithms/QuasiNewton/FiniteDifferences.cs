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
    private const double CoarsestStep = 1e-3;

    // The second difference, as a share of the value, that a step aims at: well above rounding, and then only just.
    private const double SafeBend = 1e-9;
    private const double FineBend = 1e-12;

    private readonly int[] _axes = [.. Enumerable.Range(0, space.Dimension).Except(space.Integers)];
    private readonly Block _gradient = new(1, space.Dimension);
    private readonly double[] _steps = new double[space.Dimension];
    private double _bend;
    private int _done;

    public bool HasAxes => _axes.Length > 0;

    public bool IsPrecise => _bend > 0;

    /// <summary>The longest step, as a share of the box's width.</summary>
    public double Step { get; private set; }

    public bool IsUnderWay => _done > 0;

    public Span<double> Gradient => _gradient[0];

    private int ProbesPerAxis => IsPrecise ? 2 : 1;

    /// <summary>How soft a coordinate is beside the others, as far as the steps had to shrink for it.</summary>
    public double SoftnessOf(int j) => _steps[j] / Step * (_steps[j] / Step);

    /// <summary>A random move that is long beside the probes, but changes the value by only a small share.</summary>
    public void DrawNudge(Span<double> nudge, RandomStream random)
    {
        nudge.Clear();
        foreach (var j in _axes)
        {
            nudge[j] = Math.Min(1e5 * _steps[j], CoarsestStep) * space.Box.Width[j] * random.NextNormal();
        }
    }

    public void Reset(double step)
    {
        (Step, _bend) = (step, 0);
        Array.Fill(_steps, step);
    }

    /// <summary>Moves on to two probes, or to shorter steps. Returns false if the gradient is as good as it gets.</summary>
    public bool TrySharpen()
    {
        if (_bend == FineBend)
        {
            return false;
        }

        for (var j = 0; j < _steps.Length && IsPrecise; j++)
        {
            _steps[j] *= Math.Sqrt(FineBend / SafeBend);
        }

        _bend = IsPrecise ? FineBend : SafeBend;
        return true;
    }

    /// <summary>
    /// A program that prints few digits looks flat to a fine step. Returns false if the step is already coarse.
    /// </summary>
    public bool TryCoarsen()
    {
        if (Step >= CoarsestStep)
        {
            return false;
        }

        Reset(CoarsestStep);
        _bend = FineBend;
        return true;
    }

    public void Ask(Population batch, ReadOnlySpan<double> point)
    {
        var axes = Math.Min(_axes.Length - _done, Multistart.ProbesPerBatch(space) / ProbesPerAxis);
        batch.Resize(axes * ProbesPerAxis);
        for (var i = 0; i < batch.Count; i++)
        {
            var j = _axes[_done + (i / ProbesPerAxis)];
            var step = Math.Max(_steps[j] * space.Box.Width[j], 100 * Resolution.At(point[j], space.Box.Width[j]));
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
                var bend = Math.Abs((slope - otherSlope) / (step - otherStep)) * step * step;
                var factor = Math.Sqrt(_bend * Math.Abs(score.Level()) / bend);
                _steps[j] = Step >= CoarsestStep
                    ? Step
                    : Math.Min(Step, Math.Abs(step) * (factor < 10 ? Math.Max(factor, 0.1) : 10));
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
        state.Sync(ref _bend);
        Step = state.Synced(Step);
        state.SyncIndex(ref _done, _axes.Length);
        state.Sync(_steps.AsSpan());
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
