using Islands.Core.Migration;
using Islands.Core.Numerics;
using Islands.Core.Search;

namespace Islands.Core.Algorithms;

/// <summary>What an island gives its algorithm. The island saves and restores the random stream.</summary>
internal sealed record SearchContext(SearchSpace Space, RandomStream Random, Repair Repair, MigrationOptions Migration)
{
    /// <summary>The original budget of the whole run, or the one that schedules assume when it has none.</summary>
    public long Budget { get; init; }

    /// <summary>False if <see cref="Budget"/> is only assumed.</summary>
    public bool HasBudget { get; init; }

    /// <summary>The workers that the whole run is to keep busy, or 0 if the job gives no number.</summary>
    public int Workers { get; init; }

    public int Islands { get; init; } = 1;

    public static SearchContext For(IslandOptions options, SearchSpace space, RandomStream random, MigrationOptions migration) =>
        new(
            space.ScaledFrom(options.ScaleFrom),
            random,
            new Repair(options.Repair ?? options.DefaultRepair, space.Limits, random),
            migration);
}
