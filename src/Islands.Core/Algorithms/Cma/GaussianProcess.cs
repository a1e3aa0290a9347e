using Islands.Core.Numerics;
using Islands.Core.State;

namespace Islands.Core.Algorithms.Cma;

/// <summary>
/// Regression of several outputs on the same points, whose usual length must be about 1. The prior is a quadratic plus a smooth
/// remainder plus noise, so one factorisation serves all outputs, with fewer points than a quadratic has terms or with more.
/// How much each part counts, and how each output is transformed, is chosen by likelihood.
/// </summary>
internal sealed class GaussianProcess
{
    // The constants are our choices, tuned on BBOB instances 1 to 5.
    private const double BowlOverQuadratic = 10;
    private const double RelativeJitter = 1e-13;

    /// <summary>An output's transforms to choose from: the power, and the unit as a share of its usual size.</summary>
    private static readonly (double Power, double Unit)[] Shapes = [(1, 1), (0, 1), (0, 0.1), (0.5, 0.1), (2, 1)];

    private readonly bool _hasRemainder;
    private readonly Block _values;
    private readonly Block _weights;
    private readonly Block _scratch;
    private readonly Block _point;
    private readonly PowerTransform[] _transforms;
    private Block _root;
    private Block _trialRoot;
    private Hyperparameters _hyperparameters = Hyperparameters.First;

    /// <param name="dimension">Of the points.</param>
    /// <param name="capacity">The most points.</param>
    /// <param name="outputs">The first is an objective, and the others are constraints, whose sign is kept.</param>
    /// <param name="hasRemainder">False for a plain quadratic through untransformed values.</param>
    public GaussianProcess(int dimension, int capacity, int outputs, bool hasRemainder)
    {
        _hasRemainder = hasRemainder;
        Points = new PointColumns(dimension, capacity);
        _values = new Block(outputs, capacity);
        _weights = new Block(outputs, capacity);
        _scratch = new Block(1, capacity);
        _point = new Block(1, dimension);
        _transforms = new PowerTransform[outputs];

        // Rows that lie an odd number of cache lines apart do not crowd each other out of the cache.
        _root = new Block(Lanes.Pad(capacity), Lanes.Pad(capacity) | Lanes.Width);
        _trialRoot = new Block(_root.Capacity, _root.Columns);
    }

    public PointColumns Points { get; }

    private Span<double> Scratch => _scratch[0][..Points.PaddedCount];

    private CovarianceFunction Covariance => CovarianceFor(_hyperparameters);

    /// <summary>An output's finite values at the points, to be filled before a fit.</summary>
    public Span<double> ValuesOf(int output) => _values[output][..Points.Count];

    /// <summary>Brings a true value to the scale of the predictions.</summary>
    public double Transform(int output, double value) => _transforms[output].Apply(value);

    /// <summary>Fits the values, after that many attempts at better hyperparameters. Returns false if it cannot.</summary>
    public bool TryFit(int attempts, RandomStream random)
    {
        while (!TryFactorise(_hyperparameters, _root))
        {
            if (!_hyperparameters.TryRaiseNoise(out _hyperparameters))
            {
                return false;
            }
        }

        for (var output = 0; output < _transforms.Length; output++)
        {
            ChooseTransform(output);
        }

        var deviance = attempts > 0 ? Deviance(_root) : 0;
        for (var attempt = 0; attempt < attempts; attempt++)
        {
            var trial = _hyperparameters.Vary(random);
            if (TryFactorise(trial, _trialRoot) && Deviance(_trialRoot) is var lower && lower < deviance)
            {
                (_root, _trialRoot) = (_trialRoot, _root);
                _hyperparameters = trial;
                deviance = lower;
            }
        }

        var isFinite = true;
        for (var output = 0; output < _transforms.Length; output++)
        {
            Misfit(_root, output, _transforms[output]);
            BlockCholesky.SolveBackward(_root, Scratch);
            Scratch.CopyTo(_weights[output]);
            isFinite &= double.IsFinite(Rows.Dot(Scratch, Scratch));
        }

        return isFinite;
    }

    /// <summary>Predicts each transformed output.</summary>
    public void Predict(ReadOnlySpan<double> point, Span<double> outputs)
    {
        Points.Multiply(point, 0, Scratch);
        Covariance.Apply(Scratch, Rows.Dot(point, point), Points.Squares);
        for (var output = 0; output < _transforms.Length; output++)
        {
            outputs[output] = Rows.Dot(Scratch, _weights[output]);
        }
    }

