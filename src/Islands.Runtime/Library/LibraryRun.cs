using Islands.Core.Contracts;
using Islands.Core.Objectives;
using Islands.Runtime.Execution;
using Islands.Runtime.Execution.Hosting;
using Islands.Runtime.Jobs;
using Islands.Runtime.Storage;
using Islands.Runtime.Summaries;
using Islands.Runtime.UserCode.Adapters;

namespace Islands.Runtime.Library;

/// <summary>One call of the library, from reading its job to its result.</summary>
internal sealed class LibraryRun(
    OptimizerOptions options, IProgress<OptimizationProgress>? progress, CancellationToken cancellation)
{
    private const int MostWorkers = 10_000;
    private static readonly TimeSpan ProgressEvery = TimeSpan.FromMilliseconds(200);

    private int Workers => options.Workers ?? Environment.ProcessorCount;

    public static string[] WarningsOf(RunSpec spec) =>
    [
        .. from island in spec.Solver.Islands.DistinctBy(island => island.Options)
           let warning = island.Options.Warning(spec.Space)
           where warning is not null
           select $"{island.Name}: {warning}",
    ];

    /// <summary>
    /// The run leaves the caller's thread at once, and so never needs its synchronisation context or task scheduler.
    /// </summary>
    public Task<OptimizationResult> StartAsync(Func<JobDraft> write)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(Workers, 1, nameof(OptimizerOptions.Workers));
        ArgumentOutOfRangeException.ThrowIfGreaterThan(Workers, MostWorkers, nameof(OptimizerOptions.Workers));
        ArgumentNullException.ThrowIfNull(options.Algorithms, nameof(OptimizerOptions.Algorithms));
        return Task.Run(
            async () =>
            {
                try
                {
                    return await RunAsync(ApiBoundary.WithInvariantCulture(write));
                }
                catch (Exception fault) when (ApiBoundary.Translate(fault) is { } translated)
                {
                    throw translated;
                }
            },
            CancellationToken.None);
    }

    /// <summary>The new total that a call asks of a stored run, if it does.</summary>
    public static long? RaisedBudgetOf(RunFolder folder, Job stored, Job asked)
    {
        var wanted = asked.Spec.Stop.Evaluations;
        return wanted == stored.Spec.Stop.Evaluations || wanted == folder.Run.Summary?.Outcome?.Budget ? null : wanted;
    }

    /// <summary>Sees the run through, and gives its summary even if it failed.</summary>
    public async Task<RunSummary> SummarizeAsync(JobDraft draft, List<string> warnings)
    {
        var asked = ApiBoundary.WithInvariantCulture(draft.Read);
        if (asked.Objective.FindObstacle() is { } obstacle)
        {
            throw new InputException(obstacle);
        }

        warnings.AddRange([.. asked.Warnings, .. ApiBoundary.WithInvariantCulture(() => WarningsOf(asked.Spec))]);
        return options.Folder is { } path
            ? await RunInFolderAsync(Path.GetFullPath(path), draft, asked, warnings)
            : await RunInMemoryAsync(draft, asked);
    }

    private async Task<OptimizationResult> RunAsync(JobDraft draft)
    {
        List<string> warnings = [];
        var summary = await SummarizeAsync(draft, warnings);
        return summary.Status == RunStatus.Failed ? throw new RunFailedException(summary.Error!) : new(summary, warnings);
    }

    private async Task<RunSummary> RunInMemoryAsync(JobDraft draft, Job job)
    {
        using var store = RecordStore.InMemory();
        using var rationed = Ration(draft, job);
        var scratch = Path.Combine(Path.GetTempPath(), $"islands-{Guid.NewGuid():N}");

        // In a finite space two islands often want the same new point at once, which only the dispatcher can prevent.
        var objective = rationed is not null
            && job is { Record: RecordMode.None, Spec: { AvoidsRepeats: true, Map.PointCount: null } }
            ? new RememberingObjective(rationed, job.Spec)
            : rationed ?? job.Objective;
        return await SeeThroughAsync(StoredRun.Create(store, job.Submission), job with { Objective = objective }, scratch, null);
    }

    private async Task<RunSummary> RunInFolderAsync(string path, JobDraft draft, Job asked, List<string> warnings)
    {
        var isNew = !RunFolder.ExistsAt(path);
        using var folder = isNew ? RunFolder.Create(path, asked.Submission) : RunFolder.OpenToResume(path);
        var job = isNew ? asked : ApiBoundary.WithInvariantCulture(() => Resumption.Open(folder, draft, asked));
        using var rationed = Ration(draft, job);
        var mayDiffer = rationed is not null || ObjectiveChange.ChangedFiles(job.Submission, draft.Folder).Length > 0;
        if (mayDiffer && !cancellation.IsCancellationRequested)
        {
            // On a thread of its own, since one evaluation may take hours.
            var check = new Task(() => CheckObjective(folder, job, rationed ?? job.Objective), TaskCreationOptions.LongRunning);
            check.Start(TaskScheduler.Default);
            await check;
        }

        var budget = RaisedBudgetOf(folder, job, asked);
        var summary =
            await SeeThroughAsync(folder.Run, job with { Objective = rationed ?? job.Objective }, folder[".scratch"], budget);
        folder.Write(ResultJson.FileName, ResultJson.Of(summary));
        warnings.AddRange(folder.KeptFiles.Complete(summary));
        return summary;
    }

    private void CheckObjective(RunFolder folder, Job job, Objective objective)
    {
        try
        {
            Resumption.CheckObjective(folder, job.Spec.Problem, objective, cancellation);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // The run is interrupted as soon as it starts, and gives what it had.
        }
    }

    private WorkerLimitedObjective? Ration(JobDraft draft, Job job) =>
        draft.Code.Objective is null ? null : new(job.Objective, Workers, cancellation);

    private async Task<RunSummary> SeeThroughAsync(StoredRun run, Job job, string scratch, long? budget)
    {
        await using var runner = new LocalRunner(run, new Workload(job, null), Workers, scratch, budget);
        try
        {
            while (!runner.Completion.IsCompleted && !cancellation.IsCancellationRequested)
            {
                Task pause =
                    runner.Completion.WaitAsync(progress is null ? Timeout.InfiniteTimeSpan : ProgressEvery, cancellation);
                await pause.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                if (progress is not null && !runner.Completion.IsCompleted)
                {
                    progress.Report(new(await runner.GetSummaryAsync(isFull: false)));
                }
            }
        }
        finally
        {
            // Also when the user's progress handler has thrown, so that nothing is lost.
            if (!runner.Completion.IsCompleted)
            {
                await runner.InterruptAsync();
            }
        }

        var summary = await runner.Completion;
        progress?.Report(new(summary));
        return summary;
    }
}
