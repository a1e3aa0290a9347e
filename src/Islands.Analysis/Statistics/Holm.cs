namespace Islands.Analysis.Statistics;

/// <summary>Holm's step-down correction (1979), which bounds the chance of any false finding in a family of tests.</summary>
internal static class Holm
{
    /// <summary>The adjusted p-values, in the given order.</summary>
    public static double[] Adjust(IReadOnlyList<double> pValues)
    {
        var adjusted = new double[pValues.Count];
        var highest = 0.0;
        foreach (var (step, test) in Enumerable.Range(0, pValues.Count).OrderBy(i => pValues[i]).Index())
        {
            adjusted[test] = highest = Math.Clamp((pValues.Count - step) * pValues[test], highest, 1);
        }

        return adjusted;
    }
}
