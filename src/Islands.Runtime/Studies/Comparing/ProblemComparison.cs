namespace Islands.Runtime.Studies.Comparing;

/// <summary>What the runs on a problem are judged by.</summary>
internal enum Measure
{
    Error,
    Value,
    Hypervolume,
    OptimaFound,
}

internal sealed record ProblemComparison(
    string Label, string Problem, int? Function, int? Instance, int Dimension, Measure Measure,
    IReadOnlyList<SolverResult> Results);

/// <summary>
/// One solver on one problem. The figures of the measure are over the scored runs: those that found a feasible point.
/// </summary>
internal sealed record SolverResult(string Solver, int Runs, int ScoredRuns)
{
    public double? Mean { get; init; }

    public double? Deviation { get; init; }

    public double? Median { get; init; }

    public double? Best { get; init; }

    public double? Worst { get; init; }

    public double? LowerQuartile { get; init; }

    public double? UpperQuartile { get; init; }

    /// <summary>Its place among the solvers on this problem, by the mean. Ties share their places.</summary>
    public double Rank { get; init; }

    /// <summary>The mean distance of the fronts from the true one, where that is known.</summary>
    public double? Convergence { get; init; }

    /// <summary>Null with neither a target nor a known optimum.</summary>
    public double? SuccessRate { get; init; }

    /// <summary>In evaluations; infinite if no run succeeded.</summary>
    public double? ExpectedRunningTime { get; init; }

    /// <summary>The share of pairs in which its run beats the baseline's, a tie counting half. Null for the baseline.</summary>
    public double? Superiority { get; init; }

    public double? P { get; init; }

    public double? AdjustedP { get; init; }

    public Verdict? Verdict { get; init; }
}
