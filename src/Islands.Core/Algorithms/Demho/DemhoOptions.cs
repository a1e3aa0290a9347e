using Islands.Core.Options;
using Islands.Core.Search;

namespace Islands.Core.Algorithms.Demho;

internal enum IndicatorKind
{
    Peh,
    Crowding,
    Epsilon,
}

/// <summary>The paper's selections 1, 2 and 3.</summary>
internal enum GoalSelection
{
    IgnoreGoals,
    FeasibleFirst,
    Switching,
}

internal enum RemovalKind
{
    Once,
    Repeated,
}

[Algorithm("demho", "Differential evolution for several or many objectives, with goals (Imamura and Tagawa).")]
internal sealed record DemhoOptions : IslandOptions
{
    /// <summary>This and the defaults of F and CR are our choices, for the paper's tables. SwitchAt's is the paper's.</summary>
    private const int DefaultPopulation = 100;

    /// <summary>A parent and three donors.</summary>
    private const int LeastPopulation = 4;

    [Option("The scale factor of the difference.", Above = 0, Max = 2)]
    public double F { get; init; } = 0.5;

    [Option("The rate of the exponential crossover.", Min = 0, Max = 1)]
    public double Cr { get; init; } = 0.5;

    [Option("What ranks the points of one front: pairwise exclusive hypervolume, crowding distance or epsilon dominance.")]
    public IndicatorKind Indicator { get; init; }

    [Option("How goals count. With switching, points that miss them are ranked by front until enough points meet them.")]
    public GoalSelection Selection { get; init; } = GoalSelection.Switching;

    [Option("The share of the population that must meet the goals before switching turns to feasible-first.", Min = 0, Max = 1)]
    public double SwitchAt { get; init; } = 0.2;

    [Option("Whether the indicator is worked out once for a front, or again after each removal from it.")]
    public RemovalKind Removal { get; init; }

    public override int PopulationSize(SearchSpace space) => Population ?? DefaultPopulation;

    public override string? Unsuitability(SearchSpace space) => space.Objectives < 2 ? "needs several objectives" : null;

    public override IEnumerable<OptionFault> Check(SearchSpace space) =>
        CheckSize(space, LeastPopulation, 5.0 * PopulationSize(space));

    public override Algorithm Create(SearchContext context) => new ManyObjectiveEvolution(this, context);
}
