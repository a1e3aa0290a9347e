using Islands.Core.Algorithms;
using Islands.Core.Algorithms.AxisSearch;
using Islands.Core.Algorithms.Cma;
using Islands.Core.Algorithms.QuasiNewton;
using Islands.Core.Algorithms.SuccessRate;
using Islands.Core.Migration;
using Islands.Core.Search;

namespace Islands.Core.Planning;

/// <summary>The islands of a job that names none, chosen from the dimension, the budget, constraints and integers alone.</summary>
internal static class DefaultEnsemble
{
    public static Solver For(SearchSpace space, long budget)
    {
        if (space.Objectives > 1)
        {
            var entry = AlgorithmCatalog.All.Where(entry => entry.Defaults.Unsuitability(space) is null);
            return Solver.Of(entry.SelectMany(entry => Enumerable.Repeat(entry.Defaults, 2)));
        }

        var perVariable = budget / space.Dimension;
        List<IslandOptions> islands = [new BfgsOptions(), new AxesOptions()];
        if (perVariable < 3000)
        {
            islands.Add(new CmaesOptions());
        }
        else
        {
            islands.Add(new CmaesOptions { Growth = 1 });
            islands.Add(new CmaesOptions { Population = 4 * CmaesOptions.UsualPopulation(space.Dimension), Growth = 3 });
            islands.Add(new LsrtdeOptions { Population = Math.Clamp(6 * space.Dimension, 20, Math.Max(20, 500_000 / space.Dimension)) });
        }

        return Solver.Of(islands.Select(island => island with { Restart = true })) with
        {
            Migration = new MigrationOptions { Topology = TopologyKind.Full, Migrants = 1 },
            Allocation = AllocationKind.Adaptive,
        };
    }
}
