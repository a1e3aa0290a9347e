using Islands.Cli.Reports.Runs;
using Islands.Cli.Terminal;
using Islands.Core.Objectives;
using Islands.Core.Results;
using Islands.Runtime.Jobs;
using Islands.Runtime.Storage;
using Islands.Runtime.Studies.Comparing;
using Islands.Runtime.Summaries;

namespace Islands.Cli.Reports;

/// <summary>The report in the folder of a run or a study.</summary>
internal static class ReportFile
{
    public const string Name = "report.html";

    /// <summary>A study's results are worked out here unless the caller has them already.</summary>
    public static void Write(RunFolder folder, RunSummary summary, StudyResults? results = null)
    {
        var page = folder.Run.Submission.Kind == SubmissionKind.Job
            ? RunReport.Of(summary, recorded: folder.Run.Evaluations())
            : new StudyReport(summary, results ?? StudyResults.Of(folder.Run)).ToPage();
        folder.Write(Name, page.ToDocument());
    }

    /// <summary>
    /// Draws a made-up run on another thread and throws it away. Most of a report's cost is compiling the code that draws it, and
    /// so that is done by the time that even a tiny job ends.
    /// </summary>
    public static void WarmUp() => _ = Task.Run(() =>
    {
        var island = new IslandOutcome("a", "de") { Best = 1, History = [new(1, 0, 100, 1, 1), new(100, 1, 1, 2, 2)] };
        var outcome = new Outcome
        {
            Best = new BestPoint(1, [0], true, [], [], island.Name),
            Islands = [island],
            Routes = [new(0, 0, 1)],
            Trace = [new(1, 1, 0, 0)],
        };
        var problem = new Problem("", [new Variable("x", 0, 1)]);
        return RunReport.Of(new RunSummary("", RunStatus.Finished) { Problem = problem, Outcome = outcome }).ToDocument();
    });

    /// <summary>The result is already safe by then, so whatever goes wrong here is only a warning.</summary>
    public static void WriteAtEnd(RunFolder folder, RunSummary summary, StudyResults? results)
    {
        try
        {
            Write(folder, summary, results);
        }
        catch (Exception fault)
        {
            Console.Error.WriteLine(PlainText.Of($"warning: Cannot write {folder[Name]}: {fault.Message}"));
        }
    }
}
