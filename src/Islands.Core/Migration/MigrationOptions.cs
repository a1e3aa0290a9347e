using Islands.Core.Options;

namespace Islands.Core.Migration;

internal enum TopologyKind
{
    Ring,
    TwoWayRing,
    Full,
    Star,
    Torus,
    Random,
    None,
}

internal enum SelectionRule
{
    Best,
    Random,
}

internal enum ReplacementRule
{
    Worst,
    Random,
    Nearest,
}

internal enum MigrationMode
{
    Reproducible,
    Free,
}

/// <summary>A one-way route between two islands, by their indices.</summary>
internal readonly record struct Link(int From, int To);

internal sealed record MigrationOptions
{
    [Option("Who sends to whom. A list of [from, to] island names is accepted too.")]
    public TopologyKind Topology { get; init; }

    /// <summary>The routes of a topology that the job lists; they take the place of <see cref="Topology"/>.</summary>
    public IReadOnlyList<Link>? Links { get; init; }

    [Option("Mean evaluations per island in one epoch. By default epochs start short and grow.", Min = 1, Max = 1e15)]
    public long? Every { get; init; }

    [Option("Members that an island sends to each neighbour after an epoch.", Min = 0, Max = 1e4)]
    public int Migrants { get; init; } = 2;

    [Option("Lately displaced points that it sends with them, for the neighbours' archives.", Min = 0, Max = 1e4)]
    public int ArchiveMembers { get; init; } = 5;

    [Option("Islands also send every point that they evaluate, for their neighbours' models. It suits small budgets.")]
    public bool ShareEvaluations { get; init; }

    [Option("Which members migrate.")]
    public SelectionRule Select { get; init; }

    [Option("Whom a migrant replaces; never a better member, and never the island's best.")]
    public ReplacementRule Replace { get; init; }

    [Option("With free, no island waits for another, and runs do not repeat.")]
    public MigrationMode Mode { get; init; }
}
