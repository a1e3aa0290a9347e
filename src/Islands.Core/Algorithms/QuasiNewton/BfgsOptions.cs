using Islands.Core.Numerics;
using Islands.Core.Options;
using Islands.Core.Search;

namespace Islands.Core.Algorithms.QuasiNewton;

[Algorithm(
    "bfgs", "A bounded quasi-Newton search on finite differences. It polishes migrants; with restart, it is a multistart.")]
internal sealed record BfgsOptions : IslandOptions
{
    /// <summary>Our choice. The default step is about the square root of a double's precision, as is customary.</summary>
    private const int MostStartCandidates = 8;

    [Option("The step of the finite differences, as a share of the box's width.", Min = 1e-15, Max = 0.1)]
    public double Step { get; init; } = 1e-8;

    [Option("Start near the middle of the box, and ask an adaptive allocation for much while a smooth descent leads.")]
    public bool SmallBudget { get; init; }

    [Option("With restart, most starts are random steps from the best point. It asks for more budget while that pays.")]
    public bool Hopping { get; init; }

    public override RepairMode DefaultRepair => RepairMode.Clip;

    /// <summary>The random points of which the best becomes the start.</summary>
    public override int PopulationSize(SearchSpace space) => Population ?? Math.Min(space.Dimension + 1, MostStartCandidates);

    public override int GenerationSize(SearchSpace space) => space.Dimension + 3;

    public override Algorithm Create(SearchContext context) => new Bfgs(this, context);
}
