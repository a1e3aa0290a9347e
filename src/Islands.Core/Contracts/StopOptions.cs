using Islands.Core.Options;

namespace Islands.Core.Contracts;

/// <summary>The stop key that ended a run.</summary>
internal enum StopReason
{
    Evaluations,
    EvaluationsPerVariable,
    Generations,
    Target,
    Error,
    Time,
    Stall,
    Converged,

    /// <summary>Every point of a finite space has been tried. It has no key.</summary>
    Exhausted,
}

/// <summary>The stop rules; whichever is met first ends the run.</summary>
internal sealed record StopOptions
{
    public const int DefaultEvaluationsPerVariable = 10_000;

    /// <summary>A run whose evaluations have all failed ends once there are this many.</summary>
    public const int FailuresTolerated = 200;

    /// <summary>Or this many, if the objective works and is quick, and is merely undefined at those points.</summary>
    public const int UndefinedPointsTolerated = 1_000_000;

    [Option("The budget of all islands together, first populations included. It is met exactly.", Min = 1, Max = 1e15)]
    public long? Evaluations { get; init; }

    [Option("The budget, as a multiple of the free variables. 10000 if nothing else limits the run.", Min = 1, Max = 1e10)]
    public long? EvaluationsPerVariable { get; init; }

    [Option("Generations of each island, after its first population.", Min = 0, Max = 1e15)]
    public long? Generations { get; init; }

    [Option("Stop at a feasible point at or beyond this value.")]
    public double? Target { get; init; }

    [Option("Stop at a feasible point within this distance of the problem's known optimum.", Min = 0)]
    public double? Error { get; init; }

    [Option("Stop after this much running time, such as 90s or 1h30m.")]
    public TimeSpan? Time { get; init; }

    [Option("Stop after this many evaluations without a better best.", Min = 1, Max = 1e15)]
    public long? Stall { get; init; }

    [Option("Stop once several independent starts agree on the best value, and the search has stopped gaining.")]
    public bool Converged { get; init; }

    [Option(
        "Give up if this many evaluations have been made and all failed. Default: 200, or 1e6 if a quick objective answers NaN.",
        Min = 1, Max = 1e15)]
    public long? Failures { get; init; }

    /// <summary>The number of evaluations that ends a run with that many free variables, if any does.</summary>
    public long? BudgetFor(int dimension) => (Evaluations, EvaluationsPerVariable * dimension) switch
    {
        ({ } total, { } scaled) => Math.Min(total, scaled),
        (null, null) when Generations is null && Time is null && Stall is null => (long)DefaultEvaluationsPerVariable * dimension,
        var (total, scaled) => total ?? scaled,
    };
}
