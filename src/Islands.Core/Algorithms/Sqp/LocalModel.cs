using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.Sqp;

/// <summary>What a descent knows around its point, and the steps that follow from that. It evaluates nothing.</summary>
internal sealed class LocalModel(SearchContext context, Subproblem subproblem)
{
    // Our choices.
    private const double DampingGrowth = 4;
    private const double DampingCut = 100;
    private const double LeastDampingForForward = 1e-5;
    private const int MostDampingRises = 50;
    private const double Overshoot = 1.2;
    private const double MostOverlength = 1.5;

    private readonly SearchSpace _space = context.Space;
    private readonly double[] _multipliers = new double[context.Space.Inequalities + context.Space.Equalities];
    private readonly double[] _lastStep = new double[Lanes.Pad(context.Space.Dimension)];
    private readonly double[] _gradientChange = new double[Lanes.Pad(context.Space.Dimension)];
    private readonly double[] _predicted = new double[Linearization.OutputsOf(context.Space)];
    private double _relativeGain;
    private bool _hasOvershot;
    private bool _hasLastStep;

    public Linearization Linear { get; } = new(context.Space);

    public HessianEstimate Hessian { get; } = new(context.Space);

    public MeritFunction Merit { get; } = new(context.Space);

    public double CurrentMerit => Merit.Of(Linear.Outputs);

    public bool IsFeasible => Merit.IsFeasible(Linear.Outputs);

    /// <summary>
    /// With inexact residuals the gradient comes from the value, and at little damping a step magnifies its forward error.
    /// </summary>
    public bool NeedsCentralDifferences =>
        _space is { Residuals: > 0, AreResidualsExact: false } && Hessian.Damping < LeastDampingForForward;

    public void Begin(ReadOnlySpan<double> point)
    {
        point.CopyTo(Linear.Point);
        Linear.Jacobian.Slice(0, _predicted.Length).Clear();
        Forget();
    }

    /// <summary>Has the next derivatives start the curvature and the merit's weights afresh.</summary>
    public void Forget() => _hasLastStep = false;

    /// <summary>Takes the derivatives at the present point, and learns the curvature of the step that led there.</summary>
    public void Learn(JacobianProbes probes)
    {
        probes.Differentiate(Linear);
        if (_hasLastStep)
        {
            Linear.AddLagrangianGradient(_gradientChange, 1, _multipliers);
            Hessian.Update(Linear, _lastStep, _gradientChange, _relativeGain, _hasOvershot);
        }
        else
        {
            Hessian.Reset(Linear);
            Merit.Reset();
        }
    }

    /// <param name="step">The step to take.</param>
    /// <param name="outputs">The outputs at its end.</param>
    /// <param name="hasOvershot">Whether a step back to the constraints had to be cut, a sign that B is too small.</param>
    public void Move(ReadOnlySpan<double> step, ReadOnlySpan<double> outputs, bool hasOvershot)
    {
        _hasOvershot = hasOvershot;
        _relativeGain = (CurrentMerit - Merit.Of(outputs)) / Math.Abs(CurrentMerit);
        step.CopyTo(_lastStep);
        Array.Clear(_gradientChange);
        Linear.AddLagrangianGradient(_gradientChange, -1, _multipliers);
        _hasLastStep = true;
        WritePoint(step, Linear.Point);
        outputs.CopyTo(Linear.Outputs);
    }

    /// <summary>The point that a step leads to.</summary>
    public void WritePoint(ReadOnlySpan<double> step, Span<double> point)
    {
        Linear.Point.CopyTo(point);
        Rows.AddProducts(point, 1, step, _space.Box.Width);
        if (_space.Limits is { } limits)
        {
            limits.Clip(point);
        }
        else
        {
            context.Repair.Apply(point, point);
        }
    }

