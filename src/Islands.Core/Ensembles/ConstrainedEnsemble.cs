using Islands.Core.Algorithms;
using Islands.Core.Algorithms.Cma;
using Islands.Core.Algorithms.Differential;
using Islands.Core.Algorithms.QuasiNewton;
using Islands.Core.Algorithms.Sqp;
using Islands.Core.Algorithms.SuccessRate;
using Islands.Core.Contracts;
using Islands.Core.Migration;
using Islands.Core.Search;

namespace Islands.Core.Ensembles;

/// <summary>
/// The default islands for one objective of continuous variables with constraints or residuals. They are the general ones behind
/// sqp, which runs nearly alone at first, since that is all that a smooth problem needs.
/// </summary>
internal static class ConstrainedEnsemble
{
    // In evaluations per variable. With many variables the head start is shorter, to keep the cost of a cheap run down.
    private const long LongestHeadStart = 100;
    private const long ShortestHeadStart = 20;
    private const long MostBudgetForSharing = 1000;

    private const long UsualHeadStart = 3000;

    /// <summary>Above this many operations for a step, about 10 ms, sqp is left out.</summary>
    private const double MostOperations = 3e7;

    public static Solver For(SearchSpace space, long budget, Parallelism parallel)
    {
        var general = Balanced(GeneralEnsemble.For(space, budget, parallel), space);
        var n = space.Dimension;
        if ((double)n * n * (n + Linearization.OutputsOf(space)) > MostOperations)
        {
            return general;
        }

        var headStart = Math.Clamp(UsualHeadStart, ShortestHeadStart * n, LongestHeadStart * n);

        // The first island evaluates the user's start points. Under constraints bfgs would only stop at the first boundary.
        IslandOptions[] islands =
        [
            new SqpOptions { Restart = true, HeadStart = headStart },
            .. from island in general.Islands
               where island.Options is not BfgsOptions || !space.IsConstrained
               select island.Options,
        ];

        // As in the general ensemble, differential evolution only sends.
        var indices = Enumerable.Range(0, islands.Length);
        Link[] links =
        [
            .. from sender in indices
               from receiver in indices
               where sender != receiver && islands[receiver] is not (LsrtdeOptions or LshadeOptions)
               select new Link(sender, receiver),
        ];
        var isShared = general.Migration.ShareEvaluations || budget <= MostBudgetForSharing * n;
        return Solver.Of(islands) with
        {
            Migration = general.Migration with { Links = links, ShareEvaluations = isShared },
            Allocation = AllocationKind.Adaptive,
        };
    }

    /// <summary>CMA-ES searches on both sides of a boundary, so the constraints' units would matter to it to the end.</summary>
    private static Solver Balanced(Solver solver, SearchSpace space)
    {
        var islands = solver.Islands.Select(island =>
            island.Options is CmaesOptions { Model: ModelKind.None } cmaes && space.Inequalities + space.Equalities > 1
                ? island with { Options = cmaes with { Balance = true } }
                : island);
        return solver with { Islands = [.. islands] };
    }
}
