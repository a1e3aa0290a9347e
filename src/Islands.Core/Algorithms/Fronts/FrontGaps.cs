using Islands.Core.Numerics;

namespace Islands.Core.Algorithms.Fronts;

/// <summary>Finds pairs of neighbours on a front that lie far apart.</summary>
internal static class FrontGaps
{
    /// <summary>Our choice. The widest of all is not taken every time, since it may be a hole that no point can fill.</summary>
    private const int Draws = 6;

    /// <summary>The widest of a few gaps, by its two points. They are the same if the front has no other.</summary>
    public static (int From, int To) Draw(FrontArchive front, RandomStream random)
    {
        var (gap, widest) = ((0, 0), 0.0);
        for (var draw = 0; draw < Draws; draw++)
        {
            var from = random.Next(front.Points.Count);
            var (to, width) = NearestBeyond(front, from, random.Next(front.Ranges.Length));
            (gap, widest) = to != from && width > widest ? ((from, to), width) : (gap, widest);
        }

        return gap;
    }

    /// <summary>The nearest point that is better in that objective, and its squared distance.</summary>
    private static (int Point, double Distance) NearestBeyond(FrontArchive front, int from, int objective)
    {
        var own = front.Points.Objectives!.Values(from);
        var nearest = (Point: from, Distance: double.PositiveInfinity);
        for (var i = 0; i < front.Points.Count; i++)
        {
            var other = front.Points.Objectives[i];
            var distance = other[objective] < own[objective] ? 0 : double.PositiveInfinity;
            for (var m = 0; m < own.Length && distance < nearest.Distance; m++)
            {
                var step = front.Ranges[m] > 0 ? (other[m] - own[m]) / front.Ranges[m] : 0;
                distance += step * step;
            }

            nearest = distance < nearest.Distance ? (i, distance) : nearest;
        }

        return nearest;
    }
}
