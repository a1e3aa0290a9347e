using Islands.Core.Numerics;
using Islands.Core.Options;
using Islands.Core.Search;

namespace Islands.Core.Algorithms.Swarms;

/// <summary>The settings of the LNR framework, whatever its parts.</summary>
internal abstract record LnrFrameworkOptions : IslandOptions
{
    /// <summary>As in Koguma (2014).</summary>
    private const int DefaultPopulation = 20;

    [Option("The covariance of the draws: the positions', the one before it, or only its variances.")]
    public LnrCovariance Covariance { get; init; }

    [Option("Iterations between measurements of the covariance.", Min = 1, Max = 1e9)]
    public int Refresh { get; init; } = 1;

    public override RepairMode DefaultRepair => RepairMode.Torus;

    public override int PopulationSize(SearchSpace space) => Population ?? DefaultPopulation;

    public override IEnumerable<OptionFault> Check(SearchSpace space) => CheckSize(space, 3, 7.0 * PopulationSize(space));

    public sealed override Algorithm Create(SearchContext context) =>
        new Lnr(context, PopulationSize(context.Space), CreateParts(context.Space), Covariance, Refresh);

    /// <summary>New parts, for one island until it restarts.</summary>
    protected abstract LnrParts CreateParts(SearchSpace space);
}

[Algorithm("lnr", "A swarm redrawn as a linear combination of normal random variables (Koguma, 2014)")]
internal sealed record LnrOptions : LnrFrameworkOptions
{
    // Our choices, as multiples of the default's index. With 20 points, c = 1.7 gives 0.82 and collapses even on the sphere.
    private const double CollapsesBelow = 0.87;
    private const double DivergesAbove = 1.15;

    [Option(
        "The pull toward a point's own best. Default: just above the stability boundary, 1.8 for 20 points.", Min = 0, Max = 100)]
    public double? C1 { get; init; }

    [Option("The pull toward the attractor. Default: as for c1.", Min = 0, Max = 100)]
    public double? C2 { get; init; }

    [Option("What draws all points: one of the personal bests (p) or current positions (c), or their weighted mean.")]
    public Elite Attractor { get; init; }

    [Option(
        "A step down the population gradient, as a share of the population's radius; 0.1 suits smooth problems.",
        Min = 0,
        Max = 100)]
    public double Gradient { get; init; }

    public override string? Warning(SearchSpace space)
    {
        var population = PopulationSize(space);
        if ((C1 is null && C2 is null) || population < 2)
        {
            return null;
        }

        var c = LnrStability.DefaultC(population);
        var index = LnrStability.Index(C1 ?? c, C2 ?? c, population);
        var ratio = index / LnrStability.Index(c, c, population);
        return ratio is >= CollapsesBelow and <= DivergesAbove
            ? null
            : $"the population will {(ratio > 1 ? "diverge" : "collapse early")}: its stability index is {index:F3}; "
                + $"c1 = c2 = {c} suits {population} points";
    }

    protected override LnrParts CreateParts(SearchSpace space)
    {
        var population = PopulationSize(space);
        var c = LnrStability.DefaultC(population);
        return new PsoParts(space, population, C1 ?? c, C2 ?? c, Attractor, Gradient);
    }
}
