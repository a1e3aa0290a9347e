using Islands.Core.Objectives;
using Islands.Runtime.Summaries.Fitting;

namespace Islands;

/// <summary>How well the best point of a least-squares fit is known.</summary>
public sealed class FitResult
{
    internal FitResult(FitSummary fit, Problem problem)
    {
        Rss = fit.Rss;
        DegreesOfFreedom = fit.DegreesOfFreedom;
        var names = fit.CorrelatedIn(problem);
        StandardErrors = names.Zip(fit.StandardErrors.OfType<double>()).ToDictionary();
        Correlations = names.Zip(fit.Correlations)
            .ToDictionary(row => row.First, IReadOnlyDictionary<string, double> (row) => names.Zip(row.Second).ToDictionary());
    }

    /// <summary>The sum of squared residuals.</summary>
    public double Rss { get; }

    /// <summary>The number of residuals, less that of the variables that are not pinned.</summary>
    public int DegreesOfFreedom { get; }

    /// <summary>By variable. One that is pinned, discrete, on a bound or not determined by the data is left out.</summary>
    public IReadOnlyDictionary<string, double> StandardErrors { get; }

    /// <summary>For each pair of the variables that have a standard error.</summary>
    public IReadOnlyDictionary<string, IReadOnlyDictionary<string, double>> Correlations { get; }
}
