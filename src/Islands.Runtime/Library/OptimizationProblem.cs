namespace Islands;

/// <summary>
/// The variables, and the outputs of an evaluation: the objectives, then the constraints, then the equalities. A job's other
/// <c>problem</c> keys, such as <c>goals</c>, <c>penalty</c> and <c>tolerance</c>, go in <see cref="OptimizerOptions.Settings"/>.
/// </summary>
/// <param name="variables">The variables, in the order of a point's values.</param>
public sealed class OptimizationProblem(IEnumerable<DecisionVariable> variables)
{
    /// <summary>The variables, in the order of a point's values.</summary>
    public IReadOnlyList<DecisionVariable> Variables { get; } =
        [.. variables ?? throw new ArgumentNullException(nameof(variables))];

    /// <summary>What reports call the problem.</summary>
    public string? Name { get; init; }

    /// <summary>Whether the objectives are to be large.</summary>
    public bool Maximize { get; init; }

    /// <summary>The number of objectives. With several, the result is a front.</summary>
    public int Objectives { get; init; } = 1;

    /// <summary>
    /// For a least-squares fit, the number of residuals that an evaluation gives in place of the objectives. The value is the sum
    /// of their squares, and the result has standard errors. 0 for any other problem.
    /// </summary>
    public int Residuals { get; init; }

    /// <summary>The number of constraints. Each is met when its output is at most 0.</summary>
    public int Constraints { get; init; }

    /// <summary>The number of equalities. Each is met when its output is within the tolerance of 0, by default 1e-4.</summary>
    public int Equalities { get; init; }

    /// <summary>Known points, which are evaluated first.</summary>
    public IReadOnlyList<double[]> Start { get; init; } = [];
}
