using Islands.Cli.Reports.Markup;
using Islands.Cli.Reports.Plots;
using Islands.Cli.Terminal;
using Islands.Core.Objectives;
using Islands.Runtime.Summaries;
using Islands.Runtime.Summaries.Fitting;
using static Islands.Cli.Reports.Markup.Layout;
using static Islands.Cli.Terminal.Amounts;

namespace Islands.Cli.Reports.Runs;

/// <summary>A fit: its data, model and residuals, and its parameters' errors.</summary>
internal static class FitCards
{
    private const string DataInk = "c0";
    private const string ModelInk = "c1";
    private const int MostCorrelated = 12;
    private const int RowsShown = 12;

    public static Html Of(RunSummary summary)
    {
        if (summary is not { Fit: { } fit, Problem: { } problem, Outcome.Best: { } best })
        {
            return Html.Empty;
        }

        var cards = fit.Picture is { } picture ? Plots(fit, picture) : Html.Of($"");
        var warnings = Html.Each(fit.Warnings, warning => $"<p class=note><b class=bad>Warning.</b> {warning}</p>");
        cards.Add(Card(
            "fit-errors", "Standard errors and correlations", FitText.Quality(fit),
            $"{warnings}{Parameters(fit, problem, best.X)}",
            isWide: true));
        return cards;
    }

    private static Html Plots(FitSummary fit, FitPicture picture)
    {
        var across = AcrossOf(picture);
        var sample = picture.X.Length < fit.Rows ? $" {Count(picture.X.Length)} of {Count(fit.Rows)} rows are drawn." : "";
        var residuals = new Plot(across, AxisScale.Linear("residual", [0, .. picture.Residuals]))
            .Lines([new Curve("quiet", null, [picture.X.Min(), picture.X.Max()], [0, 0])])
            .Dots([new Curve(DataInk, null, picture.X, picture.Residuals)])
            .ToFigure();
        if (picture.Up is null)
        {
            return Card("fit-residuals", "Residuals", "As the objective gave them at the best point.", residuals, isWide: true);
        }

        // A pole between two rows must not flatten the data, so the curve is cut off one range beyond them.
        var (low, high) = (picture.Measured.Min(), picture.Measured.Max());
        var reach = high > low ? high - low : double.PositiveInfinity;
        var model = Array.ConvertAll(picture.ModelY, y => y >= low - reach && y <= high + reach ? y : double.NaN);
        var data = new Plot(across, AxisScale.Linear(picture.Up, [.. picture.Measured, .. model]))
            .Dots([new Curve(DataInk, "data", picture.X, picture.Measured)])
            .Lines([new Curve(ModelInk, "model", picture.ModelX, model)])
            .ToFigure();
        var legend = Legend($"{Key(DataInk, "data")}{Key(ModelInk, "model")}");
        var meaning = picture.IsWeighted ? "Data less model, in sigmas." : "Data less model.";
        return $"""
            {Card("fit-data", "Data and model", $"At the best point.{sample}", $"{data}{legend}")}
            {Card("fit-residuals", "Residuals", $"{meaning} A pattern here is something that the model lacks.", residuals)}
            """;
    }

    /// <summary>Logarithmic if most rows would otherwise crowd into the first twentieth.</summary>
    private static AxisScale AcrossOf(FitPicture picture)
    {
        double[] sorted = [.. picture.X.Order()];
        return sorted[0] > 0 && sorted[sorted.Length / 2] < sorted[^1] / 20
            ? AxisScale.Fitting(picture.Across, sorted)
            : AxisScale.Linear(picture.Across, sorted);
    }

    private static Html Parameters(FitSummary fit, Problem problem, double[] x)
    {
        var names = fit.CorrelatedIn(problem);
        var shown = names.Length is > 1 and <= MostCorrelated ? names : [];
        int[] fitted = [.. Enumerable.Range(0, x.Length).Where(j => !problem.Variables[j].IsPinned)];
        return LongGrid(
            $"<th class=t>variable<th>value<th>standard error{Html.Each(shown, name => $"<th>with {name}")}",
            fitted,
            Row,
            RowsShown);

        Html Row(int j)
        {
            var variable = problem.Variables[j];
            var value = variable.IsDiscrete ? variable.TextOf(x[j]) : Value(x[j], 8);
            var place = Array.IndexOf(shown, variable.Name);
            var correlations = Html.Each(
                shown.Index(), other => $"<td>{(place < 0 ? "-" : Value(Math.Round(fit.Correlations[place][other.Index], 4)))}");
            return $"<tr><td class=t>{variable.Name}<td><b>{value}</b><td>{Value(fit.StandardErrors[j], 3)}{correlations}";
        }
    }
}
