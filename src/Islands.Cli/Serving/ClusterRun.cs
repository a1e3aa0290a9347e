using Islands.Runtime.Cluster;
using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Library;
using Islands.Runtime.Storage;
using Islands.Runtime.Summaries;

namespace Islands.Cli.Serving;

/// <summary>Sends a job to a cluster and follows it. Unlike <c>islands run</c>, a stop also ends the run there.</summary>
internal sealed class ClusterRun(RunRequest request, IProgress<OptimizationProgress> progress, CancellationToken stop)
{
    private static readonly TimeSpan ProgressEvery = TimeSpan.FromMilliseconds(250);

    public async Task<RunSummary> RunAsync(JobDraft draft, List<string> warnings)
    {
        var asked = draft.Read();
        warnings.AddRange([.. asked.Warnings, .. LibraryRun.WarningsOf(asked.Spec)]);
        using var client = new ClusterClient(Endpoint.ParseList(request.Cluster!, "cluster"), Certificates.Load(request.Certs));

        // No folder is left behind if the cluster cannot be reached.
        await client.AskAsync(new AskStatus(MostEnded: 0)).WaitAsync(stop);
        var isNew = !RunFolder.ExistsAt(request.Out!);
        using var folder = isNew ? RunFolder.Create(request.Out!, asked.Submission) : RunFolder.OpenToResume(request.Out!);
        var job = isNew ? asked : Resumption.Open(folder, draft, asked);
        if (ObjectiveChange.ChangedFiles(job.Submission, draft.Folder) is [_, ..] changed)
        {
            warnings.Add(
                $"Changed since the run began: {string.Join(", ", changed)}. It went on with the copies that it stored.");
        }

        await ClusterRunner.SubmitAsync(client, folder.Run, LibraryRun.RaisedBudgetOf(folder, job, asked));
        var summary = await FollowAsync(client, folder.Run);
        folder.Write(ResultJson.FileName, ResultJson.Of(summary));
        warnings.AddRange(folder.KeptFiles.Complete(summary));
        return summary;
    }

    private async Task<RunSummary> FollowAsync(ClusterClient client, StoredRun run)
    {
        // The run outlives an absence of the cluster, and so does the wait for it.
        client.WhileAway = Console.Error.WriteLine;
        var runner = new ClusterRunner(client, run);
        while (!runner.Completion.IsCompleted && !stop.IsCancellationRequested)
        {
            await Task.WhenAny(runner.Completion, Task.Delay(ProgressEvery, stop));
            var now = runner.GetSummaryAsync(isFull: false);
            if (await Task.WhenAny(now, Task.Delay(Timeout.Infinite, stop)) == now)
            {
                progress.Report(new(await now));
            }
        }

        if (!runner.Completion.IsCompleted)
        {
            client.WhileAway = null;
            await ClusterRunner.SummaryAsync(client, new Stop(run.Id, RunStatus.Cancelled));
        }

        return await runner.Completion;
    }
}
