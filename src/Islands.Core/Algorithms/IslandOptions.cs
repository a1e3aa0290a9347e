using Islands.Core.Numerics;
using Islands.Core.Options;
using Islands.Core.Search;

namespace Islands.Core.Algorithms;

/// <summary>The settings of one island. Each algorithm derives its own record, and registers it with an attribute.</summary>
internal abstract record IslandOptions
{
    [Option("Members of the population. The default depends on the algorithm.", Min = 1, Max = 1e6)]
    public int? Population { get; init; }

    [Option("Start afresh when the search has converged.")]
    public bool Restart { get; init; }

    [Option("How a point outside the bounds is brought back. The default depends on the algorithm.")]
    public RepairMode? Repair { get; init; }

    public virtual string AlgorithmName => AlgorithmCatalog.NameOf(GetType());

    public virtual RepairMode DefaultRepair => RepairMode.Midpoint;

    /// <summary>Whether the members are distinct optima, which the result then lists.</summary>
    public virtual bool FindsOptima => false;

    public abstract int PopulationSize(SearchSpace space);

    /// <summary>Evaluations in a usual generation.</summary>
    public virtual int GenerationSize(SearchSpace space) => PopulationSize(space);

    /// <summary>Why this algorithm cannot solve such a problem, if it cannot: a phrase such as "needs two free variables".</summary>
    public virtual string? Unsuitability(SearchSpace space) => space.Objectives > 1 ? "optimises a single objective" : null;

    /// <summary>Faults that the limits of single options do not catch.</summary>
    public virtual IEnumerable<OptionFault> Check(SearchSpace space) => [];

    public abstract Algorithm Create(SearchContext context);
}
