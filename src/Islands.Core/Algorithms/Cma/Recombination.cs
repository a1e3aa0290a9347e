using Islands.Core.Numerics;

namespace Islands.Core.Algorithms.Cma;

/// <summary>
/// The learning rates of one part of the covariance, and the factor that turns raw negative weights into its own.
/// </summary>
internal readonly record struct LearningRates(double RankOne, double RankMu, double Path, double NegativeMass);

/// <summary>The weights by rank and the learning rates for one population size, as Akimoto and Hansen (2020) set them.</summary>
internal sealed class Recombination
{
    public Recombination(int dimension, int population)
    {
        double n = dimension;
        Parents = population / 2;
        var raw = Enumerable.Range(1, population).Select(rank => Elementary.Log((population + 1) / (2.0 * rank))).ToArray();
        var (positive, negative) = (raw[..Parents].Sum(), -raw[Parents..].Sum());
        Weights = [.. raw.Select((weight, rank) => weight / (rank < Parents ? positive : negative))];
        Mass = 1 / Weights[..Parents].Sum(weight => weight * weight);
        var massOfWorst = 1 / Weights[Parents..].Sum(weight => weight * weight);

        StepPathRate = (Mass + 2) / (n + Mass + 5);
        StepDamping = 1 + StepPathRate + (2 * Math.Max(0, Math.Sqrt((Mass - 1) / (n + 1)) - 1));
        ExpectedLength = Math.Sqrt(n) * (1 - (1 / (4 * n)) + (1 / (21 * n * n)));
        Diagonal = RatesFor(n);

        // Hansen's (2016) limit on the negative weights keeps the matrix positive definite.
        var full = RatesFor(n * (n + 1) / 2);
        Full = full with { NegativeMass = Math.Min(full.NegativeMass, (1 - full.RankOne - full.RankMu) / (n * full.RankMu)) };

        LearningRates RatesFor(double freedoms)
        {
            var rankOne = 1 / ((2 * ((freedoms / n) + 1) * Elementary.Pow(n + 1, 0.75)) + (Mass / 2));
            var rankMu = Math.Min((Mass + (1 / Mass) - 2 + (population / (2.0 * (population + 5)))) * rankOne, 0.95 - rankOne);
            return new(rankOne, rankMu, Math.Sqrt(Mass * rankOne) / 2,
                Math.Min(1 + (rankOne / rankMu), 1 + (2 * massOfWorst / (Mass + 2))));
        }
    }

    public int Population => Weights.Length;

    public int Parents { get; }

    /// <summary>The parents' weights add up to 1, and the others' to -1.</summary>
    public double[] Weights { get; }

    /// <summary>The variance-effective number of parents, mu_eff.</summary>
    public double Mass { get; }

    public double StepPathRate { get; }

    public double StepDamping { get; }

    /// <summary>The mean length of a standard normal vector.</summary>
    public double ExpectedLength { get; }

    public LearningRates Full { get; }

    public LearningRates Diagonal { get; }
}
