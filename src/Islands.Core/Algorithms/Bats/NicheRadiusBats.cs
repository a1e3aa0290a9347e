namespace Islands.Core.Algorithms.Bats;

/// <summary>
/// NRBA (Iwase, Takano, Uwano, Sato and Takadama, 2019): a bat flies away from any better personal best within the niche radius.
/// Drawing the random candidate around the bat itself, the default, is our variant; they draw it around the guide.
/// </summary>
internal sealed class NicheRadiusBats(NrbaOptions options, SearchContext context)
    : BatColony(options, context, new Niches(context.Space.Box, options.Optima, options.Radius))
{
    protected override int Fly(int bat, ReadOnlySpan<double> position)
    {
        var guide = Niches.BestNear(Members, Ranking, position, Members.Scores[bat]);
        if (guide < 0)
        {
            return bat;
        }

        Accelerate(bat, -Random.NextDouble(), Members[guide]);
        return guide;
    }

    protected override void DrawRandomCandidate(
        ReadOnlySpan<double> position, ReadOnlySpan<double> guide, Span<double> candidate) =>
        Niches.Distance.SampleAround(options.Center == SamplingCenter.Self ? position : guide, Niches.Radius, Random, candidate);
}
