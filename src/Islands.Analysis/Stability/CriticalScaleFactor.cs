using Islands.Core.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace Islands.Analysis.Stability;

/// <summary>
/// The F below which DE/rand/1/bin freezes on a slope (Koguma, 2014): the one at which the population's variance is, after 300
/// generations, what it was at first. The model has one dimension, so no coordinate is forced to cross over.
/// </summary>
internal static class CriticalScaleFactor
{
    public const int DefaultOrder = 10;
    public const int LeastPopulation = 4;

    private const int Generations = 300;

    /// <summary>For an infinite population, from that many moments. Null if the method finds none.</summary>
    public static double? ByMaximumEntropy(double cr, int order = DefaultOrder)
    {
        try
        {
            return RootNear(0.25 + (0.23 * cr), f => LogVariance(new SlopeDistribution(f, cr, order)), accuracy: 1e-4);
        }
        catch (NonConvergenceException)
        {
            return null;
        }
    }

    /// <summary>For a finite population. Every F is tried on the same random numbers. Null if none is found.</summary>
    public static double? BySimulation(double cr, int population, int? trials = null)
    {
        var runs = Enumerable.Range(0, trials ?? TrialsFor(population));
        var guess = (0.25 + (0.23 * cr)) * (1 + (3 / Math.Sqrt(population)));
        return RootNear(guess, f => runs.Average(run => LogVariance(f, cr, population, new RandomStream(run))), accuracy: 1e-3);
    }

    /// <summary>Enough for a standard error of a few thousandths in F.</summary>
    public static int TrialsFor(int population) => (int)Math.Ceiling(900 / Math.Sqrt(population));

    private static double? RootNear(double guess, Func<double, double> logVariance, double accuracy)
    {
        var known = new Dictionary<double, double>();
        var (lower, upper) = (guess * 0.95, guess * 1.05);
        for (var widenings = 0; widenings < 30; widenings++)
        {
            if (At(lower) <= 0 && At(upper) >= 0)
            {
                // Scaled to a slope of about 1, since the solver holds the value to the same accuracy as the root.
                var slope = (At(upper) - At(lower)) / (upper - lower);
                return Brent.TryFindRoot(f => At(f) / slope, lower, upper, accuracy, 50, out var root) ? root : null;
            }

            (lower, upper) = At(lower) > 0 ? (lower * 0.85, lower) : (upper, upper / 0.85);
        }

        return null;

        double At(double f) => known.TryGetValue(f, out var value) ? value : known[f] = logVariance(f);
    }

    private static double LogVariance(SlopeDistribution population) =>
        Enumerable.Range(0, Generations).Sum(_ => Math.Log(population.Advance()));

    private static double LogVariance(double f, double cr, int size, RandomStream random)
    {
        var (points, next) = (new double[size], new double[size]);
        random.FillNormal(points);
        Standardise(points);
        var logVariance = 0.0;
        for (var generation = 0; generation < Generations; generation++)
        {
            for (var i = 0; i < size; i++)
            {
                next[i] = random.NextDouble() < cr ? Math.Max(points[i], Mutant(points, i, f, random)) : points[i];
            }

            (points, next) = (next, points);
            logVariance += Math.Log(Standardise(points));
        }

        return logVariance;
    }

    private static double Mutant(double[] points, int target, double f, RandomStream random)
    {
        while (true)
        {
            var (a, b, c) = (random.Next(points.Length), random.Next(points.Length), random.Next(points.Length));
            if (a != target && b != target && c != target && a != b && a != c && b != c)
            {
                return points[a] + (f * (points[b] - points[c]));
            }
        }
    }

    /// <summary>Returns the variance that the points had.</summary>
    private static double Standardise(double[] points)
    {
        var (mean, variance) = (points.Average(), 0.0);
        foreach (ref var point in points.AsSpan())
        {
            point -= mean;
            variance += point * point;
        }

        variance /= points.Length;
        var scale = 1 / Math.Sqrt(variance);
        foreach (ref var point in points.AsSpan())
        {
            point *= scale;
        }

        return variance;
    }
}
