using Islands.Core.Algorithms.AxisSearch;
using Islands.Core.Algorithms.Sqp;
using Islands.Core.Options;
using Islands.Core.Search;

namespace Islands.Core.Algorithms.Fronts;

internal enum ScalarMethod
{
    Sqp,
    Axes,
}

[Algorithm("scalarized", "Finds the ends of a front and fills its gaps, each with a search for a single objective.")]
internal sealed record ScalarizedOptions : FrontOptions
{
    [Option("The search: sqp for smooth problems and constraints, or axes for rugged ones and integers.")]
    public ScalarMethod Method { get; init; }

    public override bool UsesConstraints => true;

    /// <summary>It is given its start, and so needs no candidates for one.</summary>
    public IslandOptions Search =>
        Method == ScalarMethod.Sqp ? new SqpOptions { Population = 1 } : new AxesOptions { Population = 1 };

    /// <summary>The random points at first, and later the points between others that precede each search.</summary>
    public override int PopulationSize(SearchSpace space) => Population ?? Math.Clamp(space.Dimension + 1, 4, 20);

    public override int GenerationSize(SearchSpace space) => space.Dimension + 2;

    public override IEnumerable<OptionFault> Check(SearchSpace space) =>
    [
        .. CheckSize(space, 2, PopulationSize(space) + (2.0 * ArchivedPoints(space))),
        .. Search.Check(new Scalarization(space, Method).Space),
    ];

    public override Algorithm Create(SearchContext context) => new ScalarizedSearch(this, context);
}
