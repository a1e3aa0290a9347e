using Islands.Core.Numerics;
using Islands.Core.Options;
using Islands.Core.Search;

namespace Islands.Core.Algorithms.Differential;

/// <summary>The differential evolutions that learn F and CR from their successes, with current-to-pbest/1/bin.</summary>
internal abstract record AdaptiveOptions : DifferentialOptions
{
    /// <summary>As is customary for JADE and SHADE. Each method's other defaults are its authors'.</summary>
    private const int DefaultPopulation = 100;

    [Option("The best share of the population, that pbest comes from.", Above = 0, Max = 1)]
    public double P { get; init; }

    [Option(
        "Remembered pairs of F and CR. Default: 1 for jade, one for each variable for shade, 6 for lshade.", Min = 1, Max = 1e6)]
    public int? Memory { get; init; }

    [Option("Weigh each success by its gain. Otherwise all count alike, ties too.")]
    public bool Weighted { get; init; }

    public override int PopulationSize(SearchSpace space) => Population ?? DefaultPopulation;

    protected Algorithm Create(SearchContext context, int entries, double? learningRate = null, int? finalPopulation = null)
    {
        var population = PopulationSize(context.Space);
        var history = new SuccessHistory(Memory ?? entries, population, context.Random)
        {
            LearningRate = learningRate,
            IsWeighted = Weighted,
        };
        return new DifferentialEvolution(context, population, Recipe, history, CreateArchive(context, Memory))
        {
            EliteShare = Constant(P),
            FinalPopulation = finalPopulation,
        };
    }
}

[Algorithm("jade", "Differential evolution that adapts F and CR (Zhang and Sanderson, 2009)")]
internal sealed record JadeOptions : AdaptiveOptions
{
    public JadeOptions() => P = 0.05;

    [Option("How far F and CR move toward each generation's successes.", Min = 0, Max = 1)]
    public double LearningRate { get; init; } = 0.1;

    public override Algorithm Create(SearchContext context) => Create(context, entries: 1, LearningRate);
}

[Algorithm("shade", "Success-history differential evolution, version 1.1 (Tanabe and Fukunaga, 2013)")]
internal sealed record ShadeOptions : AdaptiveOptions
{
    public ShadeOptions()
    {
        P = 0.1;
        Weighted = true;
    }

    protected override double ArchiveRatio => 2;

    public override Algorithm Create(SearchContext context) => Create(context, entries: context.Space.Dimension);
}

[Algorithm("lshade", "SHADE with a population that shrinks over the budget (Tanabe and Fukunaga, 2014)")]
internal sealed record LshadeOptions : AdaptiveOptions
{
    /// <summary>The default population stops growing at 32 MB, which 18 members a variable reach at 480 variables.</summary>
    private const int MostCoordinates = 1 << 22;

    // Tanabe and Fukunaga's.
    private const int MembersPerVariable = 18;
    private const int FinalPopulation = 4;
    private const int MemorySize = 6;

    public LshadeOptions()
    {
        P = 0.11;
        Weighted = true;
    }

    protected override double ArchiveRatio => 2.6;

    public override int PopulationSize(SearchSpace space)
    {
        var most = MostCoordinates / Lanes.Pad(Math.Max(1, space.Dimension));
        return Population ?? Math.Max(MembersPerVariable, Math.Min(MembersPerVariable * space.Dimension, most));
    }

    public override Algorithm Create(SearchContext context) => Create(context, MemorySize, finalPopulation: FinalPopulation);
}
