namespace Islands.Core.Algorithms.Bats;

/// <summary>The bat algorithm (Yang, 2010) in the form of Iwase et al.: every bat flies towards the best point of all.</summary>
internal sealed class GatheringBats(BatOptions options, SearchContext context)
    : BatColony(options, context, new Niches(context.Space.Box, options.PopulationSize(context.Space), RadiusRule.Side))
{
    protected override int Fly(int bat, ReadOnlySpan<double> position)
    {
        Accelerate(bat, Random.NextDouble(), Members[Ranking[0]]);
        return Ranking[0];
    }

    protected override void DrawRandomCandidate(
        ReadOnlySpan<double> position, ReadOnlySpan<double> guide, Span<double> candidate) =>
        Space.Box.Sample(candidate, Random);
}
