using Islands.Core.Algorithms.Demho;
using Islands.Core.Numerics;
using Islands.Core.Options;
using Islands.Core.Search;

namespace Islands.Core.Algorithms.Fronts;

/// <summary>An algorithm for several objectives whose run keeps the best of all points seen.</summary>
internal abstract record FrontOptions : IslandOptions
{
    public override bool SharesFront => true;

    public override RepairMode DefaultRepair => RepairMode.Clip;

    public override string? Unsuitability(SearchSpace space) => space.Objectives < 2 ? "needs several objectives" : null;

    /// <summary>The points that the island holds besides its algorithm's.</summary>
    protected static int ArchivedPoints(SearchSpace space) => 2 * FrontArchive.UsualSize(space);
}

[Algorithm("nsga2", "NSGA-II, a genetic algorithm for several objectives (Deb, Pratap, Agarwal and Meyarivan, 2002).")]
internal sealed record Nsga2Options : FrontOptions
{
    // The defaults are the paper's.
    [Option("The share of pairs of parents that are crossed.", Min = 0, Max = 1)]
    public double Crossover { get; init; } = 0.9;

    [Option("The crossover's distribution index. With a larger one, children stay nearer to their parents.", Min = 0, Max = 1e3)]
    public double CrossoverIndex { get; init; } = 20;

    [Option("The same for the mutation.", Min = 0, Max = 1e3)]
    public double MutationIndex { get; init; } = 20;

    [Option("What ranks the points of one front. From three objectives on, peh does better than the paper's crowding.")]
    public IndicatorKind Indicator { get; init; } = IndicatorKind.Crowding;

    [Option("Whether the indicator is worked out once for a front, or again after each removal from it.")]
    public RemovalKind Removal { get; init; }

    public override int PopulationSize(SearchSpace space) => Population ?? 100;

    public override IEnumerable<OptionFault> Check(SearchSpace space) =>
        CheckSize(space, 4, (4.0 * PopulationSize(space)) + ArchivedPoints(space));

    public override Algorithm Create(SearchContext context) => new Nsga2(this, context);
}

[Algorithm("moead", "MOEA/D with differential evolution: each member has its own direction on the front (Li and Zhang, 2009).")]
internal sealed record MoeadOptions : FrontOptions
{
    // The defaults of F and CR are the paper's.
    [Option("The scale factor of the difference.", Above = 0, Max = 2)]
    public double F { get; init; } = 0.5;

    [Option("The rate of the binomial crossover.", Min = 0, Max = 1)]
    public double Cr { get; init; } = 1;

    [Option("How many members with near directions breed together. Default: a tenth of the population, and at least 5.",
        Min = 2, Max = 1e4)]
    public int? Neighbors { get; init; }

    public override int PopulationSize(SearchSpace space) => Population ?? 100;

    public override IEnumerable<OptionFault> Check(SearchSpace space) => PopulationSize(space) > 10_000
        ? [new("population", "moead takes a population of at most 10,000")]
        : CheckSize(space, 4, (2.0 * PopulationSize(space)) + ArchivedPoints(space));

    public override Algorithm Create(SearchContext context) => new Moead(this, context);
}
