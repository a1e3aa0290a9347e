using Islands.Core.Contracts;
using Islands.Core.Search;

namespace Islands.Core.Ensembles;

/// <summary>The default islands for one objective with integers, listed values or choices.</summary>
internal static class MixedIntegerEnsemble
{
    public static Solver For(SearchSpace space, long budget, Parallelism parallel) =>
        GeneralEnsemble.For(space, budget, parallel);
}
