using Islands.Cli.Reports.Evaluations;
using Islands.Cli.Reports.Markup;
using Islands.Cli.Reports.Plots;
using Islands.Core.Objectives;
using Islands.Core.Results;
using static Islands.Cli.Reports.Markup.Layout;
using static Islands.Cli.Terminal.Amounts;
using static Islands.Runtime.Sampling;

namespace Islands.Cli.Reports.Runs;

/// <summary>Answers that are sets of points: a front, or several optima.</summary>
internal static class SolutionCards
{
    private const int FewDots = 30;
    private const int MostDots = 600;
    private const int MostLines = 150;
    private const int MostPairs = 6;
    private const int MostAxes = 10;
    private const int Shades = 5;
    private const int RowsShown = 8;

    public static Html Front(Problem problem, IReadOnlyList<ValuedPoint> front, EvaluationSample? sample)
    {
        Column[] objectives =
            [.. problem.ObjectiveCaptions().Select((name, m) => new Column(name, point => point.Values[m]))];
        Column[] axes = [.. objectives, .. FreeVariables(problem).Take(MostAxes - objectives.Length)];
        var choice = new FrontChoice(problem, front, axes.Select(axis => axis.Of));
        ValuedPoint[] ordered = [.. choice.Designs.OrderBy(point => point.Values[0])];

        // Neighbours come first, so that a few pairs show as many objectives as they can.
        var pairs = Enumerable.Range(1, objectives.Length - 1)
            .SelectMany(gap => objectives.Zip(objectives.Skip(gap), (across, up) => (across, up))).Take(MostPairs);
        var scatters = Html.Each(pairs, pair => Scatter(pair.across, pair.up, ordered, choice));
        var keys = Html.Each(Shaded(ordered), part =>
            Key(part.Ink, $"{AxisScale.Short(part.Points[0].Values[0], 3)} to {AxisScale.Short(part.Points[^1].Values[0], 3)}"));
        var legend = Legend($"<span>{objectives[0].Name}:</span>{keys}{Key("end", "an end")}{Key("balanced", "balanced")}");
        var names = objectives[0].Name == "f1" && objectives[^1].Name == $"f{objectives.Length}"
            ? $"The objectives are f1 to f{objectives.Length}. "
            : "";
        var cards = Card(
            "front", "The front", $"{names}Click a point to find it in the table.", $"<div class=pair>{scatters}</div>{legend}",
            isWide: objectives.Length > 2);
        cards.Add(Card(
            "parallel", "Parallel coordinates", "Each line is a design.", $"{Parallel(axes, ordered, choice)}{legend}",
            isWide: objectives.Length > 2));
        cards.Add(Designs(problem, choice, front.Count, sample));
        return cards;
    }

    public static Html Optima(Problem problem, IReadOnlyList<ValuedPoint> optima)
    {
        var value = new Column("value", point => point.Values[0]);
        Column[] variables = [.. FreeVariables(problem).Take(MostAxes)];
        var table = LongGrid(
            $"<th>value{Html.Each(variables, variable => $"<th>{variable.Name}")}",
            optima,
            point => $"<tr><td><b>{Value(point.Values[0], 8)}</b>{Html.Each(variables, v => $"<td>{v.TextOf(v.Of(point))}")}",
            RowsShown);
        var map = variables switch
        {
            [] => Html.Empty,
            [var only] => Scatter(only, value, Thinned(optima, MostDots)),
            [var first, var second] => Scatter(first, second, Thinned(optima, MostDots)),
            _ => Parallel([value, .. variables.Take(MostAxes - 1)], Thinned(optima, MostLines)),
        };
        return $"""
            {Card("optima", Counted(optima.Count, "distinct optimum", "distinct optima"), "The best comes first.", table)}
            {Card("optima-map", "Where the optima lie", "Shaded from blue for the best to amber for the worst.", map)}
            """;
    }

    private static Html Designs(Problem problem, FrontChoice choice, int total, EvaluationSample? sample)
    {
        var rows = Array.ConvertAll(
            choice.Designs, point => new ListedPoint(choice.MarkOf(point), point.Values, point.X, sample?.OutputsAt(point.X)));
        var note = (rows.Length < total ? $"{rows.Length} of {Count(total)} designs, with the extremes of every axis. " : "")
            + "Click a row to see it in the plots. The balanced design is the nearest to the best of every objective, "
            + "each scaled by its range.";
        return Card("designs", "Pick a design", note, PointTable.Of(problem, "mark", rows), isWide: true);
    }

