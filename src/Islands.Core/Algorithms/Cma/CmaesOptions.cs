using Islands.Core.Numerics;
using Islands.Core.Options;
using Islands.Core.Search;

namespace Islands.Core.Algorithms.Cma;

internal enum CovarianceForm
{
    Full,
    Diagonal,
}

[Algorithm("cmaes", "Active CMA-ES with diagonal acceleration; with restart, its population grows from one start to the next.")]
internal sealed record CmaesOptions : IslandOptions
{
    // Our choices: a full covariance costs n² in time for each sample, and in memory.
    private const int MostVariablesForFullByDefault = 200;
    private const int MostVariablesForFull = 5000;

    [Option(
        "The first step size, as a share of the box's width. Default: 0.2, or 0.05 around a start point.", Above = 0, Max = 1)]
    public double? Sigma { get; init; }

    [Option("Whether correlations between variables are learnt. Default: full up to 200 variables, diagonal above.")]
    public CovarianceForm? Covariance { get; init; }

    [Option("The factor on the population at a restart. With 1, restarts are local searches with random step sizes.",
        Min = 1, Max = 100)]
    public double Growth { get; init; } = 2;

    /// <summary>λ by eq. 48 of Hansen's tutorial (2016).</summary>
    public static int UsualPopulation(int dimension) => 4 + (int)(3 * Elementary.Log(dimension));

    public override int PopulationSize(SearchSpace space) => Population ?? UsualPopulation(space.Dimension);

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
    }

    public override Algorithm Create(SearchContext context) => new Cmaes(this, context);
}
