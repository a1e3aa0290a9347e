using Islands.Core.Numerics;
using Islands.Core.Options;
using Islands.Core.Search;

namespace Islands.Core.Algorithms;

/// <summary>The settings of one island. Each algorithm derives its own record, and registers it with an attribute.</summary>
internal abstract record IslandOptions
{
    private const int MostGigabytes = 1;

    [Option("Members of the population. The default depends on the algorithm.", Min = 1, Max = 1e6)]
    public int? Population { get; init; }

    [Option("Start afresh when the search has converged.")]
    public bool Restart { get; init; }

    [Option("How a point outside the bounds is brought back. The default depends on the algorithm.")]
    public RepairMode? Repair { get; init; }

    [Option("Where very wide bounds leave doubt, whether the first points and steps are sized by the start point or the bounds.")]
    public ScaleSource? ScaleFrom { get; init; }

    public virtual string AlgorithmName => AlgorithmCatalog.NameOf(GetType());

    public virtual RepairMode DefaultRepair => RepairMode.Midpoint;

    /// <summary>Whether the members are distinct optima, which the result then lists.</summary>
    public virtual bool FindsOptima => false;

    /// <summary>
    /// Whether its batches come back with each constraint and residual, and it is shown the points that others evaluated.
    /// </summary>
    public virtual bool UsesEvaluations => false;

    /// <summary>Whether a run with it keeps the front of all points seen, which its islands then exchange.</summary>
    public virtual bool SharesFront => false;

    /// <summary>Whether its own batches come back with each constraint.</summary>
    public virtual bool UsesConstraints => UsesEvaluations;

    /// <summary>What it asks of an adaptive allocation until its island first reports.</summary>
    public virtual double FirstBudgetWeight => 1;

    public abstract int PopulationSize(SearchSpace space);

    /// <summary>Evaluations in a usual generation.</summary>
    public virtual int GenerationSize(SearchSpace space) => PopulationSize(space);

    /// <summary>
    /// Why this algorithm cannot solve such a problem, if it cannot: a phrase such as "needs two free variables".
    /// </summary>
    public virtual string? Unsuitability(SearchSpace space) => space.Objectives > 1 ? "optimises a single objective" : null;

    /// <summary>Faults that the limits of single options do not catch.</summary>
    public virtual IEnumerable<OptionFault> Check(SearchSpace space) => [];

    /// <summary>One line on a setting that is allowed but will search badly, or null.</summary>
    public virtual string? Warning(SearchSpace space) => null;

    public abstract Algorithm Create(SearchContext context);

    /// <summary>Faults a population below the algorithm's least, or an island whose points would not fit a checkpoint.</summary>
    /// <param name="space">The problem.</param>
    /// <param name="least">The smallest population that works.</param>
    /// <param name="rows">The points that the island holds at once: members, batch, archive and the like.</param>
    protected IEnumerable<OptionFault> CheckSize(SearchSpace space, int least, double rows)
    {
        var population = PopulationSize(space);
        if (population < least)
        {
            yield return new("population", $"{AlgorithmName} needs a population of at least {least} here, not {population}");
        }

        var gigabytes = rows * Lanes.Pad(space.Dimension) * sizeof(double) / 1e9;
        if (gigabytes > MostGigabytes)
        {
            yield return new(
                "population",
                $"{AlgorithmName} would hold {rows:F0} points of {space.Dimension} variables, which is {gigabytes:F1} GB, and an "
                + $"island may hold {MostGigabytes} GB; make it smaller, or choose another algorithm");
        }
    }
}
