using Islands.Core.Numerics;

namespace Islands.Core.Algorithms.Cma;

/// <summary>The learning rates of one part of the covariance: the correlations C, or the diagonal D.</summary>
/// <param name="C1">Of the rank-one update.</param>
/// <param name="CMu">Of the rank-μ update.</param>
/// <param name="CC">Of the evolution path.</param>
/// <param name="AlphaMinus">The factor on the negative weights, eq. 53.</param>
internal readonly record struct LearningRates(double C1, double CMu, double CC, double AlphaMinus);

/// <summary>
/// The weights and learning rates for one population size. Symbols and equation numbers are those of Hansen, "The CMA Evolution
/// Strategy: A Tutorial" (2016). In place of its eqs. 56 to 58, c_c, c_1 and c_μ are those of Akimoto and Hansen (2020).
/// </summary>
internal sealed class StrategyParameters
{
    /// <summary>The most of c_1 + c_μ. Both papers allow 1; our choice always keeps a little of the old covariance.</summary>
    private const double MostLearningRate = 0.95;

    public StrategyParameters(int dimension, int lambda)
    {
        double n = dimension;
        Mu = lambda / 2;

        // Eq. 49, then eq. 53 without its factor on the negative weights, which C and D each have for themselves.
        var raw = Enumerable.Range(1, lambda).Select(rank => Elementary.Log((lambda + 1) / (2.0 * rank))).ToArray();
        var positiveSum = raw[..Mu].Sum();
        var negativeSum = -raw[Mu..].Sum();
        Weights = [.. raw.Select((weight, rank) => weight / (rank < Mu ? positiveSum : negativeSum))];

        // Eq. 8.
        MuEff = 1 / Weights[..Mu].Sum(weight => weight * weight);
        var muEffMinus = 1 / Weights[Mu..].Sum(weight => weight * weight);

        // Eq. 55.
        CSigma = (MuEff + 2) / (n + MuEff + 5);
        DSigma = 1 + CSigma + (2 * Math.Max(0, Math.Sqrt((MuEff - 1) / (n + 1)) - 1));
        ChiN = Math.Sqrt(n) * (1 - (1 / (4 * n)) + (1 / (21 * n * n)));

        Diagonal = RatesFor(degreesOfFreedom: n);
        var full = RatesFor(degreesOfFreedom: n * (n + 1) / 2);

        // Eq. 52 keeps C positive definite. D needs no such limit, since its update is exponential.
        var alphaPosDef = (1 - full.C1 - full.CMu) / (n * full.CMu);
        Full = full with { AlphaMinus = Math.Min(full.AlphaMinus, alphaPosDef) };

        LearningRates RatesFor(double degreesOfFreedom)
        {
            // Akimoto and Hansen.
            var c1 = 1 / ((2 * ((degreesOfFreedom / n) + 1) * Elementary.Pow(n + 1, 0.75)) + (MuEff / 2));
            var muPrime = MuEff + (1 / MuEff) - 2 + (lambda / (2.0 * (lambda + 5)));
            var cMu = Math.Min(muPrime * c1, MostLearningRate - c1);
            var cC = Math.Sqrt(MuEff * c1) / 2;

            // Eqs. 50 and 51.
            var alphaMu = 1 + (c1 / cMu);
            var alphaMuEff = 1 + (2 * muEffMinus / (MuEff + 2));
            return new(c1, cMu, cC, Math.Min(alphaMu, alphaMuEff));
        }
    }

    /// <summary>The population size.</summary>
    public int Lambda => Weights.Length;

    /// <summary>The number of parents.</summary>
    public int Mu { get; }

    /// <summary>By rank. The parents' weights add up to 1, and the others' to -1.</summary>
    public double[] Weights { get; }

    /// <summary>The variance-effective number of parents.</summary>
    public double MuEff { get; }

    /// <summary>The learning rate of the step size's evolution path.</summary>
    public double CSigma { get; }

    /// <summary>The damping of the step size.</summary>
    public double DSigma { get; }

    /// <summary>E‖N(0, I)‖, the mean length of a standard normal vector.</summary>
    public double ChiN { get; }

    /// <summary>The rates of C.</summary>
    public LearningRates Full { get; }

    /// <summary>The rates of D.</summary>
    public LearningRates Diagonal { get; }
}
