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

    /// <summary>The stored summary. That of a run that has not ended lacks its history, which the last checkpoint has.</summary>
    public static RunSummary LatestSummary(StoredRun run)
    {
        var summary = run.Summary ?? new RunSummary(run.Id, RunStatus.Running);
        var lacksHistory = summary.Status == RunStatus.Running && run.Submission.Kind == SubmissionKind.Job;
        return lacksHistory ? WithLastCheckpoint(summary, run) : summary;
    }

    protected override Task<int> RunAsync(ParseResult arguments)
    {
        using var folder = RunFolder.Open(arguments.GetRequiredValue(Folder));
        ReportFile.Write(folder, LatestSummary(folder.Run));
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
