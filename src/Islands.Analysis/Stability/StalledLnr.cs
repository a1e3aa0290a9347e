using Islands.Core.Algorithms.Swarms;
using Islands.Core.Numerics;
using MathNet.Numerics.RootFinding;
using MathNet.Numerics.Statistics;

namespace Islands.Analysis.Stability;

/// <summary>
/// Monte-Carlo checks of the LNR index, which is an approximation: how the variance of a stalled population really grows.
/// </summary>
internal static class StalledLnr
{
    // Gives a standard error of about 1e-3.
    private const int Draws = 6_000_000;

    /// <summary>The true rate of A_PSO.</summary>
    public static double Rate(double c1, double c2, int population) =>
        Rate(random => PsoFactor(c1, c2, random) * random.NextNormal(), population);

    /// <summary>The typical sample variance of that many draws of the sum of A · Z, with Z standard normal.</summary>
    public static double Rate(Func<RandomStream, double> draw, int population)
    {
        var random = new RandomStream(0);
        var sample = new double[population];
        return Math.Exp(Enumerable.Range(0, Math.Max(1, Draws / population)).Average(_ =>
        {
            for (var p = 0; p < sample.Length; p++)
            {
                sample[p] = draw(random);
            }

            return Math.Log(ArrayStatistics.Variance(sample));
        }));
    }

    /// <summary>The c = c1 = c2 at which A_PSO's true rate is 1. It is never far above the formula's.</summary>
    public static double CriticalC(int population)
    {
        var byFormula = LnrStability.CriticalC(population);
        return Brent.FindRoot(c => Rate(c, c, population) - 1,
            byFormula - 0.02, byFormula + 0.02 + (8.0 / population / population), 2e-4);
    }

    /// <summary>
    /// The growth of the total variance in each step of A_PSO's own sampler, with all best points at the origin.
    /// </summary>
    public static double Growth(double c, int population, int dimension, LnrCovariance covariance, int steps = 20_000)
    {
        var random = new RandomStream(0);
        var normal = new PopulationNormal(population, dimension, covariance == LnrCovariance.Diagonal);
        var (positions, earlier) = (new Block(population, dimension), new Block(population, dimension));
        var factors = new double[population];
        for (var p = 0; p < population; p++)
        {
            random.FillNormal(positions.Values(p));
            positions[p].CopyTo(earlier[p]);
        }

        var logGrowth = -Math.Log(TotalVariance(positions, population));
        for (var step = 0; step < steps; step++)
        {
            normal.Measure(covariance == LnrCovariance.Stale ? earlier : positions);
            (earlier, positions) = (positions, earlier);
            positions.Slice(0, population).Clear();
            for (var p = 0; p < population; p++)
            {
                factors[p] = PsoFactor(c, c, random);
            }

            normal.AddDraws(positions, factors, random);
            var variance = TotalVariance(positions, population);
            Rows.Scale(positions.Slice(0, population), 1 / Math.Sqrt(variance));
            Rows.Scale(earlier.Slice(0, population), 1 / Math.Sqrt(variance));
            logGrowth += Math.Log(variance);
        }

        return Math.Exp(logGrowth / steps);
    }

    private static double PsoFactor(double c1, double c2, RandomStream random) =>
        1 - (c1 * random.NextDouble()) - (c2 * random.NextDouble());

    private static double TotalVariance(Block positions, int population)
    {
        var centroid = new double[positions.Stride];
        Rows.Mean(positions, population, centroid);
        return Enumerable.Range(0, population).Sum(p => Rows.SquaredDistance(positions[p], centroid)) / (population - 1);
    }
}
