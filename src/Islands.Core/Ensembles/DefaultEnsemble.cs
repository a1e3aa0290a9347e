using Islands.Core.Contracts;
using Islands.Core.Search;

namespace Islands.Core.Ensembles;

/// <summary>The islands of a job that names none, chosen from its variables, outputs, budget and <c>parallel</c> alone.</summary>
internal static class DefaultEnsemble
{
    public static Solver For(SearchSpace space, long budget, Parallelism parallel = default) =>
        TwoScales.Cover(Choose(space, budget, parallel), space) with { Parallel = parallel };

    private static Solver Choose(SearchSpace space, long budget, Parallelism parallel) => space switch
    {
        { Objectives: > 1 } => FrontEnsemble.For(space, budget),
        { IsNoisy: true } => NoisyEnsemble.For(space, budget),
        { Integers.Count: > 0 } or { LogIntegers.Count: > 0 } => MixedIntegerEnsemble.For(space, budget, parallel),
        { IsConstrained: true } or { Residuals: > 0 } => ConstrainedEnsemble.For(space, budget, parallel),
        _ => GeneralEnsemble.For(space, budget, parallel),
    };
}
