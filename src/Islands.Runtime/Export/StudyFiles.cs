using Islands.Runtime.Studies;
using Islands.Runtime.Studies.Comparing;
using Islands.Runtime.Studies.Tables;

namespace Islands.Runtime.Export;

/// <summary>Writes a study's runs and comparison as files. Each method returns the paths that it wrote.</summary>
internal static class StudyFiles
{
    private static readonly string[] RunKey = ["solver", "problem", "function", "instance", "dimension", "run"];

    /// <summary>runs.csv and the comparison as CSV.</summary>
    public static List<string> WriteCsv(string folder, StudyResults results)
    {
        var comparison = results.Comparison;
        List<string> paths =
            [WriteRuns(folder, results.Rows), WriteProblems(folder, comparison), WriteStandings(folder, comparison)];
        return comparison.Targets is { } targets ? [.. paths, WriteTargets(folder, targets)] : paths;
    }

    /// <summary>The comparison as Markdown and LaTeX.</summary>
    public static List<string> WriteTables(string folder, Comparison comparison)
    {
        Table?[] all = [comparison.Standings(), comparison.Means(), comparison.Details(), comparison.TargetsReached()];
        var tables = all.OfType<Table>().ToArray();
        return
        [
            WholeFile.Write(Path.Combine(folder, "comparison.md"), string.Join('\n', tables.Select(TableText.ToMarkdown))),
            WholeFile.Write(
                Path.Combine(folder, "comparison.tex"),
                string.Join('\n', tables.Select(TableText.ToLatex).Prepend(TableText.LatexPreamble))),
        ];
    }

    /// <summary>What rows hold beyond runs.csv: each run's improvements, its islands' histories, and its best point.</summary>
    public static List<string> WriteDetails(string folder, IReadOnlyList<StudyRow> rows) =>
    [
        CsvFile.Write(
            Path.Combine(folder, "trace.csv"),
            [.. RunKey, "evaluations", "best", "error"],
            from row in rows
            from step in row.Trace.Evaluations.Zip(row.Trace.Values)
            select Keyed(row, step.First, step.Second, row.Problem.ErrorOf(step.Second))),
        CsvFile.Write(
            Path.Combine(folder, "history.csv"),
            [.. RunKey, "island", "evaluations", "generation", "best", "r_s", "r_f"],
            from row in rows
            from island in row.Islands
            from point in island.History
            select Keyed(
                row, island.Name, point.Evaluations, point.Generation, point.Best, point.PointSpread, point.ValueSpread)),
        CsvFile.Write(
            Path.Combine(folder, "best.csv"),
            [.. RunKey, "best", "x"],
            from row in rows
            where row.X is not null
            select Keyed(row, row.Best, row.X)),
    ];

    private static object?[] Keyed(StudyRow row, params object?[] cells) =>
        [row.Solver, row.Problem.Name, row.Problem.Function, row.Problem.Instance, row.Problem.Dimension, row.Run, .. cells];

    private static string WriteRuns(string folder, IReadOnlyList<StudyRow> rows) => CsvFile.Write(
        Path.Combine(folder, "runs.csv"),
        [
            .. RunKey, "seed", "evaluations", "best", "error", "seconds",
            "evaluations_to_target", "feasible", "hypervolume", "optima_found",
        ],
        rows.Select(row => Keyed(
            row, row.Seed, row.Evaluations, row.Best, row.Error, row.Seconds, row.EvaluationsToTarget, row.Feasible,
            row.FrontQuality?.Hypervolume, row.OptimaFound)));

    private static string WriteProblems(string folder, Comparison comparison) => CsvFile.Write(
        Path.Combine(folder, "comparison.csv"),
        [
            .. RunKey[..^1], "measure", "runs", "scored_runs", "mean", "deviation", "median", "best", "worst", "rank",
            "convergence", "success_rate", "expected_running_time", "superiority", "p", "adjusted_p", "verdict",
        ],
        from problem in comparison.Problems
        from r in problem.Results
        select new object?[]
        {
            r.Solver, problem.Problem, problem.Function, problem.Instance, problem.Dimension, problem.Measure, r.Runs,
            r.ScoredRuns,
            r.Mean, r.Deviation, r.Median, r.Best, r.Worst, r.Rank, r.Convergence, r.SuccessRate, r.ExpectedRunningTime,
            r.Superiority, r.P, r.AdjustedP, r.Verdict,
        });

    private static string WriteStandings(string folder, Comparison comparison) => CsvFile.Write(
        Path.Combine(folder, "solvers.csv"),
        ["solver", "friedman_rank", "wins", "ties", "losses", "success_rate", "targets_reached"],
        comparison.Solvers.Select(s =>
            new object?[] { s.Name, s.FriedmanRank, s.Wins, s.Ties, s.Losses, s.SuccessRate, s.TargetsReached }));

    private static string WriteTargets(string folder, TargetShares targets) => CsvFile.Write(
        Path.Combine(folder, "targets.csv"),
        ["solver", "dimension", "group", "evaluations_per_variable", "share"],
        from curve in targets.Curves
        from point in targets.Budgets.Zip(curve.Shares)
        select new object?[] { curve.Solver, curve.Dimension, curve.Group, point.First, point.Second });
}
