using Islands.Core.Algorithms;
using Islands.Core.Algorithms.AxisSearch;
using Islands.Core.Algorithms.Cma;
using Islands.Core.Algorithms.Differential;
using Islands.Core.Algorithms.Rbf;
using Islands.Core.Algorithms.Sqp;
using Islands.Core.Algorithms.SuccessRate;
using Islands.Core.Contracts;
using Islands.Core.Migration;
using Islands.Core.Search;

namespace Islands.Core.Ensembles;

/// <summary>
/// The default islands for one objective with integers, listed values or choices. Where a small budget or <c>parallel</c> shows
/// that evaluations are dear, rbf leads. Elsewhere its arithmetic would take longer than the whole run does without it.
/// </summary>
internal static class MixedIntegerEnsemble
{
    private const long MostSmallBudget = 20_000;

    // In evaluations per variable.
    private const long BudgetForGlobalSearch = 3000;
    private const long BudgetForLshade = 300;

    // Beyond these, choosing a point takes rbf more than about 50 ms.
    private const int MostVariablesForModels = 100;
    private const int MostVariablesTimesOutputs = 5000;

    public static Solver For(SearchSpace space, long budget, Parallelism parallel)
    {
        var n = space.Dimension;
        var general = GeneralEnsemble.For(space, budget, parallel);
        if (n > MostVariablesForModels || n * (1L + space.Inequalities + space.Equalities) > MostVariablesTimesOutputs)
        {
            return general;
        }

        if (budget <= MostSmallBudget && budget < BudgetForGlobalSearch * n)
        {
            return LedByRbf(Companions(space, budget), sharesEvaluations: true);
        }

        return parallel.IsGiven ? LedByRbf(general.Islands.Select(island => island.Options), sharesEvaluations: false) : general;
    }

    /// <summary>There are at least two, so that some island has work for the workers while another waits.</summary>
    private static IEnumerable<IslandOptions> Companions(SearchSpace space, long budget)
    {
        var n = space.Dimension;
        yield return space.Integers.Count < n ? new SqpOptions() : new AxesOptions();
        yield return new CmaesOptions();
        if (budget >= BudgetForLshade * n)
        {
            yield return new LshadeOptions { Population = 16 + (2 * n) };
        }
    }

    private static Solver LedByRbf(IEnumerable<IslandOptions> companions, bool sharesEvaluations)
    {
        // The first island evaluates the user's start points.
        IslandOptions[] islands = [.. companions.Prepend(new RbfOptions()).Select(island => island with { Restart = true })];

        // As in the general ensemble, differential evolution only sends.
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
            Migration =
                new MigrationOptions { Links = links, Migrants = 1, ArchiveMembers = 0, ShareEvaluations = sharesEvaluations },
            Allocation = AllocationKind.Adaptive,
        };
    }
}
