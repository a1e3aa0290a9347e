using Islands.Core.Algorithms;
using Islands.Core.Algorithms.AxisSearch;
using Islands.Core.Algorithms.Cma;
using Islands.Core.Algorithms.Differential;
using Islands.Core.Algorithms.QuasiNewton;
using Islands.Core.Algorithms.SuccessRate;
using Islands.Core.Contracts;
using Islands.Core.Migration;
using Islands.Core.Search;

namespace Islands.Core.Ensembles;

/// <summary>The default islands for one objective.</summary>
internal static class GeneralEnsemble
{
    // In evaluations per variable.
    private const long BudgetForProbes = 5;
    private const long BudgetForGlobalSearch = 3000;
    private const long BudgetForLshade = 30_000;
    private const long BudgetForTwoCopies = 1_000_000;

    private const int MostVariablesForGlobalSearch = 1000;
    private const int MostVariablesForModel = 50;
    private const int ShortEpoch = 5;
    private const int MostVariablesForTwoCopies = 100;
    private const int MostCoordinates = 100_000;

    public static Solver For(SearchSpace space, long budget, Parallelism parallel)
    {
        var perVariable = budget / space.Dimension;
        if (perVariable < BudgetForGlobalSearch && space.Dimension <= MostVariablesForModel)
        {
            return WithModel(space, perVariable);
        }

        var copies = perVariable >= BudgetForTwoCopies && space.Dimension <= MostVariablesForTwoCopies ? 2 : 1;
        IslandOptions[] islands =
        [
            .. from island in LocalSearches(space, perVariable).Concat(GlobalSearches(space, perVariable))
               from copy in Enumerable.Range(0, copies)
               select island with { Restart = true },
        ];
        return Linked(islands);
    }

    private static Solver Linked(IslandOptions[] islands)
    {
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
            Migration = new MigrationOptions { Links = links, Migrants = 1, ArchiveMembers = 0 },
            Allocation = AllocationKind.Adaptive,
        };
    }

    /// <summary>Few evaluations are worth a model, which is fitted to what all islands have paid for.</summary>
    private static Solver WithModel(SearchSpace space, long perVariable)
    {
        IslandOptions[] islands =
        [
            .. LocalSearches(space, perVariable).Select(IslandOptions (island) => island switch
            {
                BfgsOptions bfgs => bfgs with { SmallBudget = true, Restart = true },
                AxesOptions axes => axes with { SmallBudget = true, Restart = true },
                _ => new CmaesOptions { Model = ModelKind.GaussianProcess, Restart = true },
            }),
        ];
        return Linked(islands) with { Migration = Linked(islands).Migration with { ShareEvaluations = true, Every = ShortEpoch } };
    }

    private static bool AffordsGlobalSearch(SearchSpace space, long perVariable) =>
        perVariable >= BudgetForGlobalSearch && space.Dimension <= MostVariablesForGlobalSearch;

    /// <summary>The first of them evaluates the user's start points.</summary>
    private static IEnumerable<IslandOptions> LocalSearches(SearchSpace space, long perVariable)
    {
        var affordsProbes = perVariable >= BudgetForProbes;
        if (affordsProbes && space.Integers.Count < space.Dimension)
        {
            yield return new BfgsOptions();
        }

        if (affordsProbes && (!space.IsConstrained || space.Dimension == 1))
        {
            yield return new AxesOptions();
        }

        yield return AffordsGlobalSearch(space, perVariable) ? new CmaesOptions { Growth = 1 } : new CmaesOptions();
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
        yield return new CmaesOptions { Population = Population(multiple * CmaesOptions.UsualPopulation(n)) };
        yield return new LsrtdeOptions { Population = Population(Math.Min(20 * n, (45 + (4.5 * n)) * scale)) };
        if (perVariable >= BudgetForLshade || space.IsConstrained)
        {
            yield return new LshadeOptions { Population = Population(Math.Min(18 * n, (30 + (3 * n)) * scale)) };
        }

        int Population(double wanted) => (int)Math.Clamp(wanted, 16, MostCoordinates / n);
    }
}
