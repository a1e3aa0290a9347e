using Islands.Core.Numerics;

namespace Islands.Analysis.Indicators;

/// <summary>The volume that minimised points dominate, up to a reference point (Zitzler and Thiele, 1998).</summary>
internal static class Hypervolume
{
    public const int MostExactObjectives = 4;

    /// <summary>The standard error is at most 0.0036 of the box between the points' best values and the reference.</summary>
    public const int Samples = 20_000;

    /// <summary>
    /// Exact for few objectives. Otherwise sampled, always with the same seed, so that equal fronts score equally.
    /// </summary>
    public static double Of(IEnumerable<double[]> points, double[] reference) =>
        reference.Length <= MostExactObjectives ? Exact(points, reference) : Sampled(points, reference, Samples, seed: 0);

    /// <summary>By slices down to three objectives, so each further one multiplies the time by the number of points.</summary>
    public static double Exact(IEnumerable<double[]> points, double[] reference) =>
        Slices(Within(points, reference), reference, reference.Length);

    public static double Sampled(IEnumerable<double[]> points, double[] reference, int samples, long seed)
    {
        var inside = Within(points, reference);
        if (inside.Length == 0)
        {
            return 0;
        }

        var box = new Box([.. reference.Select((_, m) => inside.Min(point => point[m]))], reference);
        var random = new RandomStream(seed);
        var sample = new double[box.Lower.Length];
        var hits = 0;
        for (var s = 0; s < samples; s++)
        {
            box.Sample(sample, random);
            hits += AnyCovers(inside, sample) ? 1 : 0;
        }

        return box.Width[..reference.Length].ToArray().Aggregate(hits / (double)samples, (volume, side) => volume * side);
    }

    private static double[][] Within(IEnumerable<double[]> points, double[] reference) =>
        [.. points.Where(point => point.Zip(reference).All(pair => pair.First < pair.Second))];

    private static bool AnyCovers(double[][] points, double[] sample)
    {
        foreach (var point in points)
        {
            var covers = true;
            for (var m = 0; m < point.Length; m++)
            {
                covers &= point[m] <= sample[m];
            }

            if (covers)
            {
                return true;
            }
        }

        return false;
    }

    private static double Slices(double[][] points, double[] reference, int objectives)
    {
        var last = objectives - 1;
        var sorted = points.OrderBy(point => point[last]).ToArray();
        var staircase = new List<double[]>();
        var (volume, section) = (0.0, 0.0);
        for (var i = 0; i < sorted.Length; i++)
        {
            section = objectives switch
            {
                1 => 1,
                2 => Math.Max(section, reference[0] - sorted[i][0]),
                3 => section + AddStep(staircase, sorted[i], reference),
                _ => Slices(sorted[..(i + 1)], reference, last),
            };
            volume += section * ((i + 1 < sorted.Length ? sorted[i + 1][last] : reference[last]) - sorted[i][last]);
        }

        return volume;
    }

    /// <summary>Adds a point to a front of the first two objectives, ordered by the first, and returns the area gained.</summary>
    private static double AddStep(List<double[]> staircase, double[] point, double[] reference)
    {
        var first = staircase.FindLastIndex(step => step[0] < point[0]) + 1;
        var (left, height) = (point[0], first > 0 ? staircase[first - 1][1] : reference[1]);
        if (height <= point[1])
        {
            return 0;
        }

        var (gain, end) = (0.0, first);
        for (; end < staircase.Count && staircase[end][1] >= point[1]; end++)
        {
            gain += (staircase[end][0] - left) * (height - point[1]);
            (left, height) = (staircase[end][0], staircase[end][1]);
        }

        gain += ((end < staircase.Count ? staircase[end][0] : reference[0]) - left) * (height - point[1]);
        staircase.RemoveRange(first, end - first);
        staircase.Insert(first, point);
        return gain;
    }
}
