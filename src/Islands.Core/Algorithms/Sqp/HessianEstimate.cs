using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.Sqp;

/// <summary>
/// The curvature B of the Lagrangian. With residuals it is 2(JᵀJ + δE), after Levenberg (1944) and Marquardt (1963), for as
/// long as that describes the problem. Otherwise it is learnt by Powell's (1978) damped BFGS update.
/// </summary>
internal sealed class HessianEstimate(SearchSpace space)
{
    public const double LeastDamping = 1e-30;
    private const double FirstDamping = 1e-3;
    private const double MostDamping = 1e12;

    /// <summary>This share of its own diagonal keeps a singular JᵀJ positive definite at any damping.</summary>
    private const double RoundingGuard = 1e-13;

    // Our choices, but for Powell's 0.2.
    private const double FirstStepLength = 0.5;
    private const double FirstStepInSizes = 10;
    private const double LeastShrinking = 0.5;
    private const double MostGrowth = 4;
    private const double LeastCurvatureKept = 0.2;
    private const double ShrinkingOfGuess = 0.01;
    private const double SlowGain = 0.2;
    private const double FastestUndamping = 0.1;
    private const int SlowStepsBeforeBfgs = 20;
    private const double MisjudgedCurvature = 2;

    // B, or 2JᵀJ without the damping.
    private readonly Block _matrix = new(space.Dimension, space.Dimension);
    private readonly double[] _product = new double[Lanes.Pad(space.Dimension)];
    private double _damping;
    private int _updates;
    private int _slowSteps;

    public bool IsGaussNewton => space.Residuals > 0 && _slowSteps < SlowStepsBeforeBfgs;

    /// <summary>δ.</summary>
    public double Damping
    {
        get => _damping;
        set => _damping = Math.Clamp(value, LeastDamping, MostDamping);
    }

    /// <summary>Forgets all that was learnt.</summary>
    public void Reset(Linearization model)
    {
        _damping = FirstDamping;
        _updates = _slowSteps = 0;
        if (IsGaussNewton)
        {
            SetGaussNewton(model);
            return;
        }

        var slope = Math.Sqrt(Rows.Dot(model.Gradient, model.Gradient));
        var size = 0.0;
        foreach (var each in model.Sizes)
        {
            size = Math.Max(size, each);
        }

        // Where a start point shows the bounds to be far too wide, its size takes their place.
        var length = Math.Min(FirstStepLength, FirstStepInSizes * size);
        SetIdentity((slope > 0 ? slope : 1) / length);
    }

    /// <param name="model">The linearization after the step.</param>
    /// <param name="step">s.</param>
    /// <param name="change">v, the change in the Lagrangian's gradient. It is overwritten.</param>
    /// <param name="relativeGain">The share of the merit that the step took off.</param>
    /// <param name="mayGrow">Whether B may be scaled up as a whole. At a kink that would stall the descent.</param>
    public void Update(Linearization model, ReadOnlySpan<double> step, Span<double> change, double relativeGain, bool mayGrow)
    {
        if (space.Residuals > 0 && (IsGaussNewton || relativeGain >= SlowGain))
        {
            SetGaussNewton(model);
            var ratio = Rows.Dot(step, change) / CurvatureAlong(step);
            var isMisjudged = ratio is > MisjudgedCurvature or < 1 / MisjudgedCurvature;
            _slowSteps = relativeGain < SlowGain && isMisjudged ? _slowSteps + 1 : 0;
            if (IsGaussNewton)
            {
                return;
            }

            AddDamping(_matrix, _damping);
            _updates = 1;
        }

        UpdateBfgs(step, change, mayGrow ? MostGrowth : 1);
    }

    /// <summary>Nielsen's (1999) rule, from a step's gain over the predicted one. His fastest fall is to a third.</summary>
    public void AdaptDamping(double gainRatio)
    {
        var excess = (2 * Math.Clamp(gainRatio, 0, 1)) - 1;
        Damping *= Math.Max(FastestUndamping, 1 - (excess * excess * excess));
    }

    /// <summary>Finds the U of B = UᵀU, at that damping. False if rounding has left B indefinite.</summary>
    public bool TryFactor(double damping, Block scratch, Block root)
    {
        _matrix.Slice(0, space.Dimension).CopyTo(scratch.Slice(0, space.Dimension));
        if (IsGaussNewton)
        {
            AddDamping(scratch, damping);
        }

        return Triangular.TryCholesky(scratch, root);
    }

    public void Persist(StateCodec state)
    {
        _matrix.Persist(state, space.Dimension);
        state.Sync(ref _damping);
        state.Sync(ref _updates);
        state.Sync(ref _slowSteps);
    }

    private void UpdateBfgs(ReadOnlySpan<double> s, Span<double> v, double mostGrowth)
    {
        var sv = Rows.Dot(s, v);
        if (sv > 0 && _updates++ == 0)
        {
            SetIdentity(sv / Rows.Dot(s, s));
        }
        else if (sv > 0)
        {
            // BFGS alone corrects the curvature in only one direction a step (Oren and Luenberger, 1974).
            Rows.Scale(_matrix.Slice(0, space.Dimension), Math.Clamp(sv / CurvatureAlong(s), LeastShrinking, mostGrowth));
        }
        else
        {
            // Where the problem is concave, a first guess that no step has borne out only holds the steps back.
            Rows.Scale(_matrix.Slice(0, space.Dimension), _updates == 0 ? ShrinkingOfGuess : LeastShrinking);
        }

        var sBs = CurvatureAlong(s);
        if (sv < LeastCurvatureKept * sBs)
        {
            var theta = (1 - LeastCurvatureKept) * sBs / (sBs - sv);
            Rows.Scale(v, theta);
            Rows.AddScaled(v, 1 - theta, _product);
            sv = Rows.Dot(s, v);
        }

        for (var j = 0; j < space.Dimension && sBs > 0; j++)
        {
            Rows.AddScaled(_matrix[j], v[j] / sv, v);
            Rows.AddScaled(_matrix[j], -_product[j] / sBs, _product);
        }
    }

    /// <summary>sᵀBs. It leaves Bs in the product.</summary>
    private double CurvatureAlong(ReadOnlySpan<double> step)
    {
        for (var j = 0; j < space.Dimension; j++)
        {
            _product[j] = Rows.Dot(_matrix[j], step);
        }

        return Rows.Dot(step, _product);
    }

    private void SetIdentity(double multiple)
    {
        for (var j = 0; j < space.Dimension; j++)
        {
            _matrix[j].Clear();
            _matrix[j][j] = multiple;
        }
    }

    private void SetGaussNewton(Linearization model)
    {
        SetIdentity(0);
        for (var k = model.FirstResidual; k < model.Outputs.Length; k++)
        {
            var row = model.Jacobian[k];
            for (var j = 0; j < space.Dimension; j++)
            {
                Rows.AddScaled(_matrix[j], 2 * row[j], row);
            }
        }
    }

    /// <summary>
    /// E is the identity times the greatest diagonal of JᵀJ. Marquardt's own E, the diagonal, lets a variable with little
    /// effect leap across the box, and did far worse from random starts.
    /// </summary>
    private void AddDamping(Block matrix, double damping)
    {
        var greatest = 0.0;
        for (var j = 0; j < space.Dimension; j++)
        {
            greatest = Math.Max(greatest, matrix[j][j]);
        }

        for (var j = 0; j < space.Dimension; j++)
        {
            matrix[j][j] += (damping * (greatest > 0 ? greatest : 1)) + (RoundingGuard * matrix[j][j]);
        }
    }
}
