using Islands.Core.Algorithms;
using Islands.Core.Algorithms.Demho;
using Islands.Core.Algorithms.Fronts;
using Islands.Core.Contracts;
using Islands.Core.Migration;
using Islands.Core.Search;

namespace Islands.Core.Ensembles;

/// <summary>The default islands for several objectives.</summary>
internal static class FrontEnsemble
{
    // Our choices, tuned on the problems that the benchmark of fronts marks as such.
    private const int BudgetPerMember = 200;
    private const int LeastPopulation = 8;
    private const int MostPopulation = 100;
    private const int Migrants = 30;

    /// <summary>From this many objectives on, few points dominate each other. DEMHO is made for that, and for goals.</summary>
    private const int ManyObjectives = 4;

    // In evaluations per variable.
    private const int BudgetForSqp = 5;
    private const int BudgetForAxes = 100;

    private const int MostVariablesForSqp = 100;
    private const int MostVariablesForAxes = 1000;

    public static Solver For(SearchSpace space, long budget) => Solver.Of(Islands(space, budget)) with
    {
        Migration = new MigrationOptions { Topology = TopologyKind.Full, Migrants = Migrants, ArchiveMembers = 0 },
        Allocation = AllocationKind.Adaptive,
    };

    private static IEnumerable<IslandOptions> Islands(SearchSpace space, long budget)
    {
        var n = space.Dimension;
        var population = (int)Math.Clamp(budget / BudgetPerMember, LeastPopulation, MostPopulation);
        yield return new Nsga2Options
        {
            Population = population,
            Indicator = space.Objectives == 2 ? IndicatorKind.Crowding : IndicatorKind.Peh,
            Removal = RemovalKind.Repeated,
        };
        yield return new MoeadOptions { Population = population };
        if (space.Objectives >= ManyObjectives || space.Goals.Count > 0)
        {
            yield return new DemhoOptions { Population = population };
        }

        // Differences and line searches drown in noise.
        if (!space.IsNoisy && budget >= BudgetForSqp * n && n <= MostVariablesForSqp && space.Integers.Count < n)
        {
            yield return new ScalarizedOptions { Method = ScalarMethod.Sqp };
        }

        if (!space.IsNoisy && budget >= BudgetForAxes * n && n <= MostVariablesForAxes && space.Equalities == 0)
        {
            yield return new ScalarizedOptions { Method = ScalarMethod.Axes };
        }
    }
}
