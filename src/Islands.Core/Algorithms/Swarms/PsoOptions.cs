using Islands.Core.Numerics;
using Islands.Core.Options;
using Islands.Core.Search;

namespace Islands.Core.Algorithms.Swarms;

internal enum PsoPreset
{
    Conventional,
    Sustainable,
}

[Algorithm("pso", "Particle swarm optimisation (Kennedy and Eberhart, 1995), with the presets of Koguma (2014)")]
internal sealed record PsoOptions : IslandOptions
{
    /// <summary>
    /// A sustainable swarm with an inertia schedule follows the boundary in this many straight pieces (our choice).
    /// </summary>
    private const int BoundaryPieces = 12;

    // The presets of Koguma (2014).
    private const double ConventionalInertia = 0.729;
    private const double ConventionalC = 1.49445;
    private const double SustainableInertia = 0.8321;
    private const double SustainableC = 2;
    private const int DefaultPopulation = 20;

    // The stability indices beyond which a setting gets a warning. Our choices.
    private const double DivergesAbove = 1.01;
    private const double CollapsesBelow = 0.75;
    private const double CollapsesLinkedBelow = 0.95;

    [Option("Conventional contracts steadily. Sustainable is linked, and on the stability boundary, so it keeps exploring.")]
    public PsoPreset Preset { get; init; }

    [Option("The share of velocity kept: a number, or [from, to]. Default: 0.729; sustainable, 0.8321.", Min = 0, Max = 10)]
    public Schedule? Inertia { get; init; }

    [Option(
        "The pull toward a particle's own best. Default: 1.49445; sustainable, the boundary for the inertia.",
        Min = 0,
        Max = 100)]
    public double? C1 { get; init; }

    [Option("The pull toward its neighborhood's best. Default: as for c1.", Min = 0, Max = 100)]
    public double? C2 { get; init; }

    [Option("One pair of random factors for all coordinates of a particle. Default: only if sustainable.")]
    public bool? Linked { get; init; }

    [Option("Whose best a particle follows: the whole swarm's, or its two neighbours' and its own.")]
    public Neighborhood Neighborhood { get; init; }

    public override RepairMode DefaultRepair => RepairMode.Torus;

    private bool IsSustainable => Preset == PsoPreset.Sustainable;

    private bool FollowsBoundary => IsSustainable && Inertia is not null && (C1 is null || C2 is null);

    public override int PopulationSize(SearchSpace space) => Population ?? DefaultPopulation;

    public override IEnumerable<OptionFault> Check(SearchSpace space)
    {
        var faults = CheckSize(space, 2, 4.0 * PopulationSize(space));
        return FollowsBoundary && Inertia is { } inertia && Math.Max(inertia.From, inertia.To) > PsoStability.GreatestInertia
            ? faults.Append(new("inertia", $"a sustainable swarm needs an inertia of at most {PsoStability.GreatestInertia}"))
            : faults;
    }

    public override string? Warning(SearchSpace space)
    {
        if (C1 is null && C2 is null && (IsSustainable || (Inertia is null && Linked != true)))
        {
            return null;
        }

        // A schedule may begin unstable, or end by contracting fast. It is at fault only if it does so at both ends.
        var (first, last) = (VelocityUpdateAt(0), VelocityUpdateAt(1));
        var atStart = IndexOf(first);
        var atEnd = last == first ? atStart : IndexOf(last);
        var (least, greatest) = (Math.Min(atStart, atEnd), Math.Max(atStart, atEnd));
        if (least > DivergesAbove)
        {
            return $"the swarm will diverge: its stability index is {least:F3}, above 1; lower inertia, c1 or c2";
        }

        return greatest < (first.IsLinked ? CollapsesLinkedBelow : CollapsesBelow)
            ? $"the swarm will collapse early: its stability index is only {greatest:F3}; raise inertia, c1 or c2"
            : null;

        static double IndexOf(VelocityUpdate update) =>
            PsoStability.Index(update.Inertia, update.C1, update.C2, PsoStability.Coarse);
    }

    /// <summary>The coefficients when that share of the budget is spent.</summary>
    public VelocityUpdate VelocityUpdateAt(double progress)
    {
        var inertia = Inertia?.At(progress) ?? (IsSustainable ? SustainableInertia : ConventionalInertia);
        var presetC = IsSustainable ? SustainableC : ConventionalC;
        var c = FollowsBoundary ? BoundaryAt(Inertia!.Value, progress) : presetC;
        return new VelocityUpdate(inertia, C1 ?? c, C2 ?? c, Linked ?? IsSustainable);
    }

    public override Algorithm Create(SearchContext context) =>
        new ParticleSwarm(context, PopulationSize(context.Space), Neighborhood, VelocityUpdateAt);

    private static double BoundaryAt(Schedule inertia, double progress)
    {
        if (inertia.From == inertia.To)
        {
            return Boundary(inertia.From);
        }

        var piece = Math.Min((int)(progress * BoundaryPieces), BoundaryPieces - 1);
        return new Schedule(Corner(piece), Corner(piece + 1)).At((progress * BoundaryPieces) - piece);

        double Corner(int corner) => Boundary(Math.Round(inertia.At(corner / (double)BoundaryPieces), 6));

        static double Boundary(double inertia) =>
            PsoStability.CriticalC(inertia) ?? throw new ArgumentOutOfRangeException(nameof(inertia), "No such swarm is stable.");
    }
}
