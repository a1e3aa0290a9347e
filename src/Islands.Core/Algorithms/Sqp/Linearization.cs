using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.Sqp;

/// <summary>
/// A point, its outputs (the value, the constraints and the residuals) and their derivatives. Steps and derivatives are in
/// units of the box's width.
/// </summary>
internal sealed class Linearization(SearchSpace space)
{
    /// <summary>The square of a larger output would overflow. Such numbers are mostly a simulator's way to fail.</summary>
    private const double LargestOutput = 1e150;

    private readonly double[] _point = new double[Lanes.Pad(space.Dimension)];
    private readonly double[] _outputs = new double[OutputsOf(space)];
    private readonly double[] _sizes = new double[Lanes.Pad(space.Dimension)];

    public Span<double> Point => _point;

    public Span<double> Outputs => _outputs;

    public double Value => _outputs[0];

    /// <summary>The size of each variable here, from which differences and tolerances are taken.</summary>
    public Span<double> Sizes => _sizes;

    /// <summary>The gradient of each output.</summary>
    public Block Jacobian { get; } = new(OutputsOf(space), space.Dimension);

    public Span<double> Gradient => Jacobian[0];

    public int Constraints { get; } = space.Inequalities + space.Equalities;

    public int FirstResidual => 1 + Constraints;

    public static int OutputsOf(SearchSpace space) => 1 + space.Inequalities + space.Equalities + space.Residuals;

    /// <summary>Copies a point's outputs, and says whether they can be computed with.</summary>
    public static bool TryRead(Population points, int index, Span<double> outputs)
    {
        outputs[0] = points.Scores[index].Value;
        points.Outputs?.Values(index).CopyTo(outputs[1..]);
        foreach (var output in outputs)
        {
            if (!(Math.Abs(output) < LargestOutput))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Whether a point has no value because it breaks a constraint. A simulator is spared those that break one on the variables
    /// alone, and only such constraints are known then.
    /// </summary>
    public static bool IsRuledOut(Score score) => double.IsPositiveInfinity(score.Value) && !score.IsFailed && !score.IsFeasible;

    /// <summary>Copies what is known of a point that was ruled out, and leaves the other outputs as they are.</summary>
    public static void ReadKnown(Population points, int index, Span<double> outputs)
    {
        var constraints = points.ConstraintsOf(index);
        for (var i = 0; i < constraints.Length; i++)
        {
            outputs[1 + i] = Math.Abs(constraints[i]) < LargestOutput ? constraints[i] : outputs[1 + i];
        }
    }

    /// <summary>False if the point was not ruled out. Otherwise the outputs that it lacks are 0.</summary>
    public static bool TryReadRuledOut(Population points, int index, Span<double> outputs)
    {
        outputs.Clear();
        ReadKnown(points, index, outputs);
        return IsRuledOut(points.Scores[index]);
    }

    /// <summary>Adds to some outputs the change that a multiple of a step makes in the linear models.</summary>
    public void Extrapolate(Span<double> outputs, double multiple, ReadOnlySpan<double> step)
    {
        for (var k = 0; k < outputs.Length; k++)
        {
            outputs[k] += multiple * Rows.Dot(Jacobian[k], step);
        }
    }

    /// <summary>What the squared residuals add to the linear change, for a step from a point with these outputs.</summary>
    public double GaussNewtonTerm(ReadOnlySpan<double> outputs, ReadOnlySpan<double> step)
    {
        var sum = 0.0;
        for (var k = FirstResidual; k < outputs.Length; k++)
        {
            var change = Rows.Dot(Jacobian[k], step);
            sum += change * (change + (2 * (outputs[k] - _outputs[k])));
        }

        return sum;
    }

    /// <summary>The value's gradient, as it would be with the residuals among these outputs.</summary>
    public void WriteShiftedGradient(ReadOnlySpan<double> outputs, Span<double> gradient)
    {
        Gradient.CopyTo(gradient);
        for (var k = FirstResidual; k < outputs.Length; k++)
        {
            Rows.AddScaled(gradient, 2 * (outputs[k] - _outputs[k]), Jacobian[k]);
        }
    }

    /// <summary>Replaces the value's own differences by 2Jᵀr, whose error vanishes with the residuals.</summary>
    public void TakeGradientFromResiduals()
    {
        Gradient.Clear();
        for (var k = FirstResidual; k < _outputs.Length; k++)
        {
            Rows.AddScaled(Gradient, 2 * _outputs[k], Jacobian[k]);
        }
    }

    /// <summary>Adds a multiple of the Lagrangian's gradient to a row.</summary>
    public void AddLagrangianGradient(Span<double> row, double multiple, ReadOnlySpan<double> multipliers)
    {
        Rows.AddScaled(row, multiple, Gradient);
        for (var i = 0; i < Constraints; i++)
        {
            Rows.AddScaled(row, multiple * multipliers[i], Jacobian[1 + i]);
        }
    }

    /// <summary>The most that a step changes any variable, as a share of its size.</summary>
    public double RelativeLength(ReadOnlySpan<double> step)
    {
        var length = 0.0;
        for (var j = 0; j < space.Dimension; j++)
        {
            length = Math.Max(length, Math.Abs(step[j]) / _sizes[j]);
        }

        return length;
    }

    public void Persist(StateCodec state)
    {
        state.Sync(Point);
        state.Sync(Outputs);
        state.Sync(Sizes);
        Jacobian.Persist(state, _outputs.Length);
    }
}
