using Islands.Runtime.Summaries.Fitting;
using static Islands.Cli.Terminal.Amounts;

namespace Islands.Cli.Terminal;

/// <summary>What the summary of a run says of a fit.</summary>
internal static class FitText
{
    /// <summary>What follows a variable's value. Empty if it has no standard error.</summary>
    public static string ErrorOf(FitSummary? fit, int variable) =>
        fit?.StandardErrors[variable] is { } error ? $"± {Value(error, 3)}" : "";

    public static string Quality(FitSummary fit)
    {
        var leftOut = fit.RowsLeftOut > 0 ? $" ({Count(fit.RowsLeftOut)} more left out)" : "";
        return $"Sum of squares {Value(fit.Rss)} over {Count(fit.Rows)} residuals{leftOut}, "
            + $"with {Count(fit.DegreesOfFreedom)} degrees of freedom.";
    }
}
