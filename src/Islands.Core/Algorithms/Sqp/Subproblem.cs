using Islands.Core.Numerics;
using Islands.Core.Search;

namespace Islands.Core.Algorithms.Sqp;

/// <summary>
/// The quadratic program that gives a step: the least of the quadratic model, within the bounds and the linearized constraints.
/// It keeps nothing between calls, so descents share it.
/// </summary>
internal sealed class Subproblem(SearchSpace space)
{
    /// <summary>Steps aim inside each constraint by this share of the variables' sizes, to end strictly feasible.</summary>
    public const double UsualMargin = 1e-11;

    /// <summary>In an unbounded search, a step may be this many times a variable's size and range together.</summary>
    private const double LongestStep = 10;

    /// <summary>Where the linearized constraints contradict each other, a step removes only a share of each violation.</summary>
    private static readonly double[] Relaxations = [1, 0.5, 0.1, 0.01, 0];

    private readonly int _constraints = space.Inequalities + space.Equalities;
    private readonly QuadraticProgram _program = new(space.Dimension, space.Inequalities + space.Equalities);
    private readonly Block _hessian = new(space.Dimension, space.Dimension);
    private readonly Block _root = new(space.Dimension, space.Dimension);
    private readonly double[] _gradient = new double[Lanes.Pad(space.Dimension)];
    private readonly double[] _lengths = new double[space.Inequalities + space.Equalities];
    private readonly double[] _margins = new double[space.Inequalities + space.Equalities];

    /// <summary>Whether the last step leaves some violation even in the linear models.</summary>
    public bool IsRelaxed { get; private set; }

    /// <param name="model">Gives the derivatives, and the point that the step starts from.</param>
    /// <param name="outputs">The outputs there: the model's own, or ones that are shifted by a known error.</param>
    /// <param name="hessian">The curvature.</param>
    /// <param name="damping">δ, if the curvature has one.</param>
    /// <param name="step">Receives the step.</param>
    public bool TrySolve(
        Linearization model, ReadOnlySpan<double> outputs, HessianEstimate hessian, double damping, Span<double> step)
    {
        if (!hessian.TryFactor(damping, _hessian, _root))
        {
            return false;
        }

        model.Gradient.CopyTo(_gradient);
        if (hessian.IsGaussNewton)
        {
            model.WriteShiftedGradient(outputs, _gradient);
        }

        SetBounds(model.Point);
        SetNormals(model, UsualMargin);
        foreach (var share in Relaxations)
        {
            SetLimits(outputs, share);
            if (_program.TrySolve(_root, _gradient, step))
            {
                IsRelaxed = share < 1;
                return true;
            }
        }

        return false;
    }

    /// <summary>The shortest step that meets the linearized constraints by a margin, whatever it does to the value.</summary>
    public bool TryProject(
        Linearization model, ReadOnlySpan<double> point, ReadOnlySpan<double> outputs, double margin, Span<double> step)
    {
        for (var j = 0; j < space.Dimension; j++)
        {
            _root[j].Clear();
            _root[j][j] = 1 / model.Sizes[j];
        }

        Array.Clear(_gradient);
        SetBounds(point);
        SetNormals(model, margin);
        SetLimits(outputs, share: 1);
        return _program.TrySolve(_root, _gradient, step) && Rows.Dot(step, step) > 0;
    }

    /// <summary>The last solution's multipliers, in the constraints' own units.</summary>
    public void WriteMultipliers(Span<double> multipliers)
    {
        for (var i = 0; i < _constraints; i++)
        {
            multipliers[i] = _lengths[i] > 0 ? _program.MultiplierOf(i) / _lengths[i] : 0;
        }
    }

    private void SetBounds(ReadOnlySpan<double> point)
    {
        var limits = space.Limits;
        var width = space.Box.Width;
        for (var j = 0; j < space.Dimension; j++)
        {
            var longest = LongestStep * (1 + (Math.Abs(point[j]) / width[j]));
            var down = limits is null ? longest : Math.Min(longest, (point[j] - limits.Lower[j]) / width[j]);
            var up = limits is null ? longest : Math.Min(longest, (limits.Upper[j] - point[j]) / width[j]);
            _program.Lower[_constraints + j] = -down;
            _program.Upper[_constraints + j] = up;
        }
    }

    /// <summary>Dividing each constraint by the length of its gradient takes its units away.</summary>
    private void SetNormals(Linearization model, double margin)
    {
        for (var i = 0; i < _constraints; i++)
        {
            var gradient = model.Jacobian[1 + i];
            var normal = _program.Normals[i];
            normal.Clear();
            Rows.AddProducts(normal, margin, gradient, model.Sizes);
            _margins[i] = Math.Sqrt(Rows.Dot(normal, normal));
            _lengths[i] = Math.Sqrt(Rows.Dot(gradient, gradient));
            Rows.Copy(gradient, normal);
            Rows.Scale(normal, _lengths[i] > 0 ? 1 / _lengths[i] : 0);
        }
    }

    /// <summary>An equality is a band, as wide as its tolerance. A constraint that no step can change is left out.</summary>
    private void SetLimits(ReadOnlySpan<double> outputs, double share)
    {
        for (var i = 0; i < _constraints; i++)
        {
            var isEquality = i >= space.Inequalities;
            var limit = isEquality ? Math.Max(space.Tolerance - _margins[i], space.Tolerance / 2) : -_margins[i];
            var above = _lengths[i] > 0 ? (limit - outputs[1 + i]) / _lengths[i] : double.PositiveInfinity;
            var below = _lengths[i] > 0 && isEquality ? (-limit - outputs[1 + i]) / _lengths[i] : double.NegativeInfinity;
            _program.Upper[i] = above < 0 ? share * above : above;
            _program.Lower[i] = below > 0 ? share * below : below;
        }
    }
}
