using Islands.Core.Contracts;
using Islands.Core.Objectives;
using Islands.Core.Options;

namespace Islands.Runtime.Jobs;

/// <summary>The simple keys at the top of a job.</summary>
internal sealed record RunOptions
{
    [Option("How often the run is saved, such as 10s.")]
    public TimeSpan CheckpointEvery { get; init; } = Job.DefaultCheckpointEvery;

    [Option("Which evaluations are kept for export. With auto, all of them if the objective is slow.")]
    public RecordMode Record { get; init; }

    [Option("The same job and seed give the same result. By default one is drawn, shown and stored.")]
    public long? Seed { get; init; }
}

/// <summary>The simple keys that a job shares with a study's solver.</summary>
internal sealed record SolverOptions
{
    [Option("How the budget is shared among the islands. By default adaptive for the default ensemble, and otherwise equal.")]
    public AllocationKind? Allocation { get; init; }
}

/// <summary>The keys of an island that do not concern its algorithm.</summary>
internal sealed record IslandListing
{
    [Option("The island's name, numbered if there are several. By default the algorithm's, with a number.")]
    public string? Name { get; init; }

    [Option("How many such islands there are.", Min = 1, Max = Limits.Islands)]
    public int Count { get; init; } = 1;
}

/// <summary>The simple keys of any problem.</summary>
internal sealed record ProblemOptions
{
    [Option("What results and reports call the problem.")]
    public string? Name { get; init; }

    [Option("The known best value, from which stop.error and a study's errors are measured.")]
    public double? Optimum { get; init; }

    [Option("The bounds only seed the first population, and the search may leave them.")]
    public bool Unbounded { get; init; }

    [Option("One point may give another value each time. Points may then be repeated, and the answer is a mean.")]
    public bool Noisy { get; init; }
}

/// <summary>One tolerance for all equalities. The key may also hold a list.</summary>
internal sealed record ToleranceOptions
{
    [Option("An equality is met within this distance.", Min = 0)]
    public double Tolerance { get; init; } = Problem.DefaultTolerance;
}

/// <summary>The size of a problem whose variables have no names.</summary>
internal sealed record DimensionOptions
{
    [Option("Number of variables, which are then called x[1] to x[n].", Min = 1, Max = Limits.Variables)]
    public int? Dimension { get; init; }
}

internal enum VariableScale
{
    Linear,
    Log,
}

/// <summary>The keys beside a named variable's bounds.</summary>
internal sealed record VariableOptions
{
    [Option("The variable takes whole numbers only.")]
    public bool Integer { get; init; }

    [Option("With log, each power of ten gets the same share of the search.")]
    public VariableScale Scale { get; init; }

    [Option("The variable goes from its lower bound to its upper in steps of this size.", Above = 0)]
    public double? Step { get; init; }
}

internal sealed record PenaltyOptions
{
    [Option("Whether the violations are summed as they are (exact) or squared.")]
    public PenaltyForm Form { get; init; }

    [Option("What that sum is multiplied by before it is folded into the value. Required.", Above = 0)]
    public double? Weight { get; init; }
}
