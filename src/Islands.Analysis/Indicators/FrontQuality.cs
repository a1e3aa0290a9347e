using Islands.Core.Objectives;

namespace Islands.Analysis.Indicators;

/// <summary>How good the front of one run is.</summary>
/// <param name="Solutions">The number of its points.</param>
/// <param name="Hypervolume">On DTLZ a share of the reference box, else a volume. Null without a reference point.</param>
/// <param name="Convergence">The points' mean distance from the true front. Null if that is unknown, or there are none.</param>
/// <param name="Spread">The mean range of the objectives. Null if there are no points.</param>
internal sealed record FrontQuality(int Solutions, double? Hypervolume, double? Convergence, double? Spread)
{
    private const double ReferenceMargin = 0.1;

    /// <param name="front">Each point's objectives, in the user's sign.</param>
    /// <param name="problem">Its goals are the reference point, unless it is DTLZ or one is given.</param>
    /// <param name="builtin">The problem's built-in name, if it has one.</param>
    /// <param name="reference">In the user's sign.</param>
    public static FrontQuality Of(IReadOnlyList<double[]> front, Problem problem, string? builtin, double[]? reference = null)
    {
        var objectives = Enumerable.Range(0, problem.Objectives);
        double? spread = front.Count > 0 ? objectives.Average(m => front.Max(f => f[m]) - front.Min(f => f[m])) : null;
        if (builtin is "dtlz1" or "dtlz2" or "dtlz3" or "dtlz4")
        {
            // The convergence measure of Imamura and Tagawa: DTLZ1's front is a plane, and the others' a sphere.
            var isPlane = builtin == "dtlz1";
            var side = isPlane ? 0.55 : 1.1;
            var share = Indicators.Hypervolume.Of(front.Select(f => Scaled(f, 1 / side)), [.. objectives.Select(_ => 1.0)]);
            var convergence = front.Average(f => (double?)Math.Abs(isPlane ? f.Sum() - 0.5 : f.Sum(value => value * value) - 1));
            return new FrontQuality(front.Count, share, convergence, spread);
        }

        reference ??= problem.Goals.Count > 0 && problem.Goals.All(double.IsFinite) ? [.. problem.Goals] : null;
        double? volume = reference is null
            ? null
            : Indicators.Hypervolume.Of(front.Select(f => Minimised(f, problem)), Minimised(reference, problem));
        return new FrontQuality(front.Count, volume, null, spread);
    }

    /// <summary>A reference point for fronts that are to be compared: a tenth of their range beyond their worst values.</summary>
    public static double[]? ReferenceFor(IEnumerable<double[]> pointsOfAllFronts, Problem problem)
    {
        var points = pointsOfAllFronts.Where(f => f.All(double.IsFinite)).Select(f => Minimised(f, problem)).ToArray();
        return points.Length == 0 ? null : [.. Enumerable.Range(0, problem.Objectives).Select(Beyond)];

        double Beyond(int m)
        {
            var (best, worst) = (points.Min(f => f[m]), points.Max(f => f[m]));
            return problem.SignOf(m) * (worst + (worst > best ? ReferenceMargin * (worst - best) : 1));
        }
    }

    private static double[] Minimised(double[] values, Problem problem) =>
        [.. values.Select((value, m) => problem.SignOf(m) * value)];

    private static double[] Scaled(double[] values, double factor) => Array.ConvertAll(values, value => factor * value);
}
