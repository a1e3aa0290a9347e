using Islands.Core.Numerics;

namespace Islands.Core.Algorithms.Cma;

/// <summary>Finds a model's minimum within a ball around 0, by BFGS on its exact gradient.</summary>
internal sealed class ModelDescent(int dimension)
{
    // The constants are our choices.
    private const int BaseSteps = 20;
    private const int MostBacktracks = 8;
    private const double Backtracking = 0.25;
    private const double FirstStepInRadii = 0.1;
    private const double LeastStepInRadii = 1e-6;

    private readonly Block _inverseHessian = new(dimension, dimension);
    private readonly Block _rows = new(5, dimension);

    private Span<double> Gradient => _rows[0];

    private Span<double> Step => _rows[1];

    private Span<double> Trial => _rows[2];

    private Span<double> TrialGradient => _rows[3];

    private Span<double> Image => _rows[4];

    public void Descend(GaussianProcess model, Span<double> point, double radius)
    {
        _rows.Slice(0, _rows.Capacity).Clear();
        var value = model.Differentiate(point, Gradient);
        Reset(FirstStepInRadii * radius / Math.Sqrt(Rows.Dot(Gradient, Gradient)));
        for (var steps = 0; steps < BaseSteps + dimension && TryStep(model, point, radius, ref value); steps++)
        {
            Rows.Difference(Step, Trial, point);
            Rows.Difference(Gradient, TrialGradient, Gradient);
            Learn(Step, Gradient, isFirst: steps == 0);
            Trial.CopyTo(point);
            TrialGradient.CopyTo(Gradient);
            if (Math.Sqrt(Rows.Dot(Step, Step)) < LeastStepInRadii * radius)
            {
                return;
            }
        }
    }

    private bool TryStep(GaussianProcess model, ReadOnlySpan<double> point, double radius, ref double value)
    {
        Multiply(Gradient, Step);
        var length = 1.0;
        for (var trial = 0; trial < MostBacktracks; trial++, length *= Backtracking)
        {
            point.CopyTo(Trial);
            Rows.AddScaled(Trial, -length, Step);
            Rows.Scale(Trial, Math.Min(1, radius / Math.Sqrt(Rows.Dot(Trial, Trial))));
            if (model.Differentiate(Trial, TrialGradient) is var lower && lower < value)
            {
                value = lower;
                return true;
            }
        }

        return false;
    }

    private void Learn(ReadOnlySpan<double> step, ReadOnlySpan<double> change, bool isFirst)
    {
        var product = Rows.Dot(step, change);
        if (!(product > 0))
        {
            Rows.Scale(_inverseHessian.Slice(0, dimension), 2);
            return;
        }

        if (isFirst)
        {
            Reset(Rows.Dot(step, step) / product);
        }

        Multiply(change, Image);
        var factor = (1 + (Rows.Dot(change, Image) / product)) / product;
        for (var j = 0; j < dimension; j++)
        {
            Rows.AddScaled(_inverseHessian[j], (factor * step[j]) - (Image[j] / product), step);
            Rows.AddScaled(_inverseHessian[j], -step[j] / product, Image);
        }
    }

    private void Multiply(ReadOnlySpan<double> vector, Span<double> product)
    {
        for (var j = 0; j < dimension; j++)
        {
            product[j] = Rows.Dot(_inverseHessian[j], vector);
        }
    }

    private void Reset(double scale)
    {
        _inverseHessian.Slice(0, dimension).Clear();
        for (var j = 0; j < dimension; j++)
        {
            _inverseHessian[j][j] = scale;
        }
    }
}
