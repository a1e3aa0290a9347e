using Islands.Cli.Reports;
using Islands.Cli.Reports.Runs;
using Islands.Runtime;
using Islands.Runtime.Library;
using Islands.Runtime.Storage;
using Islands.Runtime.Summaries;

namespace Islands.Cli.Serving;

/// <summary>One <c>run</c> request of the batch protocol, from reading its job to its result.</summary>
internal sealed class ServedRun(FrameStream frames, RunRequest request, CancellationTokenSource stop)
    : IProgress<OptimizationProgress>
{
    private readonly ClientLink _link = new(frames, stop);
    private readonly List<string> _warnings = [];
    private readonly HashSet<string> _warned = [];
    private long _reported = -1;

    private bool NeedsReport => request.Report || request.Out is not null;

    public async Task RunAsync()
    {
        if (NeedsReport)
        {
            ReportFile.WarmUp();
        }

        var summary = RunInLockstep() ?? await RunWithActorsAsync();
        if (_link.Fault is { } fault)
        {
            throw fault;
        }

        var report = NeedsReport ? DrawReport(summary) : null;
        _warnings.AddRange(summary.Fit?.Warnings ?? []);
        SendWarnings(summary.Events);
        frames.Write("result", Replies.Result(ResultJson.Of(summary), request.Report ? report : null));
    }

    /// <summary>Only news is sent, so that nothing piles up behind an evaluation that takes hours.</summary>
    public void Report(OptimizationProgress value)
    {
        SendWarnings(value.Events);
        if (value.Evaluations != _reported)
        {
            _reported = value.Evaluations;
            frames.Write("progress", Replies.Progress(value));
        }
    }

    private void SendWarnings(IEnumerable<RunEvent> events)
    {
        foreach (var text in _warnings.Concat(events.Select(happening => happening.Text)).Where(_warned.Add))
        {
            frames.Write("warning", text);
        }
    }

    private RunSummary? RunInLockstep()
    {
        if (request is not { Evaluates: true, Out: null, Workers: null or 1 })
        {
            return null;
        }

        // Such a run sizes its calls itself, so nothing below it need split them.
        var job = Draft(prefersBatches: true).Read();
        if (!LockstepRun.Suits(job.Spec))
        {
            return null;
        }

        _warnings.AddRange([.. job.Warnings, .. LibraryRun.WarningsOf(job.Spec)]);
        return new LockstepRun(job, splitsBatches: !request.Batches, this).Run(stop.Token);
    }

    private async Task<RunSummary> RunWithActorsAsync()
    {
        var draft = Draft(request.Batches);
        ForgetRunThatOnlyFailed();
        _link.Listen();
        var options = new OptimizerOptions { Folder = request.Out, Workers = request.Workers ?? (request.Evaluates ? 1 : null) };
        return request.Cluster is null
            ? await new LibraryRun(options, this, stop.Token).SummarizeAsync(draft, _warnings)
            : await new ClusterRun(request, this, stop.Token).RunAsync(draft, _warnings);
    }

    private JobDraft Draft(bool prefersBatches) => JobDraft.Of(
        request.File, request.Job, request.Folder, request.Evaluates ? new ClientObjective(_link, prefersBatches) : null);

    /// <summary>It holds nothing to go on from, and would keep the same call from working once its objective is mended.</summary>
    private void ForgetRunThatOnlyFailed()
    {
        if (request.Out is null || !RunFolder.ExistsAt(request.Out))
        {
            return;
        }

        using (var folder = RunFolder.OpenToResume(request.Out))
        {
            if (folder.Run.Summary is not { IsSpoilt: true, Outcome: { Evaluations: > 0 } outcome }
                || outcome.FailedEvaluations < outcome.Evaluations)
            {
                return;
            }
        }

        Array.ForEach(Directory.GetFiles(request.Out, RunFolder.DatabaseName + "*"), File.Delete);
    }

    /// <summary>The result matters more, so whatever goes wrong here is only a warning.</summary>
    private string? DrawReport(RunSummary summary)
    {
        try
        {
            using var folder = request.Out is { } path && RunFolder.ExistsAt(path) ? RunFolder.Open(path) : null;
            var report = RunReport.Of(summary, recorded: folder?.Run.Evaluations()).ToDocument();
            if (request.Out is not null)
            {
                WholeFile.Write(Path.Combine(request.Out, ReportFile.Name), report);
            }

            return report;
        }
        catch (Exception fault)
        {
            _warnings.Add($"The report could not be made: {fault.Message}");
            return null;
        }
    }
}
