using Islands.Core.Numerics;

namespace Islands.Core.Algorithms.Rbf;

/// <summary>
/// The interpolant of one output. A few huge values would make it swing everywhere, so it is fitted to the output compressed by
/// asinh, as strongly as best explains the points near the centre (the likelihood of Snelson, Rasmussen and Ghahramani, 2004).
/// Predictions stay on that scale, which keeps their order and their sign.
/// </summary>
internal sealed class OutputModel(int capacity)
{
    /// <summary>In medians of the output's size. It keeps squares finite.</summary>
    private const double Largest = 1e100;

    /// <summary>Our choices of the factor inside asinh. The first leaves all but outliers as they are.</summary>
    private static readonly double[] Compressions = [1e-3, 0.4, 2, 10];

    private readonly Block _weights = new(1, capacity);
    private readonly Block _values = new(1, capacity);
    private readonly Block _errors = new(1, capacity);
    private readonly Block _logSlopes = new(1, capacity);
    private double _unit;
    private double _compression;
    private double _atCentre;

    /// <summary>Takes the output at each of the model's points before <see cref="Fit"/>, the farthest point first.</summary>
    public Span<double> Values => _values[0];

    /// <summary>The usual error of a prediction that is one unit of length away from the nearest point.</summary>
    public double Roughness { get; private set; }

    public void Fit(GrowingCholesky root, double centreValue)
    {
        var count = root.Size;
        var values = _values[0][..Lanes.Pad(count)];
        var errors = _errors[0][..values.Length];
        Normalise(values, count);

        // Each entry of L⁻¹y is the scaled error in predicting a point from the farther ones.
        var near = count / 2;
        var judged = Math.Max(1, count - near);
        var least = double.PositiveInfinity;
        var chosen = Compressions[0];
        foreach (var compression in Compressions)
        {
            _compression = compression;
            RadialKernels.Asinh(values, compression, errors, _logSlopes[0]);
            var atCentre = Compress(centreValue);
            foreach (ref var error in errors[..count])
            {
                error -= atCentre;
            }

            root.SolveLower(errors);
            var (squares, logSlopes) = (0.0, 0.0);
            for (var i = near; i < count; i++)
            {
                squares += errors[i] * errors[i];
                logSlopes += _logSlopes[0][i];
            }

            var roughness = Math.Sqrt(squares / judged);
            var surprise = Elementary.Log(roughness / compression) - (logSlopes / judged);
            if (surprise < least || compression == Compressions[0])
            {
                least = surprise;
                chosen = compression;
                _atCentre = atCentre;
                Roughness = roughness;
                errors.CopyTo(_weights[0]);
            }
        }

        _compression = chosen;
        root.SolveUpper(_weights[0]);
    }

    /// <summary>An output on the scale of the predictions.</summary>
    public double Compress(double output)
    {
        var u = _compression * Math.Clamp(output / _unit, -Largest, Largest);
        return Math.CopySign(Elementary.Log(Math.Abs(u) + Math.Sqrt(1 + (u * u))), u);
    }

    /// <param name="kernels">The kernel between the candidate and each of the model's points.</param>
    public double Predict(ReadOnlySpan<double> kernels) => _atCentre + Rows.Dot(kernels, _weights[0]);

    /// <summary>Divides the values by the median of their sizes that are not zero.</summary>
    private void Normalise(Span<double> values, int count)
    {
        var sizes = _errors[0][..count];
        for (var i = 0; i < count; i++)
        {
            sizes[i] = Math.Abs(values[i]);
        }

        _unit = TypicalSize.Of(sizes);
        values[count..].Clear();
        foreach (ref var value in values[..count])
        {
            value = Math.Clamp(value / _unit, -Largest, Largest);
        }
    }
}
