using Islands.Core.Numerics;
using Islands.Core.Search;
using MathNet.Numerics.Statistics;

namespace Islands.Core.Evolution;

/// <summary>
/// The diversity measures of Yamamura (2015). Both are standard deviations that divide by the number of members.
/// </summary>
internal static class Diversity
{
    /// <summary>r_s: the spread of the members' distances from their centroid.</summary>
    public static double OfPoints(Population members)
    {
        var centroid = new double[members.Points.Stride];
        Rows.Mean(members.Points, members.Count, centroid);
        var distances = new double[members.Count];
        for (var i = 0; i < distances.Length; i++)
        {
            distances[i] = Math.Sqrt(Rows.SquaredDistance(members[i], centroid));
        }

        return ArrayStatistics.PopulationStandardDeviation(distances);
    }

    /// <summary>r_f: the spread of the members' values, leaving out those that are not finite.</summary>
    public static double OfValues(Population members)
    {
        var values = new List<double>(members.Count);
        foreach (var score in members.Scores)
        {
            if (double.IsFinite(score.Value))
            {
                values.Add(score.Value);
            }
        }

        return ArrayStatistics.PopulationStandardDeviation([.. values]);
    }
}