    private static IEnumerable<Column> FreeVariables(Problem problem) => problem.Variables
        .Select((variable, i) => new Column(variable.Name, point => point.X[i], variable.Choices))
        .Where((_, i) => !problem.Variables[i].IsPinned);

    private static IEnumerable<(string Ink, ValuedPoint[] Points)> Shaded(IReadOnlyList<ValuedPoint> points)
    {
        ValuedPoint[][] parts = [.. points.Chunk((points.Count + Shades - 1) / Shades)];
        var size = points.Count <= FewDots ? " large" : "";
        return parts.Select((part, k) => ($"shade{k * (Shades - 1) / Math.Max(1, parts.Length - 1)}{size}", part));
    }

    private static IEnumerable<(string Ink, ValuedPoint[] Points)> Marked(FrontChoice? choice) =>
        choice is null ? [] : [("end large", choice.Ends), ("balanced large", [choice.Balanced])];

    /// <summary>Tells the script where each row of the front's table is drawn.</summary>
    private static Html Linked(Html figure, Plot plot, FrontChoice? choice, Func<ValuedPoint, Curve> shapeOf)
    {
        if (choice is null)
        {
            return figure;
        }

        var shapes = Html.Each(choice.Designs.Index(), row => $"{(row.Index > 0 ? ";" : "")}{plot.CornersOf(shapeOf(row.Item))}");
        return $"""<div data-shapes="{shapes}">{figure}</div>""";
    }

    private static Html Scatter(Column across, Column up, IReadOnlyList<ValuedPoint> points, FrontChoice? choice = null)
    {
        Curve Dots(string ink, ValuedPoint[] part) => Curve.Of(ink, null, part, across.Of, up.Of);
        var plot =
            new Plot(AxisScale.Linear(across.Title, points.Select(across.Of)), AxisScale.Linear(up.Title, points.Select(up.Of)))
                .Dots(Shaded(points).Concat(Marked(choice)).Select(part => Dots(part.Ink, part.Points)));
        return Linked(plot.ToFigure(), plot, choice, point => Dots("", [point]));
    }

    private static Html Parallel(Column[] columns, IReadOnlyList<ValuedPoint> points, FrontChoice? choice = null)
    {
        var axes = Array.ConvertAll(
            columns, column => new ParallelAxis(column, [.. points.Select(column.Of).Where(double.IsFinite).DefaultIfEmpty()]));
        var places = Enumerable.Range(0, axes.Length).ToArray();
        Curve Line(string ink, ValuedPoint point) => Curve.Of(ink, null, places, k => k + 0.5, k => axes[k].Place(point));
        var plot = new Plot(AxisScale.Bare(axes.Length), AxisScale.Bare(1))
            .Lines(places.Select(k => new Curve("axis", null, [k + 0.5, k + 0.5], [0, 1])))
            .Lines(Shaded(points).SelectMany(part => part.Points.Select(point => Line($"fine {part.Ink}", point))))
            .Lines(Marked(choice).SelectMany(part => part.Points.Select(point => Line(part.Ink, point))));
        Html figure = $"""
            <div class="scroll"><figure class="plot parallel" style="min-width:{axes.Length * 64}px">
            <p>{Html.Each(axes, axis => $"<span><b>{axis.Column.Name}</b>{axis.EndText(axis.High)}</span>")}</p>
            {plot.ToSvg("parallel coordinates")}
            <p>{Html.Each(axes, axis => $"<span>{axis.EndText(axis.Low)}</span>")}</p></figure></div>
            """;
        return Linked(figure, plot, choice, point => Line("", point));
    }

    private sealed record Column(string Name, Func<ValuedPoint, double> Of, IReadOnlyList<string>? Words = null)
    {
        /// <summary>A choice is plotted by its place, so its axis says which word is where.</summary>
        public string Title => Words is null ? Name : $"{Name}: {string.Join(", ", Words.Select((word, k) => $"{k} {word}"))}";

        public string TextOf(double value) => Words?[(int)value] ?? Value(value);
    }

    private sealed class ParallelAxis(Column column, double[] values)
    {
        public Column Column => column;

        public double Low { get; } = values.Min();

        public double High { get; } = values.Max();

        public string EndText(double value) => column.Words?[(int)value] ?? AxisScale.Short(value, 3);

        // Halves keep the widest range finite.
        public double Place(ValuedPoint point) =>
            Low == High ? 0.5 : ((column.Of(point) / 2) - (Low / 2)) / ((High / 2) - (Low / 2));
    }
}
