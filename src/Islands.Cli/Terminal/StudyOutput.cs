using Islands.Runtime.Export;
using Islands.Runtime.Storage;
using Islands.Runtime.Studies;
using Islands.Runtime.Studies.Comparing;
using Islands.Runtime.Studies.Tables;
using Islands.Runtime.Summaries;

namespace Islands.Cli.Terminal;

/// <summary>The files and the output of a study, finished or not.</summary>
internal static class StudyOutput
{
    /// <summary>Writes runs.csv, the comparison's files and result.json, and prints the comparison.</summary>
    /// <returns>False if there are runs, and every evaluation in them failed.</returns>
    public static bool Finish(RunFolder folder, RunSummary summary, StudyResults results, bool json)
    {
        var seed = StudyJson.SeedOf(folder.Run.Submission);
        var document = StudyJson.Of(summary, seed, results);
        Console.Write(json ? document : Text(summary, seed, results));
        folder.Write(ResultJson.FileName, document);
        StudyFiles.WriteCsv(folder.Path, results);
        if (results.Rows.Count > 0)
        {
            StudyFiles.WriteTables(folder.Path, results.Comparison);
        }

        return ReportFailures(results.Rows);
    }

    private static string Text(RunSummary summary, long seed, StudyResults results)
    {
        var (rows, comparison) = results;
        var isFinished = summary.Status == RunStatus.Finished;

        // The standings come last, so that they stay on the screen.
        Table?[] tables = rows.Count == 0 ? []
            : isFinished ? [comparison.Details(), comparison.TargetsReached(), comparison.Standings()]
            : [comparison.Standings()];
        var runs = !isFinished && summary.Study is { } study
            ? $"{Amounts.Count(rows.Count)} of {Amounts.Counted(study.Total, "run")}"
            : Amounts.Counted(rows.Count, "run");
        return string.Concat(tables.OfType<Table>().Select(table => table.ToPlainText() + "\n"))
            + $"{runs} and {Amounts.Counted(rows.Sum(row => row.Evaluations), "evaluation")} "
            + $"in {Amounts.Time(summary.Seconds)}, with seed {seed}.\n";
    }

    private static bool ReportFailures(IReadOnlyList<StudyRow> rows)
    {
        if (rows.Where(row => row.FailedEvaluations > 0).ToArray() is not [var first, ..] failing)
        {
            return true;
        }

        var allFailed = rows.All(row => row.FailedEvaluations == row.Evaluations);
        var failures = failing.Sum(row => row.FailedEvaluations);
        var extent = allFailed
            ? "error: Every evaluation failed"
            : $"warning: {Amounts.Counted(failures, "evaluation")} failed, in {Amounts.Counted(failing.Length, "run")}";
        Console.Error.WriteLine(
            PlainText.Of($"{extent}. In run {first.Run} of {first.Solver} on {first.Problem.Label}: {first.Failure}"));
        return !allFailed;
    }
}
