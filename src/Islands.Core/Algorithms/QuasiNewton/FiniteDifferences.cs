using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.QuasiNewton;

/// <summary>
/// A gradient in widths of the box, from one probe along each continuous coordinate or, when central, from two. Probes stay in
/// the box, and come in batches of limited size, so that thousands of variables need no square matrix.
/// </summary>
internal sealed class FiniteDifferences(SearchSpace space)
{
    // The constants are our choices.
    private const double CoarsestStep = 1e-3;
    private const double LeastStepInResolutions = 100;
    private const double JumpInSteps = 1e5;

    // The factors by which a step may change from one gradient to the next.
    private const double LeastStepChange = 0.1;
    private const double MostStepChange = 10;

    // The second difference, as a share of the value, that a step aims at: well above rounding, and then only just.
    private const double SafeSecondDifference = 1e-9;
    private const double FineSecondDifference = 1e-12;

    private readonly int[] _axes = [.. Enumerable.Range(0, space.Dimension).Except(space.Integers)];
    private readonly Block _gradient = new(1, space.Dimension);
    private readonly double[] _steps = new double[space.Dimension];
    private double _secondDifference;
    private int _done;

    public bool HasAxes => _axes.Length > 0;

    public bool IsCentral => _secondDifference > 0;

    /// <summary>The longest step, as a share of the box's width.</summary>
    public double Step { get; private set; }

    public bool IsUnderWay => _done > 0;

    public Span<double> Gradient => _gradient[0];

    private int ProbesPerAxis => IsCentral ? 2 : 1;

    /// <summary>A coordinate's inverse curvature beside the others', judged by how far its step had to shrink.</summary>
    public double InverseCurvatureOf(int j) => _steps[j] / Step * (_steps[j] / Step);

    /// <summary>A random move that is long beside the probes, but changes the value by only a small share.</summary>
    public void DrawJump(Span<double> jump, RandomStream random)
    {
        jump.Clear();
        foreach (var j in _axes)
        {
            jump[j] = Math.Min(JumpInSteps * _steps[j], CoarsestStep) * space.Box.Width[j] * random.NextNormal();
        }
    }

    public void Reset(double step)
    {
        Step = step;
        _secondDifference = 0;
        Array.Fill(_steps, step);
    }

    /// <summary>Moves on to two probes, or to shorter steps. Returns false if the gradient is as good as it gets.</summary>
    public bool TryRefine()
    {
        if (_secondDifference == FineSecondDifference)
        {
            return false;
        }

        for (var j = 0; j < _steps.Length && IsCentral; j++)
        {
            _steps[j] *= Math.Sqrt(FineSecondDifference / SafeSecondDifference);
        }

        _secondDifference = IsCentral ? FineSecondDifference : SafeSecondDifference;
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
        _secondDifference = FineSecondDifference;
        return true;
    }

    public void Ask(Population batch, ReadOnlySpan<double> point)
    {
        var axes = Math.Min(_axes.Length - _done, Multistart.ProbesPerBatch(space) / ProbesPerAxis);
        batch.Resize(axes * ProbesPerAxis);
        for (var i = 0; i < batch.Count; i++)
        {
            var j = _axes[_done + (i / ProbesPerAxis)];
            var leastStep = LeastStepInResolutions * Resolution.At(point[j], space.Box.Width[j]);
            var step = Math.Max(_steps[j] * space.Box.Width[j], leastStep);
            step = Fits(point[j] + step, j) ? step : -step;
            if (i % ProbesPerAxis == 1)
            {
                // The second probe goes the other way or, at a bound, twice as far.
                step = Fits(point[j] - step, j) ? -step : 2 * step;
            }

            point.CopyTo(batch[i]);
            var moved = point[j] + step;
            batch[i][j] = space.Limits is { } limits ? Math.Clamp(moved, limits.Lower[j], limits.Upper[j]) : moved;
        }
    }

    public void Tell(Population batch, ReadOnlySpan<double> point, Score score)
    {
        for (var i = 0; i < batch.Count; i += ProbesPerAxis)
        {
            var j = _axes[_done++];
            var (step, slope) = Secant(batch, i, j, point[j], score);
            if (IsCentral)
            {
                var (otherStep, otherSlope) = Secant(batch, i + 1, j, point[j], score);
                var secondDifference = Math.Abs((slope - otherSlope) / (step - otherStep)) * step * step;
                var factor = Math.Sqrt(_secondDifference * Math.Abs(score.Level()) / secondDifference);
                var change = factor < MostStepChange ? Math.Max(factor, LeastStepChange) : MostStepChange;
                _steps[j] = Step >= CoarsestStep ? Step : Math.Min(Step, Math.Abs(step) * change);
                slope = CombineSecants(step, slope, otherStep, otherSlope);
            }

            Gradient[j] = double.IsFinite(slope) ? slope : 0;
        }

        _done %= _axes.Length;
    }

    public void Persist(StateCodec state)
    {
        state.Sync(ref _secondDifference);
        Step = state.Synced(Step);
        state.SyncIndex(ref _done, _axes.Length);
        state.Sync(_steps.AsSpan());
        _gradient.Persist(state, 1);
    }

    /// <summary>The slope at the point of the parabola through both probes, or that of the one probe that worked.</summary>
    private static double CombineSecants(double step, double slope, double otherStep, double otherSlope)
    {
        if (!double.IsFinite(slope))
        {
            return otherSlope;
        }

        return double.IsFinite(otherSlope) ? ((slope * otherStep) - (otherSlope * step)) / (otherStep - step) : slope;
    }

    private bool Fits(double x, int j) => space.Limits is not { } limits || (x >= limits.Lower[j] && x <= limits.Upper[j]);

    private (double Step, double Slope) Secant(Population batch, int row, int j, double from, Score score)
    {
        var step = (batch[row][j] - from) / space.Box.Width[j];
        var rise = score.IsFeasible ? batch.Scores[row].Value - score.Value : batch.Scores[row].Violation - score.Violation;
        return (step, rise / step);
    }
}
