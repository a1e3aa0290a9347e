using System.CommandLine;
using Islands.Cli.Reports;
using Islands.Cli.Terminal;
using Islands.Runtime.Jobs;
using Islands.Runtime.Storage;
using Islands.Runtime.Summaries;

namespace Islands.Cli.Commands;

internal sealed class ReportCommand : Subcommand
{
    private static readonly Argument<string> Folder =
        new("DIR") { Description = "The folder of a run or a study, finished or not." };

    public ReportCommand()
        : base("report", $"Write {ReportFile.Name} for a run or a study.")
    {
        Add(Folder);
        Add(Json);
    }

    protected override Task<int> RunAsync(ParseResult arguments)
    {
        using var folder = RunFolder.Open(arguments.GetRequiredValue(Folder));
        var summary = folder.Run.Summary ?? new RunSummary(folder.Run.Id, RunStatus.Running);
        var lacksHistory = summary.Status == RunStatus.Running && folder.Run.Submission.Kind == SubmissionKind.Job;
        ReportFile.Write(folder, lacksHistory ? WithLastCheckpoint(summary, folder.Run) : summary);
        var path = folder[ReportFile.Name];
        Console.Write(
            arguments.GetValue(Json) ? ResultJson.Document(json => json.WriteString("file", path)) : PlainText.Of(path) + "\n");
        return Task.FromResult(Done);
    }

    private static RunSummary WithLastCheckpoint(RunSummary summary, StoredRun run)
    {
        var spec = StoredJob.Open(run.Submission).Spec;
        return summary with { Problem = spec.Problem, Seed = spec.Seed, Outcome = run.LastOutcome(spec) ?? summary.Outcome };
    }
}
