using Islands.Core.Numerics;
using Islands.Core.Options;
using Islands.Core.Search;

namespace Islands.Core.Algorithms.Bats;

internal enum RadiusRule
{
    Side,
    Diagonal,
}

internal enum SamplingCenter
{
    Self,
    Guide,
}

internal abstract record ColonyOptions : IslandOptions
{
    /// <summary>As in Iwase et al. (2019), like the defaults of alpha and gamma.</summary>
    protected const int DefaultPopulation = 50;

    [Option("The factor by which a bat's loudness falls with each new personal best.", Above = 0, Max = 1)]
    public double Alpha { get; init; } = 0.9;

    [Option("How soon the pulse rates settle.", Above = 0)]
    public double Gamma { get; init; } = 0.9;

    [Option("Follow the bats' best points down to their optima. That costs evaluations, and does not change the bats' flight.")]
    public bool Polish { get; init; } = true;

    public override RepairMode DefaultRepair => RepairMode.Clip;

    public override bool FindsOptima => true;

    public override int PopulationSize(SearchSpace space) => Population ?? DefaultPopulation;

    // Polishing holds two simplexes, and asks for up to two points along each axis.
    public override IEnumerable<OptionFault> Check(SearchSpace space) =>
        CheckSize(space, 2, (7.0 * PopulationSize(space)) + (Polish ? 4.0 * space.Dimension : 0));
}

[Algorithm("bat", "The bat algorithm (Yang), which gathers at one optimum.")]
internal sealed record BatOptions : ColonyOptions
{
    public override Algorithm Create(SearchContext context) => new GatheringBats(this, context);
}

[Algorithm("nrba", "The niche-radius bat algorithm (Iwase et al.), which finds many optima.")]
internal sealed record NrbaOptions : ColonyOptions
{
    [Option(
        "About how many optima are sought. It sets the niche radius, and a population of twice as many if that is over 50.",
        Min = 1,
        Max = 1e4)]
    public int Optima { get; init; } = 10;

    [Option("Whether the niche radius starts from half the box's longest side or half its diagonal.")]
    public RadiusRule Radius { get; init; }

    [Option("Where a bat draws its random candidate: around itself (our variant), or around its guide (as published).")]
    public SamplingCenter Center { get; init; }

    public override int PopulationSize(SearchSpace space) => Population ?? Math.Max(DefaultPopulation, 2 * Optima);

    public override Algorithm Create(SearchContext context) => new NicheRadiusBats(this, context);
}
