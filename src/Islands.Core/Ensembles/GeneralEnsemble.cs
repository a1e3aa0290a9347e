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
    private const int MostVariablesForTwoCopies = 100;
    private const int MostCoordinates = 100_000;

    /// <summary>
    /// Evaluations per island in an epoch of a run with a model. A short one moves a small budget to the right island soon.
    /// </summary>
    private const int ShortEpoch = 5;

    public static Solver For(SearchSpace space, long budget, Parallelism parallel)
    {
        var perVariable = budget / space.Dimension;
        var hasModel = perVariable < BudgetForGlobalSearch && space.Dimension <= MostVariablesForModel;
        return hasModel ? WithModel(space, perVariable, parallel) : WithoutModel(space, perVariable);
    }

    /// <summary>Few evaluations are worth a model, which is fitted to what all islands have paid for.</summary>
    private static Solver WithModel(SearchSpace space, long perVariable, Parallelism parallel)
    {
        var model = new CmaesOptions { Model = ModelKind.GaussianProcess };
        List<IslandOptions> islands = [.. Descents(space, perVariable, isBudgetSmall: true), model];
        if (parallel.IsGiven)
        {
            // One island's batch fills the workers once. Another keeps them busy while that one waits for its slowest point.
            islands.Add(model with { Growth = 1 });
        }

        var solver = Linked(islands, (_, _) => true);
        return solver with { Migration = solver.Migration with { ShareEvaluations = true, Every = ShortEpoch } };
    }

    private static Solver WithoutModel(SearchSpace space, long perVariable)
    {
        var copies = perVariable >= BudgetForTwoCopies && space.Dimension <= MostVariablesForTwoCopies ? 2 : 1;
        var small = AffordsGlobalSearch(space, perVariable) ? new CmaesOptions { Growth = 1 } : new CmaesOptions();
        IslandOptions[] kinds =
            [.. Descents(space, perVariable, isBudgetSmall: false), small, .. GlobalSearches(space, perVariable)];
        return Linked([.. kinds.SelectMany(island => Enumerable.Repeat(island, copies))], (sender, receiver) =>
            Receives(receiver) && Sends(sender, space));
    }

    /// <summary>One good migrant draws a differential evolution's whole population into a basin that is already known.</summary>
    private static bool Receives(IslandOptions island) => island is not (LsrtdeOptions or LshadeOptions);

    /// <summary>
    /// The large CMA-ES keeps its points. The local searches would polish each into a new record, and so win the budget that it
    /// needs to reach the bottom of the funnel. That was measured without constraints and integers, and holds only there.
    /// </summary>
    private static bool Sends(IslandOptions island, SearchSpace space) =>
        island is not CmaesOptions { Population: not null } || space.IsConstrained || space.Integers.Count > 0;

    private static Solver Linked(List<IslandOptions> islands, Func<IslandOptions, IslandOptions, bool> isLinked)
    {
        var indices = Enumerable.Range(0, islands.Count);
        Link[] links =
        [
            .. from sender in indices
               from receiver in indices
               where sender != receiver && isLinked(islands[sender], islands[receiver])
               select new Link(sender, receiver),
        ];
        return Solver.Of(islands.Select(island => island with { Restart = true })) with
        {
            Migration = new MigrationOptions { Links = links, Migrants = 1, ArchiveMembers = 0 },
            Allocation = AllocationKind.Adaptive,
        };
    }

    private static bool AffordsGlobalSearch(SearchSpace space, long perVariable) =>
        perVariable >= BudgetForGlobalSearch && space.Dimension <= MostVariablesForGlobalSearch;

    /// <summary>The first of them evaluates the user's start points.</summary>
    private static IEnumerable<IslandOptions> Descents(SearchSpace space, long perVariable, bool isBudgetSmall)
    {
        var affordsProbes = perVariable >= BudgetForProbes;
        if (affordsProbes && space.Integers.Count < space.Dimension)
        {
            yield return new BfgsOptions { SmallBudget = isBudgetSmall, Hopping = !isBudgetSmall };
        }

        if (affordsProbes && (!space.IsConstrained || space.Dimension == 1))
        {
            yield return new AxesOptions { SmallBudget = isBudgetSmall };
        }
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
