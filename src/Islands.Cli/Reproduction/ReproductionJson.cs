using System.Text.Json;
using Islands.Runtime.Studies.Comparing;

namespace Islands.Cli.Reproduction;

/// <summary>The output of <c>islands reproduce --json</c>.</summary>
internal static class ReproductionJson
{
    private static readonly JsonSerializerOptions Format = new(StudyJson.Names) { WriteIndented = true };

    public static string OfList() =>
        Document(new { Experiments = Experiment.All.Select(e => new { e.Name, e.Source, e.Summary, e.Studies }) });

    public static string Of(Experiment experiment, IReadOnlyList<FigureComparison> cells) => Document(new
    {
        experiment.Name,
        experiment.Source,
        experiment.Summary,
        Verdicts = Enum.GetValues<Agreement>()
            .ToDictionary(verdict => verdict, verdict => cells.Count(cell => cell.Verdict == verdict)),
        Cells = cells.Select(cell => new
        {
            Table = OrNull(cell.Figure.Table),
            Study = OrNull(cell.Figure.Study),
            cell.Figure.Solver,
            Against = OrNull(cell.Figure.Against),
            cell.Figure.Problem,
            cell.Figure.Statistic,
            Published = (object?)cell.Figure.PublishedNumber ?? OrNull(cell.Figure.Published),
            Ours = (object?)cell.Ours.Value ?? cell.Ours.Word,
            cell.Low,
            cell.High,
            cell.Ours.Runs,
            cell.Verdict,
            cell.Paper,
            cell.Independent,
            Note = OrNull(cell.Figure.Note),
        }),
    });

    private static string? OrNull(string text) => text.Length > 0 ? text : null;

    private static string Document(object contents) => JsonSerializer.Serialize(contents, Format) + "\n";
}
