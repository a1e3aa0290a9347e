using Islands.Cli.Terminal;

namespace Islands.Cli.Reproduction;

/// <summary>The experiments, and the cells of one, as people read them.</summary>
internal static class ReproductionText
{
    private const int StudiesToALine = 3;
    private const string Legend = """
        paper: whether ours agrees with the published figure.
        independent: whether ours is in the range that an independent implementation set, given enough runs.
        """;

    private static readonly string[] Header =
    [
        "table", "study", "solver", "problem", "statistic", "published", "ours", "range", "runs", "paper", "independent", "note",
    ];

    public static string OfList()
    {
        List<string[]> rows = [["name", "source", "what"]];
        foreach (var experiment in Experiment.All)
        {
            rows.Add([experiment.Name, experiment.Source, experiment.Summary]);
            var lines = experiment.Studies.Count > 1 ? experiment.Studies.Chunk(StudiesToALine) : [];
            rows.AddRange(
                lines.Select(studies => new[] { "", "", $"  {string.Join(' ', studies.Select(study => $"/{study}"))}" }));
        }

        return string.Join(
            '\n', [.. Columns.Align(rows, 3), "", "Run one with 'islands reproduce NAME', or a part with NAME/STUDY.", ""]);
    }

    public static string Of(Experiment experiment, IReadOnlyList<FigureComparison> cells)
    {
        var rows = cells.Select(RowOf).ToArray();
        var shown = Enumerable.Range(0, Header.Length)
            .Where(c => Header[c] == "study" ? experiment.Studies.Count > 1 : rows.Any(row => row[c].Length > 0)).ToArray();
        var table = Columns.Align([.. rows.Prepend(Header).Select(row => Array.ConvertAll(shown, c => row[c]))], shown.Length);
        var title = $"{experiment.Source}, {experiment.Summary}.";
        string[] totals =
        [
            $"{Amounts.Counted(cells.Count, "cell")}.",
            $"Against the paper: {CountOf(cell => cell.Paper == Agreement.Agrees)} in agreement, "
                + $"{CountOf(cell => cell.Paper == Agreement.Differs)} different, "
                + $"{CountOf(cell => cell.Paper is null)} with no published figure.",
            $"Against an independent implementation: {CountOf(cell => cell.Independent == Agreement.Met)} met, "
                + $"{CountOf(cell => cell.Independent == Agreement.Missed)} missed, "
                + $"{CountOf(cell => cell.Independent is null)} not compared.",
        ];
        return string.Join('\n', [title, "", .. table, "", Legend, "", .. totals, ""]);

        int CountOf(Func<FigureComparison, bool> isCounted) => cells.Count(isCounted);
    }

    private static string[] RowOf(FigureComparison cell)
    {
        var (figure, ours) = cell;
        var range = (cell.Low, cell.High) switch
        {
            (null, null) => "",
            (null, var high) => $"up to {Amounts.Value(high)}",
            (var low, null) => $"from {Amounts.Value(low)}",
            var (low, high) => $"{Amounts.Value(low)} to {Amounts.Value(high)}",
        };
        return
        [
            figure.Table, figure.Study,
            figure.Against.Length > 0 ? $"{figure.Solver} vs {figure.Against}" : figure.Solver, figure.Problem,
            figure.Statistic, figure.PublishedNumber is { } number ? Amounts.Value(number) : figure.Published,
            ours.Word ?? Amounts.Value(ours.Value, ours.Runs is null ? 6 : 5),
            range, $"{ours.Runs}", WordFor(cell.Paper), WordFor(cell.Independent), figure.Note,
        ];
    }

    private static string WordFor(Agreement? verdict) => verdict?.ToString().ToLowerInvariant() ?? "";
}
