using System.CommandLine;
using System.Globalization;
using Islands.Cli.Dashboard;
using Islands.Cli.Reports;
using Islands.Cli.Terminal;
using Islands.Runtime;
using Islands.Runtime.Cluster;
using Islands.Runtime.Execution;
using Islands.Runtime.Execution.Hosting;
using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Jobs;
using Islands.Runtime.Storage;
using Islands.Runtime.Summaries;

namespace Islands.Cli.Commands;

/// <summary>A command that sees a run or a study to its end, on this machine or on a cluster.</summary>
internal abstract class RunningCommand : Subcommand
{
    private IDashboard? _dashboard;
    private LivePage? _livePage;
    private string? _farewell;

    protected RunningCommand(string name, string description, params Option[] options)
        : base(name, description)
    {
        foreach (var option in options.Concat([SharedOptions.Cluster, SharedOptions.Certs, SharedOptions.Dashboard, Json]))
        {
            Add(option);
        }

        SetAction((arguments, _) => RunWithDashboardAsync(arguments));
    }

    /// <summary>Starts something new, in the folder of --out or else one named after <paramref name="file"/>.</summary>
    protected async Task<int> StartAsync(ParseResult arguments, string file, Submission submission, Workload workload)
    {
        using var interruption = new Interruption();
        var workers = SharedOptions.WorkersOf(arguments);
        using var client = ClientOf(arguments);
        if (client is null && workload.FindObstacle() is { } obstacle)
        {
            throw new InputException(obstacle);
        }

        if (client is not null)
        {
            // No folder is left behind if the cluster cannot be reached.
            await interruption.OrExitAsync(client.AskAsync(new AskStatus(MostEnded: 0)));
        }

        var path = arguments.GetValue(SharedOptions.Out);
        if (path is null && arguments.GetValue(SharedOptions.Detach))
        {
            using var store = RecordStore.InMemory();
            return await interruption.OrExitAsync(DetachAsync(arguments, client!, StoredRun.Create(store, submission), null));
        }

        using var folder = RunFolder.Create(path ?? FreshFolder(Path.GetFileNameWithoutExtension(file)), submission);
        return client is null
            ? await RunHereAsync(arguments, folder, workload, workers, null, interruption)
            : await RunOnClusterAsync(arguments, client, folder, null, interruption);
    }

    protected static ClusterClient? ClientOf(ParseResult arguments) =>
        SharedOptions.ClientOf(arguments) ?? (arguments.GetValue(SharedOptions.Detach)
            ? throw new InputException("--detach needs --cluster: without one, nothing would carry the run on.")
            : null);

    protected async Task<int> RunHereAsync(
        ParseResult arguments, RunFolder folder, Workload workload, int workers, long? budget, Interruption interruption)
    {
        var wanted = workload.Job is { } job && !IslandActor.EvaluatesInPlace(job) ? job.Spec.Parallel.Workers : 0;
        if (wanted > workers && arguments.GetValue(SharedOptions.Workers) is null)
        {
            Console.Error.WriteLine(
                $"warning: 'parallel' is {wanted}, but this machine runs only {workers} at once, one for each core. "
                + $"If it can bear more, add --workers {wanted}. The result is the same either way.");
        }

        ReportFile.WarmUp();
        var summary = await SeeThroughAsync(
            folder, workload, workers, budget, interruption, runner => Show(() => RunView.Here(folder.Run, runner)));
        return await ConcludeAsync(arguments, folder, summary, interruption.Status);
    }

    protected async Task<int> RunOnClusterAsync(
        ParseResult arguments, ClusterClient client, RunFolder folder, long? budget, Interruption interruption)
    {
        if (arguments.GetValue(SharedOptions.Detach))
        {
            return await interruption.OrExitAsync(DetachAsync(arguments, client, folder.Run, budget));
        }

        await interruption.OrExitAsync(ClusterRunner.SubmitAsync(client, folder.Run, budget));
        return await FollowAsync(arguments, client, folder, interruption);
    }

