using Islands.Core.Numerics;
using Islands.Core.Search;

namespace Islands.Core.Algorithms.Swarms;

/// <summary>A point that a whole swarm may be drawn to. P is for the personal bests, and C for the current positions.</summary>
internal enum Elite
{
    GBest,
    CBest,
    WeightedPBest,
    WeightedCBest,
    WorstPBest,
    CWorst,
}

/// <summary>The elite points of Koguma (2014).</summary>
internal static class ElitePoints
{
    /// <summary>Writes the point into a padded row. <paramref name="power"/> is γ, the exponent of the weighted ones.</summary>
    public static void Find(Elite elite, Population bests, Population positions, Span<double> point, double power = 1)
    {
        var source = elite is Elite.GBest or Elite.WeightedPBest or Elite.WorstPBest ? bests : positions;
        if (elite is Elite.WeightedPBest or Elite.WeightedCBest)
        {
            WeightedMean(source, power, point);
        }
        else
        {
            source[elite is Elite.GBest or Elite.CBest ? source.IndexOfBest() : source.IndexOfWorst()].CopyTo(point);
        }
    }

    /// <summary>
    /// How far a score is behind the best: in value if the best is feasible, and otherwise in violation. It is not finite for one
    /// that cannot be measured so: failed, infinite, or infeasible beside a feasible best.
    /// </summary>
    public static double Deficit(Score score, Score best)
    {
        if (!best.IsFeasible)
        {
            return score.Violation - best.Violation;
        }

        return score.IsFeasible ? score.Value - best.Value : double.NaN;
    }

    /// <summary>Each point with a finite deficit counts by its lead over the worst, or all alike if none leads.</summary>
    private static void WeightedMean(Population points, double power, Span<double> mean)
    {
        var bestIndex = points.IndexOfBest();
        var best = points.Scores[bestIndex];
        var widest = 0.0;
        var total = 0.0;
        foreach (var score in points.Scores)
        {
            var deficit = Deficit(score, best);
            widest = double.IsFinite(deficit) ? Math.Max(widest, deficit) : widest;
        }

        mean.Clear();
        for (var q = 0; q < points.Count; q++)
        {
            var deficit = q == bestIndex ? 0 : Deficit(points.Scores[q], best);
            if (double.IsFinite(deficit))
            {
                var lead = widest > 0 ? 1 - (deficit / widest) : 1;
                var weight = power == 1 ? lead : Elementary.Pow(lead, power);
                Rows.AddScaled(mean, weight, points[q]);
                total += weight;
            }
        }

        Rows.Scale(mean, 1 / total);
    }
}
