using Islands.Core.Algorithms;
using Islands.Core.Algorithms.AxisSearch;
using Islands.Core.Algorithms.Cma;
using Islands.Core.Algorithms.Demho;
using Islands.Core.Algorithms.Differential;
using Islands.Core.Algorithms.QuasiNewton;
using Islands.Core.Algorithms.SuccessRate;
using Islands.Core.Contracts;
using Islands.Core.Migration;
using Islands.Core.Numerics;
using Islands.Core.Search;

namespace Islands.Runtime.Jobs;

/// <summary>
/// The default ensemble of the first release, whose studies did not store it. It opens those studies, and serves jobs
/// whose links name its islands. It must never change, so it spells out every option.
/// </summary>
internal static class Format1Ensemble
{
    // In evaluations per variable.
    private const long BudgetForProbes = 5;
    private const long BudgetForGlobalSearch = 3000;
    private const long BudgetForLshade = 30_000;
    private const long BudgetForTwoCopies = 1_000_000;

    private const int MostVariablesForGlobalSearch = 1000;
    private const int MostVariablesForTwoCopies = 100;
    private const int MostCoordinates = 100_000;
    private const int MostVariablesForFullCovariance = 200;

    private static readonly MigrationOptions Ring = new()
    {
        Topology = TopologyKind.Ring,
        Migrants = 2,
        ArchiveMembers = 5,
        Select = SelectionRule.Best,
        Replace = ReplacementRule.Worst,
        Mode = MigrationMode.Reproducible,
    };

    public static Solver For(SearchSpace space, StopOptions stop)
    {
        var budget = stop.BudgetFor(space.Dimension) ?? (Submission.Format1EvaluationsPerVariable * space.Dimension);
        if (space.Objectives > 1)
        {
            var count = budget >= 50_000 && space.Dimension <= MostVariablesForGlobalSearch ? 4 : 2;
            var population = (int)Math.Clamp(budget / (count * 30), 10, 100);
            return Solver.Of(Enumerable.Repeat(Demho(population), count)) with
            {
                Migration = Ring,
                Allocation = AllocationKind.Equal,
            };
        }

        var perVariable = budget / space.Dimension;
        var copies = perVariable >= BudgetForTwoCopies && space.Dimension <= MostVariablesForTwoCopies ? 2 : 1;
        IslandOptions[] islands =
        [
            .. from island in LocalSearches(space, perVariable).Concat(GlobalSearches(space, perVariable))
               from copy in Enumerable.Range(0, copies)
               select island with { Restart = true },
        ];

        // Differential evolution only sends: one good migrant draws its whole population into a basin that is already known.
        var indices = Enumerable.Range(0, islands.Length);
        Link[] links =
        [
            .. from sender in indices
               from receiver in indices
               where sender != receiver && islands[receiver] is not (LsrtdeOptions or LshadeOptions)
               select new Link(sender, receiver),
        ];
        return Solver.Of(islands) with
        {
            Migration = Ring with { Links = links, Migrants = 1, ArchiveMembers = 0 },
            Allocation = AllocationKind.Adaptive,
        };
    }

    private static bool AffordsGlobalSearch(SearchSpace space, long perVariable) =>
        perVariable >= BudgetForGlobalSearch && space.Dimension <= MostVariablesForGlobalSearch;

    /// <summary>The first of them evaluates the user's start points.</summary>
    private static IEnumerable<IslandOptions> LocalSearches(SearchSpace space, long perVariable)
    {
        var affordsProbes = perVariable >= BudgetForProbes;
        if (affordsProbes && space.Integers.Count < space.Dimension)
        {
            yield return new BfgsOptions { Population = Math.Min(space.Dimension + 1, 8), Repair = RepairMode.Clip, Step = 1e-8 };
        }

        if (affordsProbes && (!space.IsConstrained || space.Dimension == 1))
        {
            yield return new AxesOptions { Population = Math.Min(space.Dimension + 1, 4), Repair = RepairMode.Midpoint };
        }

        yield return Cmaes(space, UsualCmaesPopulation(space.Dimension), growth: AffordsGlobalSearch(space, perVariable) ? 1 : 2);
    }

    private static IEnumerable<IslandOptions> GlobalSearches(SearchSpace space, long perVariable)
    {
        if (!AffordsGlobalSearch(space, perVariable))
        {
            yield break;
        }

        var n = space.Dimension;

        // The populations suit the part of the budget that their islands get, not the whole.
        var scale = Math.Sqrt(perVariable / 10_000.0);
        var multiple = Math.Min(4 + n, 16) * Math.Min(1, scale);
        yield return Cmaes(space, Population(multiple * UsualCmaesPopulation(n)), growth: 2);
        yield return new LsrtdeOptions
        {
            Population = Population(Math.Min(20 * n, (45 + (4.5 * n)) * scale)),
            Repair = RepairMode.Resample,
        };
        if (perVariable >= BudgetForLshade || space.IsConstrained)
        {
            yield return Lshade(Population(Math.Min(18 * n, (30 + (3 * n)) * scale)));
        }

        int Population(double wanted) => (int)Math.Clamp(wanted, 16, MostCoordinates / n);
    }

    private static int UsualCmaesPopulation(int dimension) => 4 + (int)(3 * Elementary.Log(dimension));

    private static CmaesOptions Cmaes(SearchSpace space, int population, double growth) => new()
    {
        Population = population,
        Repair = RepairMode.Midpoint,
        Sigma = space.Start.Count > 0 ? null : 0.2,
        Covariance = space.Dimension is > 1 and <= MostVariablesForFullCovariance ? CovarianceForm.Full : CovarianceForm.Diagonal,
        Growth = growth,
    };

    private static LshadeOptions Lshade(int population) => new()
    {
        Population = population,
        Repair = RepairMode.Midpoint,
        P = 0.11,
        Memory = 6,
        Weighted = true,
        Archive = ArchivePolicy.Standard,
        ArchiveSize = (int)((2.6 * population) + 0.5),
    };

    private static DemhoOptions Demho(int population) => new()
    {
        Population = population,
        Restart = false,
        F = 0.5,
        Cr = 0.5,
        Indicator = IndicatorKind.Peh,
        Selection = GoalSelection.Switching,
        SwitchAt = 0.2,
        Removal = RemovalKind.Once,
    };
}
