using Islands.Cli.Reports;
using Islands.Cli.Terminal;
using Islands.Runtime.Jobs;
using Islands.Runtime.Storage;
using Islands.Runtime.Studies.Comparing;
using Islands.Runtime.Summaries;

namespace Islands.Cli.Commands;

/// <summary>What follows the end of a run or a study, however it ended: its files, its output and the exit status.</summary>
internal static class RunEnding
{
    public static int Draw(RunFolder folder, RunSummary summary, bool json, int interruptedStatus)
    {
        var hasResult = true;
        var study = folder.Run.Submission.Kind == SubmissionKind.Study ? StudyResults.Of(folder.Run) : null;
        if (study is null)
        {
            Print(summary, json);
        }
        else
        {
            hasResult = StudyOutput.Finish(folder, summary, study, json);
        }

        if (summary.Error is { } error)
        {
            Console.Error.WriteLine($"error: {PlainText.Of(error)}");
        }
        else if (summary is { Outcome: { Failure: { } failure } outcome, Problem: { } problem })
        {
            Console.Error.WriteLine(PlainText.Of($"warning: {FailureText.Counted(failure, problem, outcome.FailedEvaluations)}"));
        }

        foreach (var warning in summary.Fit?.Warnings ?? [])
        {
            Console.Error.WriteLine($"warning: {PlainText.Of(warning)}");
        }

        if (study is null)
        {
            folder.Write(ResultJson.FileName, ResultJson.Of(summary));
        }

        foreach (var warning in folder.KeptFiles.Complete(summary))
        {
            Console.Error.WriteLine($"warning: {PlainText.Of(warning)}");
        }

        NoteUnrecorded(folder.Run, summary);
        ReportFile.WriteAtEnd(folder, summary, study);
        Console.Error.WriteLine(summary.Status is RunStatus.Interrupted or RunStatus.Cancelled
            ? $"Saved. To continue: islands resume {Amounts.Quoted(folder.Path)}"
            : $"The results are in {folder.Path}");
        return summary.Status switch
        {
            RunStatus.Finished when hasResult => Subcommand.Done,
            RunStatus.Interrupted => interruptedStatus,
            _ => Subcommand.Failed,
        };
    }

    /// <summary>Formulas and <c>record: none</c> record nothing, as users expect. A record that breaks off is news.</summary>
    private static void NoteUnrecorded(StoredRun run, RunSummary summary)
    {
        var recorded = run.CountEvaluations();
        if (summary.Outcome is { Evaluations: var made } && recorded > 0 && recorded < made)
        {
            Console.Error.WriteLine(
                $"note: Only {Amounts.Count(recorded)} of the {Amounts.Count(made)} evaluations were recorded, since the "
                + "objective is quick. A job with 'record: all' keeps them all.");
        }
    }

    private static void Print(RunSummary summary, bool json)
    {
        if (json)
        {
            Console.Write(ResultJson.Of(summary));
        }
        else if (summary.Status != RunStatus.Failed || summary.Outcome?.Best is not null)
        {
            Console.WriteLine(PlainText.Of(string.Join('\n', SummaryText.Lines(summary))));
        }
    }
}