    /// <summary>Predicts the transformed objective and its gradient.</summary>
    public double Differentiate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        Points.Multiply(point, 0, Scratch);
        var value = Covariance.Differentiate(Scratch, Rows.Dot(point, point), Points.Squares, _weights[0], out var factor);
        Points.Combine(Scratch, gradient);
        Rows.AddScaled(gradient, factor, point);
        return value;
    }

    public void Persist(StateCodec state)
    {
        Points.Persist(state);
        state.Sync(ref _hyperparameters);
        state.Sync(_transforms.AsSpan());
        for (var output = 0; output < _transforms.Length; output++)
        {
            state.Sync(_weights[output][..Points.PaddedCount]);
        }
    }

    private CovarianceFunction CovarianceFor(Hyperparameters h) =>
        new(1 + (BowlOverQuadratic * h.Quadratic), h.Quadratic, _hasRemainder ? 1 : 0, h.Length);

    private bool TryFactorise(Hyperparameters h, Block root)
    {
        var covariance = CovarianceFor(h);
        var squares = Points.Squares;
        for (var i = 0; i < Points.PaddedCount; i++)
        {
            var from = i & -Lanes.Width;
            var row = root[i][..Points.PaddedCount];
            if (i >= Points.Count)
            {
                row[from..].Clear();
                row[i] = 1;
                continue;
            }

            Points.Get(i, _point[0]);
            Points.Multiply(_point[0], from, row[from..]);
            covariance.Apply(row[from..], squares[i], squares[from..]);
            row[Points.Count..].Clear();

            // What a quadratic leaves out grows with the cube of the distance, so far points count as noisier.
            row[i] += (RelativeJitter * row[i]) + h.Noise + (h.FarNoise * squares[i] * squares[i] * squares[i]);
        }

        return BlockCholesky.TryFactorise(root, Points.PaddedCount);
    }

    private void ChooseTransform(int output)
    {
        var (origin, size) = LocationAndSize(output);
        var least = double.PositiveInfinity;
        _transforms[output] = new PowerTransform(origin, size, 1);
        foreach (var (power, unit) in Shapes.AsSpan(0, _hasRemainder ? Shapes.Length : 0))
        {
            var transform = new PowerTransform(origin, unit * size, power);
            if (Misfit(_root, output, transform) is var misfit && misfit < least)
            {
                least = misfit;
                _transforms[output] = transform;
            }
        }
    }

    /// <summary>An objective is measured from its least value and a constraint from 0, in units of the median distance.</summary>
    private (double Origin, double Size) LocationAndSize(int output)
    {
        var distances = Scratch[..Points.Count];
        ValuesOf(output).CopyTo(distances);
        distances.Sort();
        var origin = output == 0 ? distances[0] : 0;
        foreach (ref var distance in distances)
        {
            distance = Math.Min(Math.Abs(distance - origin), double.MaxValue);
        }

        distances.Sort();
        var size = distances[distances.Length / 2] > 0 ? distances[distances.Length / 2] : distances[^1];
        return (origin, double.IsNormal(size) ? size : 1);
    }

    /// <summary>-2 ln(likelihood) of all outputs, each at its best scale, less a constant.</summary>
    private double Deviance(Block root)
    {
        var logDeterminant = 0.0;
        for (var i = 0; i < Points.Count; i += Lanes.Width)
        {
            var product = 1.0;
            for (var k = i; k < i + Lanes.Width; k++)
            {
                product *= root[k][k];
            }

            logDeterminant += 2 * Elementary.Log(product);
        }

        var deviance = 0.0;
        for (var output = 0; output < _transforms.Length; output++)
        {
            var misfit = Misfit(root, output, _transforms[output]);
            deviance += double.IsFinite(misfit) ? logDeterminant + misfit : 0;
        }

        return deviance;
    }

    /// <summary>The part of the deviance that depends on an output's values. It leaves U⁻ᵀy in the scratch row.</summary>
    private double Misfit(Block root, int output, PowerTransform transform)
    {
        ValuesOf(output).CopyTo(Scratch);
        var logSlopes = transform.Apply(Scratch, Points.Count);
        BlockCholesky.SolveForward(root, Scratch);
        return (Points.Count * Elementary.Log(Rows.Dot(Scratch, Scratch))) - (2 * logSlopes);
    }
}
