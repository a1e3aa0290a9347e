using MathNet.Numerics;

namespace Islands.Analysis.Statistics;

/// <summary>
/// Friedman's test (1937) of whether some treatments rank lower than others over many blocks, corrected for ties.
/// </summary>
internal sealed record Friedman(double[] MeanRanks, double Statistic, double P)
{
    /// <param name="blocks">At least one block, each with a result for every treatment. The least result gets rank 1.</param>
    public static Friedman Test<T>(IReadOnlyList<IReadOnlyList<T>> blocks)
        where T : IComparable<T>
    {
        var ranks = blocks.Select(Ranks.Of).ToArray();
        double n = blocks.Count, k = blocks[0].Count;
        double[] means = [.. Enumerable.Range(0, blocks[0].Count).Select(j => ranks.Average(block => block.Values[j]))];
        var variation = (k * (k + 1) * (k - 1)) - (ranks.Sum(block => block.TieTerm) / n);
        if (variation <= 0)
        {
            return new Friedman(means, 0, 1);
        }

        var statistic = 12 * n * (k - 1) * means.Sum(mean => (mean - ((k + 1) / 2)) * (mean - ((k + 1) / 2))) / variation;
        return new Friedman(means, statistic, SpecialFunctions.GammaUpperRegularized((k - 1) / 2, statistic / 2));
    }
}