    /// <summary>The full step. The merit's weights are brought up to its multipliers, so that it leads downhill.</summary>
    /// <param name="noise">The least gain that counts.</param>
    /// <param name="step">Receives the step.</param>
    public bool TryFullStep(double noise, Span<double> step)
    {
        if (!TryStep(Hessian.Damping, step))
        {
            Hessian.Reset(Linear);
            if (!TryStep(Hessian.Damping, step))
            {
                return false;
            }
        }

        subproblem.WriteMultipliers(_multipliers);
        Merit.Follow(_multipliers);

        // A step that is small only for its damping is no sign of a minimum.
        while (Hessian is { IsGaussNewton: true, Damping: > HessianEstimate.LeastDamping } && IsNegligible(step, noise))
        {
            Hessian.Damping /= DampingCut;
            if (!TryStep(Hessian.Damping, step))
            {
                return false;
            }
        }

        return true;
    }

    public bool IsNegligible(ReadOnlySpan<double> step, double noise) =>
        !(PredictedGain(step) > noise) || Linear.RelativeLength(step) < StepSearch.ShortestStep;

    public bool TryRestore(double margin, Span<double> step) =>
        subproblem.TryProject(Linear, Linear.Point, Linear.Outputs, margin, step);

    /// <summary>The short step from a point that was ruled out to one that should not be. It overshoots a little.</summary>
    public bool TryReturn(Population points, int index, ReadOnlySpan<double> trial, Span<double> step)
    {
        Linear.Outputs.CopyTo(_predicted);
        Linear.Extrapolate(_predicted, 1, trial);
        Linearization.ReadKnown(points, index, _predicted);
        foreach (ref var inequality in _predicted.AsSpan(1, _space.Inequalities))
        {
            inequality *= inequality > 0 ? Overshoot : 1;
        }

        return subproblem.TryProject(Linear, points[index], _predicted, Subproblem.UsualMargin, step);
    }

    /// <summary>
    /// Cuts a step to a share of its length, and returns its damping. More damping also turns it towards the gradient, but
    /// cannot shorten the way back to the constraints.
    /// </summary>
    public double Shorten(Span<double> step, double share, double damping)
    {
        var wanted = share * Math.Sqrt(Rows.Dot(step, step));
        var rises = Hessian.IsGaussNewton && IsFeasible ? MostDampingRises : 0;
        for (; rises > 0 && Rows.Dot(step, step) > MostOverlength * MostOverlength * wanted * wanted; rises--)
        {
            damping *= DampingGrowth;
            if (!TryStep(damping, step))
            {
                step.Clear();
                return damping;
            }
        }

        Rows.Scale(step, wanted > 0 ? Math.Min(1, wanted / Math.Sqrt(Rows.Dot(step, step))) : 0);
        return damping;
    }

    /// <summary>The merit that the linear models give a step from a point with these outputs.</summary>
    public double Predict(ReadOnlySpan<double> outputs, ReadOnlySpan<double> step)
    {
        outputs.CopyTo(_predicted);
        Linear.Extrapolate(_predicted, 1, step);
        _predicted[0] += Hessian.IsGaussNewton ? Linear.GaussNewtonTerm(outputs, step) : 0;
        return Merit.Of(_predicted);
    }

    public double PredictedGain(ReadOnlySpan<double> step) => CurrentMerit - Predict(Linear.Outputs, step);

    /// <summary>
    /// The second-order correction (Fletcher, 1982): the step again, with each linear model shifted by the error that it made
    /// at a trial. It bends the step along curved constraints, and along the curved valley of a fit.
    /// </summary>
    public bool TryCorrect(ReadOnlySpan<double> trial, ReadOnlySpan<double> outputs, double damping, Span<double> corrected)
    {
        outputs.CopyTo(_predicted);
        Linear.Extrapolate(_predicted, -1, trial);
        return subproblem.TrySolve(Linear, _predicted, Hessian, damping, corrected) && !subproblem.IsRelaxed;
    }

    public void Persist(StateCodec state)
    {
        Linear.Persist(state);
        Hessian.Persist(state);
        Merit.Persist(state);
        state.Sync(_multipliers.AsSpan());
        state.Sync(_lastStep.AsSpan());
        state.Sync(_gradientChange.AsSpan());
        state.Sync(ref _relativeGain);
        state.Sync(ref _hasOvershot);
        state.Sync(ref _hasLastStep);
    }

    private bool TryStep(double damping, Span<double> step) =>
        subproblem.TrySolve(Linear, Linear.Outputs, Hessian, damping, step);
}
