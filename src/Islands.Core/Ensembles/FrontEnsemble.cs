using Islands.Core.Algorithms.Demho;
using Islands.Core.Contracts;
using Islands.Core.Search;

namespace Islands.Core.Ensembles;

/// <summary>The default islands for several objectives.</summary>
internal static class FrontEnsemble
{
    public static Solver For(SearchSpace space, long budget)
    {
        var count = budget >= 50_000 && space.Dimension <= 1000 ? 4 : 2;
        var population = (int)Math.Clamp(budget / (count * 30), 10, 100);
        return Solver.Of(Enumerable.Repeat(new DemhoOptions { Population = population }, count));
    }
}
