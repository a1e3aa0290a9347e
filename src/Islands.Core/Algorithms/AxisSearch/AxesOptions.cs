using Islands.Core.Options;
using Islands.Core.Search;

namespace Islands.Core.Algorithms.AxisSearch;

[Algorithm("axes",
    "Brent-STEP: a global search along every axis at once. It solves separable problems, and soon gives up on others.")]
internal sealed record AxesOptions : IslandOptions
{
    /// <summary>Our choice.</summary>
    private const int MostStartCandidates = 4;

    [Option("Ask an adaptive allocation for most of the budget if the problem proves separable, and for little otherwise.")]
    public bool SmallBudget { get; init; }

    /// <summary>The random points of which the best becomes the start.</summary>
    public override int PopulationSize(SearchSpace space) => Population ?? Math.Min(space.Dimension + 1, MostStartCandidates);

    public override int GenerationSize(SearchSpace space) => space.Dimension + 1;

    public override Algorithm Create(SearchContext context) => new Axes(this, context);
}
