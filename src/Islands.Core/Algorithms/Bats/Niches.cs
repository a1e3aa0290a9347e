using Islands.Core.Numerics;
using Islands.Core.Search;

namespace Islands.Core.Algorithms.Bats;

/// <summary>
/// The bats' measure of length, and the niche radius in it. The published steps are absolute and were made for boxes whose sides
/// are 2 to 20 long and differ at most twofold. Any other box is measured in units that make it such a one.
/// </summary>
internal sealed class Niches
{
    private const double ShortestBox = 2;
    private const double LongestBox = 20;
    private const double LeastAspect = 0.5;

    public Niches(Box box, int optima, RadiusRule rule)
    {
        var widths = box.Width[..box.Dimension].ToArray();
        var widest = widths.Max();
        var sides = Array.ConvertAll(
            widths, width => Math.Clamp(widest, ShortestBox, LongestBox) * Math.Max(width / widest, LeastAspect));
        var extent = rule == RadiusRule.Side ? sides.Max() : Math.Sqrt(sides.Sum(side => side * side));
        Distance = new ScaledDistance([.. widths.Zip(sides, (width, side) => width / side)]);
        Radius = extent / 2 / Elementary.Pow(optima, 1.0 / box.Dimension);
    }

    public ScaledDistance Distance { get; }

    public double Radius { get; }

    public bool Share(ReadOnlySpan<double> a, ReadOnlySpan<double> b) => Distance.Squared(a, b) < Radius * Radius;

    /// <summary>The best member within the radius of the point that is better than the score, or -1.</summary>
    /// <param name="members">The personal bests.</param>
    /// <param name="ranking">Their indices, best first.</param>
    /// <param name="point">The centre of the niche.</param>
    /// <param name="score">The score to beat.</param>
    public int BestNear(Population members, ReadOnlySpan<int> ranking, ReadOnlySpan<double> point, Score score)
    {
        var scores = members.Scores;
        for (var k = 0; k < ranking.Length && scores[ranking[k]] < score; k++)
        {
            if (Share(members[ranking[k]], point))
            {
                return ranking[k];
            }
        }

        return -1;
    }
}
