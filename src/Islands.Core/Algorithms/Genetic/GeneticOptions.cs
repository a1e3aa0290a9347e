using Islands.Core.Numerics;
using Islands.Core.Options;
using Islands.Core.Search;

namespace Islands.Core.Algorithms.Genetic;

/// <summary>The real-coded genetic algorithms on the minimal generation gap model.</summary>
internal abstract record GeneticOptions : IslandOptions
{
    // Members for each variable, as Kimura and Konagaya give them to DIDC on unimodal functions, and to a crossover alone.
    // The defaults of children and lambda are theirs too.
    protected const int MembersWithMutation = 5;
    protected const int MembersWithCrossover = 30;

    [Option("Children of each generation's one family.", Min = 1, Max = 1e6)]
    public int Children { get; init; } = 50;

    public override RepairMode DefaultRepair => RepairMode.Reflect;

    /// <summary>The operator in use that asks most of the problem and the population.</summary>
    protected abstract GeneticOperator MostDemanding { get; }

    public override int GenerationSize(SearchSpace space) => Children;

    public override string? Unsuitability(SearchSpace space) =>
        base.Unsuitability(space)
        ?? (space.Dimension < 2 && MostDemanding is GeneticOperator.Endx or GeneticOperator.Undx
            ? "needs two free variables"
            : null);

    public override IEnumerable<OptionFault> Check(SearchSpace space) => CheckSize(
        space,
        OffspringGenerator.Parents(MostDemanding, space.Dimension),
        (2.0 * (PopulationSize(space) + Children)) + space.Dimension);
}

[Algorithm("didc", "A genetic algorithm with distance-independent diversity control (Kimura and Konagaya)")]
internal sealed record DidcOptions : GeneticOptions
{
    [Option("Crossover takes over from mutation after lambda times the population generations without a better best.", Min = 0)]
    public double Lambda { get; init; } = 3;

    protected override GeneticOperator MostDemanding => GeneticOperator.Endx;

    public override int PopulationSize(SearchSpace space) => Population ?? (MembersWithMutation * space.Dimension);

    public override Algorithm Create(SearchContext context)
    {
        var population = PopulationSize(context.Space);
        return new MinimalGenerationGap(
            context, population, Children, stall => stall >= Lambda * population ? GeneticOperator.Endx : GeneticOperator.Ndm);
    }
}

[Algorithm("mgg", "A real-coded genetic algorithm with the minimal generation gap (Satoh, Ono and Kobayashi, 1997)")]
internal sealed record MggOptions : GeneticOptions
{
    [Option("How children are made: extended normal crossover, normal mutation, simplex or unimodal normal crossover.")]
    public GeneticOperator Operator { get; init; }

    protected override GeneticOperator MostDemanding => Operator;

    public override int PopulationSize(SearchSpace space) =>
        Population ?? ((Operator == GeneticOperator.Ndm ? MembersWithMutation : MembersWithCrossover) * space.Dimension);

    public override Algorithm Create(SearchContext context) =>
        new MinimalGenerationGap(context, PopulationSize(context.Space), Children, _ => Operator);
}
