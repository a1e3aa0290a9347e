using Islands.Core.Algorithms;
using Islands.Core.Search;

namespace Islands.Core.Planning;

/// <summary>The islands of a job that names none.</summary>
internal static class DefaultEnsemble
{
    public static Solver For(SearchSpace space, long budget) =>
        Solver.Of(AlgorithmCatalog.All.Select(entry => entry.Defaults).Where(o => o.Unsuitability(space) is null && !o.FindsOptima && o.PopulationSize(space) <= Math.Max(budget, 1000)));
}