    protected async Task<int> FollowAsync(
        ParseResult arguments, ClusterClient client, RunFolder folder, Interruption interruption)
    {
        var (id, cluster) = (folder.Run.Id, SharedOptions.ClusterWords(arguments));
        Console.Error.WriteLine($"Following run {id} on the cluster.");
        client.WhileAway = text => Console.Error.WriteLine($"warning: {PlainText.Of(text)}");
        var earlier = folder.Run.Summary;
        var runner = new ClusterRunner(client, folder.Run);
        Show(() => RunView.OnCluster(id, client.AskAsync, new NodeTable()));
        await new ProgressDisplay(runner, earlier).FollowAsync(interruption.Signalled);
        if (runner.Completion.IsCompleted)
        {
            return await ConcludeAsync(arguments, folder, await runner.Completion, Failed);
        }

        Console.Error.WriteLine($"""
            The run goes on without this command.
              To follow it: islands attach {id}{cluster} --out {Amounts.Quoted(folder.Path)}
              To end it:    islands cancel {id}{cluster}
            """);
        if (arguments.GetValue(Json))
        {
            Console.Write(IdJson(id));
        }

        return interruption.Status;
    }

    /// <summary>Runs a folder's job or study on this machine, showing its progress, until it ends or is interrupted.</summary>
    internal static async Task<RunSummary> SeeThroughAsync(
        RunFolder folder, Workload workload, int workers, long? budget, Interruption interruption,
        Action<IRunner>? started = null)
    {
        var earlier = folder.Run.Summary;
        await using var runner = new LocalRunner(folder.Run, workload, workers, folder[".scratch"], budget);
        _ = InterruptAsync();
        started?.Invoke(runner);
        await new ProgressDisplay(runner, earlier).FollowAsync(runner.Completion);
        return await runner.Completion;

        async Task InterruptAsync()
        {
            await interruption.Signalled;
            await runner.InterruptAsync();
        }
    }

    internal static string FreshFolder(string name)
    {
        var stem = Path.Combine("runs", string.Create(CultureInfo.InvariantCulture, $"{name}-{DateTime.Now:yyyyMMdd-HHmmss}"));
        return Path.Exists(stem) ? $"{stem}-{Environment.ProcessId}" : stem;
    }

    /// <summary>The port is taken first, so that a refusal leaves no folder behind.</summary>
    private async Task<int> RunWithDashboardAsync(ParseResult arguments)
    {
        if (arguments.GetValue(SharedOptions.Dashboard) is not null && arguments.GetValue(SharedOptions.Detach))
        {
            throw new InputException(
                "--dashboard ends with this command, so it cannot go with --detach. Use it with 'islands attach'.");
        }

        using (_dashboard = await SharedOptions.OpenDashboardAsync(arguments))
        {
            var status = await RunAsync(arguments);

            // By now the folder is free for the next command.
            if (_farewell is not null)
            {
                await _livePage!.EndAsync(_farewell);
            }

            return status;
        }
    }

    private void Show(Func<RunView> view)
    {
        if (_dashboard is not null)
        {
            _livePage = new LivePage(view().DrawAsync);
            _dashboard.Show(path => path == "/" ? _livePage : null);
        }
    }

    private async Task<int> ConcludeAsync(ParseResult arguments, RunFolder folder, RunSummary summary, int interruptedStatus)
    {
        if (_livePage is not null)
        {
            await _livePage.FreezeAsync();
            _farewell = $"This is the final state. The results are in {folder.Path}";
        }

        return RunEnding.Draw(folder, summary, arguments.GetValue(Json), interruptedStatus);
    }

    private static async Task<int> DetachAsync(ParseResult arguments, ClusterClient client, StoredRun run, long? budget)
    {
        if (await ClusterRunner.SubmitAsync(client, run, budget) is { Error: { } error })
        {
            throw new RunFailedException(error);
        }

        Console.Write(arguments.GetValue(Json) ? IdJson(run.Id) : $"{run.Id}\n");
        Console.Error.WriteLine($"To follow it: islands attach {run.Id}{SharedOptions.ClusterWords(arguments)}");
        return Done;
    }

    private static string IdJson(string id) => ResultJson.Document(json => json.WriteString("id", id));
}
