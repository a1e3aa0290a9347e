using Islands.Core.Contracts;
using Islands.Core.Search;

namespace Islands.Core.Ensembles;

/// <summary>The default islands for one objective of continuous variables with constraints or residuals.</summary>
internal static class ConstrainedEnsemble
{
    public static Solver For(SearchSpace space, long budget, Parallelism parallel) =>
        GeneralEnsemble.For(space, budget, parallel);
}
