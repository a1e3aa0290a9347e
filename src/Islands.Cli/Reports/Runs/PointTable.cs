using Islands.Cli.Reports.Markup;
using Islands.Cli.Terminal;
using Islands.Core.Objectives;

namespace Islands.Cli.Reports.Runs;

/// <summary>A row of a <see cref="PointTable"/>. It has all outputs of its evaluation, if that was recorded.</summary>
internal sealed record ListedPoint(string Mark, double[] Values, double[] X, double[]? Outputs);

/// <summary>Points in a table that report.js sorts, filters and copies. A cell shows six digits, and keeps them all.</summary>
internal static class PointTable
{
    private const int MostVariables = 200;

    public static Html Of(Problem problem, string markTitle, IReadOnlyList<ListedPoint> points)
    {
        var objectives = ObjectiveTitles(problem);
        Variable[] variables = [.. problem.Variables.Take(MostVariables)];

        // An output that is itself an objective has its column already.
        var first = problem.Outputs - problem.OutputNames.Count;
        var outputs = problem.OutputNames.Select((name, k) => (Name: name, Place: first + k))
            .Where(output => !objectives.Contains(output.Name) && points.Any(point => point.Outputs is not null)).ToArray();
        Html Row(ListedPoint point, int place)
        {
            Html row = $"<tr data-row={place}><td>{place + 1}{Html.If(markTitle.Length > 0, $"<td class=t>{point.Mark}")}";
            row.Add(Html.Each(point.Values, Number));
            row.Add(Html.Each(variables.Zip(point.X), cell => Cell(cell.First, cell.Second)));
            row.Add(Html.Each(outputs, output => Number(point.Outputs?[output.Place] ?? double.NaN)));
            return row;
        }

        string[] titles =
            [.. objectives, .. variables.Select(variable => variable.Name), .. outputs.Select(output => output.Name)];
        Html header = $"{Title("row")}{Html.If(markTitle.Length > 0, Title(markTitle, "t"))}{Html.Each(titles, t => Title(t))}";
        var example = $"{objectives[0]} < {Amounts.Value(points[points.Count / 2].Values[0], 3)}";
        var cut = problem.Variables.Count > MostVariables ? $"Only the first {MostVariables} variables are listed." : "";
        return $"""
            <div class="points"><p class="tools"><input type="search" aria-label="Filter" placeholder="Filter, such as {example}">
            <button data-copy="shown">Copy the rows</button><button data-copy="picked" disabled>Copy the picked row</button>
            <output></output></p>{Layout.Grid(header, Html.Each(points.Index(), row => Row(row.Item, row.Index)))}</div>
            {Layout.Note(cut)}
            """;
    }

    /// <summary>A single objective is "value", unless it has a name or is one of the named outputs.</summary>
    public static string[] ObjectiveTitles(Problem problem) =>
        problem.Objectives > 1 || problem.OutputNames.Contains(problem.ObjectiveCaption(0))
            ? problem.ObjectiveCaptions()
            : [problem.NameOf(0) ?? "value"];

    private static Html Title(string name, string kind = "n") => $"<th class={kind}><button>{name}</button>";

    private static Html Cell(Variable variable, double x) =>
        variable.Choices is null ? Number(x) : Html.Of($"<td>{variable.TextOf(x)}");

    private static Html Number(double value) =>
        double.IsNaN(value) ? Html.Of($"<td>") : Html.Of($"<td title={value:R}>{Amounts.Value(value)}");
}
