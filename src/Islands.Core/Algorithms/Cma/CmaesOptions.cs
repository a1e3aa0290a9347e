using Islands.Core.Numerics;
using Islands.Core.Options;
using Islands.Core.Search;

namespace Islands.Core.Algorithms.Cma;

internal enum CovarianceForm
{
    Full,
    Diagonal,
}

internal enum ModelKind
{
    None,
    Quadratic,
    GaussianProcess,
}

[Algorithm("cmaes", "Active CMA-ES with diagonal acceleration; with restart, its population grows from one start to the next.")]
internal sealed record CmaesOptions : IslandOptions
{
    // Our choices: a full covariance costs n² in time for each sample, and in memory.
    private const int MostVariablesForFullByDefault = 200;
    private const int MostVariablesForFull = 5000;
    private const int MostVariablesForModel = 200;
    private const double PopulationFactorWithModel = 3;

    [Option(
        "The first step size, as a share of the box's width. Default: 0.2, or 0.05 around a start point.", Above = 0, Max = 1)]
    public double? Sigma { get; init; }

    [Option("Whether correlations between variables are learnt. Default: full up to 200 variables, diagonal above.")]
    public CovarianceForm? Covariance { get; init; }

    [Option("The factor on the population at a restart. With 1, restarts are local searches with random step sizes.",
        Min = 1, Max = 100)]
    public double Growth { get; init; } = 2;

    [Option("A model that ranks the samples, so that few are evaluated. It is for objectives that take a millisecond or more.")]
    public ModelKind Model { get; init; }

    [Option("Measure each constraint in its own spread over a generation, so that its units do not matter. A model always does.")]
    public bool Balance { get; init; }

    public override bool UsesEvaluations => Model != ModelKind.None;

    public override bool UsesConstraints => UsesEvaluations || Balance;

    /// <summary>λ by eq. 48 of Hansen's tutorial (2016).</summary>
    public static int UsualPopulation(int dimension) => 4 + (int)(3 * Elementary.Log(dimension));

    public override int PopulationSize(SearchSpace space) =>
        Population ?? (int)((UsesEvaluations ? PopulationFactorWithModel : 1) * UsualPopulation(space.Dimension));

    /// <summary>With a model, about a third of the samples are evaluated.</summary>
    public override int GenerationSize(SearchSpace space) => PopulationSize(space) / (UsesEvaluations ? 3 : 1);

    public bool LearnsCorrelations(SearchSpace space) =>
        space.Dimension > 1
            && (Covariance is { } form ? form == CovarianceForm.Full : space.Dimension <= MostVariablesForFullByDefault);

    public override IEnumerable<OptionFault> Check(SearchSpace space)
    {
        if (Population < SearchDistribution.LeastLambda)
        {
            yield return new OptionFault("population", $"cmaes needs a population of at least {SearchDistribution.LeastLambda}");
        }

        if (Covariance == CovarianceForm.Full && space.Dimension > MostVariablesForFull)
        {
            yield return new OptionFault("covariance",
                $"a full covariance of {space.Dimension} variables is too large; use diagonal");
        }

        if (UsesEvaluations && space.Dimension > MostVariablesForModel)
        {
            yield return new OptionFault("model",
                $"a model takes at most {MostVariablesForModel} variables, not {space.Dimension}; leave it out");
        }
    }

    public override Algorithm Create(SearchContext context) =>
        UsesEvaluations ? new ModelCmaes(this, context) : new Cmaes(this, context);
}
