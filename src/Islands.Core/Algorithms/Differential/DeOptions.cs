using Islands.Core.Options;
using Islands.Core.Search;

namespace Islands.Core.Algorithms.Differential;

[Algorithm("de", "Differential evolution with a fixed F and CR (Storn and Price, 1997)")]
internal sealed record DeOptions : DifferentialOptions
{
    // The customary ten members for each variable, within limits of our choice. The defaults of F and CR are customary too.
    private const int MembersPerVariable = 10;
    private const int LeastByDefault = 20;
    private const int MostByDefault = 100;

    [Option("The mutation, then the crossover: binomial or exponential.", Choices =
    [
        "rand/1/bin", "rand/1/exp", "rand/2/bin", "rand/2/exp", "best/1/bin", "best/1/exp", "best/2/bin", "best/2/exp",
        "current-to-rand/1/bin", "current-to-rand/1/exp", "current-to-best/1/bin", "current-to-best/1/exp",
        "current-to-pbest/1/bin", "current-to-pbest/1/exp", "rand-to-pbest/1/bin", "rand-to-pbest/1/exp",
    ])]
    public string Strategy { get; init; } = "rand/1/bin";

    [Option("The scale factor of differences.", Above = 0, Max = 2)]
    public double F { get; init; } = 0.5;

    [Option("The crossover rate.", Min = 0, Max = 1)]
    public double Cr { get; init; } = 0.9;

    [Option(
        "The best share of the population, that pbest comes from. Default: drawn for each trial, up to 0.2.", Above = 0, Max = 1)]
    public double? P { get; init; }

    protected override Strategy Recipe => Differential.Strategy.Parse(Strategy);

    public override int PopulationSize(SearchSpace space) =>
        Population ?? Math.Clamp(MembersPerVariable * space.Dimension, LeastByDefault, MostByDefault);

    public override IEnumerable<OptionFault> Check(SearchSpace space) => P is null || Recipe.UsesPbest
        ? base.Check(space)
        : base.Check(space).Append(new("p", $"p needs a pbest strategy, and {Strategy} is not one"));

    public override Algorithm Create(SearchContext context) =>
        new DifferentialEvolution(
            context, PopulationSize(context.Space), Recipe, new FixedParameters(F, Cr), CreateArchive(context))
        {
            EliteShare = Constant(P),
        };
}
