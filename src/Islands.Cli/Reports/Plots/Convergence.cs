using Islands.Cli.Terminal;

namespace Islands.Cli.Reports.Plots;

/// <summary>
/// How a search's values are drawn so that its last steps show: as they are, or as distances from where it ends.
/// </summary>
internal sealed record Convergence(string Title, double? Reference)
{
    /// <param name="optimum">The known best value, if any.</param>
    /// <param name="sign">The factor that makes less better.</param>
    /// <param name="values">Values that the search went through.</param>
    public static Convergence For(double? optimum, double sign, IEnumerable<double> values)
    {
        if (optimum is not null)
        {
            return new("error", optimum);
        }

        var (best, worst) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (var value in values)
        {
            if (double.IsFinite(value))
            {
                (best, worst) = (Math.Min(best, sign * value), Math.Max(worst, sign * value));
            }
        }

        // A logarithmic scale copes with huge first values only if the search falls toward zero from above.
        var isDwarfed = worst - best > 100 * Math.Abs(best) && (best < 0 || sign < 0);
        return isDwarfed ? new($"distance from {Amounts.Value(sign * best)}", sign * best) : new("value", null);
    }

    public double Of(double value) => Reference is { } reference ? Math.Abs(value - reference) : value;
}
