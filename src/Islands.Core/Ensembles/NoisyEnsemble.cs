using Islands.Core.Algorithms;
using Islands.Core.Algorithms.Cma;
using Islands.Core.Contracts;
using Islands.Core.Migration;
using Islands.Core.Search;

namespace Islands.Core.Ensembles;

/// <summary>
/// The default islands for one noisy objective. Differences and line searches drown in noise, and so does a population that keeps
/// its luckiest members. CMA-ES keeps none, and its mean averages the noise over a population that grows with each restart.
/// </summary>
internal static class NoisyEnsemble
{
    // Our choices: the large population is to last for about this many generations.
    private const int GenerationsPerVariable = 5;
    private const int LeastGenerations = 40;

    public static Solver For(SearchSpace space, long budget)
    {
        var usual = CmaesOptions.UsualPopulation(space.Dimension);
        var generations = LeastGenerations + (GenerationsPerVariable * space.Dimension);
        var large = (int)Math.Clamp(budget / 2 / generations, usual, 20 * usual);
        IslandOptions[] islands = [new CmaesOptions { Restart = true }, new CmaesOptions { Restart = true, Population = large }];

        // A migrant is the sender's luckiest point, and no better than the others.
        return Solver.Of(islands) with { Migration = new MigrationOptions { Topology = TopologyKind.None } };
    }
}
