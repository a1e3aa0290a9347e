using Islands.Core.Options;
using Islands.Core.Search;

namespace Islands.Core.Algorithms.Differential;

/// <summary>What every differential evolution takes: its archive.</summary>
internal abstract record DifferentialOptions : IslandOptions
{
    /// <summary>Our choice.</summary>
    private const double DefaultBoxScale = 2;

    [Option("Which beaten parents are kept for later differences. Default: standard with pbest, otherwise none.")]
    public ArchivePolicy? Archive { get; init; }

    [Option(
        "Members of the archive; it shrinks with the population. Default: the population, times 2 for shade and 2.6 for lshade; "
        + "no limit for a box archive.",
        Min = 0,
        Max = 1e7)]
    public int? ArchiveSize { get; init; }

    [Option("Alpha: the box archive's box, as a multiple of the population's extent. Default: 2.", Above = 0, Max = 1e6)]
    public double? BoxScale { get; init; }

    protected virtual Strategy Recipe => Strategy.CurrentToPbest;

    /// <summary>The default capacity of the archive, for each member of the population.</summary>
    protected virtual double ArchiveRatio => 1;

    private ArchivePolicy Policy => Archive ?? (Recipe.UsesPbest ? ArchivePolicy.Standard : ArchivePolicy.None);

    public override IEnumerable<OptionFault> Check(SearchSpace space)
    {
        var rows = (2.0 * PopulationSize(space)) + (Policy == ArchivePolicy.None ? 0 : Capacity(space));
        foreach (var fault in CheckSize(space, Math.Max(4, Recipe.Partners + 1), rows))
        {
            yield return fault;
        }

        if (ArchiveSize > 0 && Policy == ArchivePolicy.None)
        {
            yield return new("archive_size", "archive_size needs an archive: set archive to standard, box or adaptive");
        }

        if (BoxScale is not null && Policy != ArchivePolicy.Box)
        {
            yield return new("box_scale", "box_scale needs archive: box");
        }
    }

    protected static Schedule? Constant(double? share) => share is { } p ? new Schedule(p, p) : null;

    /// <param name="context">The island's.</param>
    /// <param name="entries">The length of an adaptive archive's memory, if not one for each variable.</param>
    protected DonorArchive CreateArchive(SearchContext context, int? entries = null) => Policy switch
    {
        ArchivePolicy.None => new DonorArchive(context, 0),
        ArchivePolicy.Standard => new DonorArchive(context, Capacity(context.Space)),
        ArchivePolicy.Box => new BoxArchive(context, ArchiveSize ?? int.MaxValue, BoxScale ?? DefaultBoxScale),
        _ => new AdaptiveArchive(
            context, Capacity(context.Space), PopulationSize(context.Space), entries ?? context.Space.Dimension),
    };

    private int Capacity(SearchSpace space) => ArchiveSize ?? (int)((ArchiveRatio * PopulationSize(space)) + 0.5);
}
