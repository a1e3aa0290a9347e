using Akka.Actor;
using Islands.Runtime.Execution.Actors;
using Islands.Runtime.Execution.Hosting;
using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Storage;
using Islands.Runtime.Summaries;

namespace Islands.Runtime.Execution.Supervision;

/// <summary>What a <see cref="SupervisorSet"/> needs from the coordinator, inside whose actor it runs.</summary>
internal interface ISupervisorParent
{
    /// <summary>False while this node is leaving, or the run is being removed.</summary>
    bool MayStart(string run);

    IActorRef CreateSupervisor(StoredRun run, Workload workload, long? budget);

    void OnEnded(RunSummary summary);
}

/// <summary>Starts, asks and stops the supervisors of a coordinator's runs, and remembers which runs have ended.</summary>
internal sealed class SupervisorSet(NodeServices node, Replication replication, ISupervisorParent parent, WaitUntil until)
{
    private static readonly TimeSpan RetryEvery = TimeSpan.FromSeconds(1);

    /// <summary>A run has null while its job is being opened.</summary>
    private readonly Dictionary<string, IActorRef?> _supervisors = [];

    /// <summary>The runs that have ended under this coordinator, with their summary where the store may lack it.</summary>
    private readonly Dictionary<string, RunSummary?> _ended = [];

    public string[] Runs => [.. _supervisors.Keys];

    public IEnumerable<RunSummary> UnstoredSummaries => _ended.Values.OfType<RunSummary>();

    public bool Has(string run) => _supervisors.ContainsKey(run);

    public RunSummary? UnstoredSummary(string run) => _ended.GetValueOrDefault(run);

    public string[] RunsOf(IActorRef supervisor) =>
        [.. _supervisors.Where(pair => supervisor.Equals(pair.Value)).Select(pair => pair.Key)];

    public void MarkEnded(RunSummary summary, bool mayBeUnstored)
    {
        _supervisors.Remove(summary.Id);
        _ended[summary.Id] = mayBeUnstored ? summary : null;
    }

    public void Forget(string run) => _ended.Remove(run);

    public void TellAll(object message)
    {
        foreach (var supervisor in _supervisors.Values)
        {
            supervisor?.Tell(message);
        }
    }

    /// <summary>Null if the run has no supervisor, or no longer.</summary>
    public async Task<IMessage?> AskAsync(string run, IMessage request)
    {
        await until(() => !_supervisors.TryGetValue(run, out var started) || started is not null);
        if (_supervisors.GetValueOrDefault(run) is not { } supervisor)
        {
            return null;
        }

        var answer = new TaskCompletionSource<IMessage>(TaskCreationOptions.RunContinuationsAsynchronously);
        supervisor.Tell(new Request(request, answer));
        return await answer.Task;
    }

    public async Task StartAsync(StoredRun run, long? budget, bool isTakingUp = false)
    {
        var id = run.Id;
        var (earlier, submission) = await Task.Run(() => (run.Summary, run.Submission));
        if (earlier is { IsSpoilt: true })
        {
            throw new InputException(
                "This run cannot go on, since its objective gave no values that can be trusted. Mend that, and start a new run.");
        }

        RaisedBudget.Check(submission, earlier, budget);
        budget = budget == earlier?.Outcome?.Budget ? null : budget;
        if (budget is not null)
        {
            await StopAsync(new Stop(id, RunStatus.Running));
        }

        if (!parent.MayStart(id))
        {
            throw new UnavailableException(Request.Unanswered.Reason);
        }

        if ((budget is null && earlier?.Status == RunStatus.Finished) || (isTakingUp && _ended.ContainsKey(id)))
        {
            return;
        }

        if (_supervisors.TryAdd(id, null))
        {
            await SuperviseAsync(run, earlier, budget);
        }

        // Only once it is stored as running will another coordinator take it up.
        await AskAsync(id, new Start(id, budget));
    }

    public async Task StopAsync(Stop stop)
    {
        await AskAsync(stop.Run, stop);
        await until(() => !Has(stop.Run));
    }

    /// <summary>Goes on with the stored runs that were running under an earlier coordinator.</summary>
    public async Task TakeUpAsync(RunCatalog catalog)
    {
        try
        {
            var running = await Task.Run(() => node.Store.Catalog().Where(catalog.IsRunning).ToArray());
            foreach (var entry in running.Where(entry => !Has(entry.Run) && !_ended.ContainsKey(entry.Run)))
            {
                await TakeUpAsync(entry.Run);
            }
        }
        catch (RunFailedException fault)
        {
            node.Log($"Cannot list the stored runs: {fault.Message}");
        }
    }

    private async Task TakeUpAsync(string id)
    {
        try
        {
            if (await Task.Run(() => node.Store.Has(id)))
            {
                await StartAsync(new StoredRun(node.Store, id), null, isTakingUp: true);
            }
        }
        catch (UnavailableException)
        {
            // This node is leaving, and the next coordinator takes it up.
        }
        catch (Exception fault)
        {
            // One damaged run must not keep the cluster from serving the others.
            parent.OnEnded(new RunSummary(id, RunStatus.Failed) { Error = Refusal.Of(fault).Reason });
        }
    }

    private async Task SuperviseAsync(StoredRun run, RunSummary? earlier, long? budget)
    {
        _ended.Remove(run.Id);
        node.Log($"Run {run.Id} {(earlier is null ? "starts" : "goes on")}.");
        var folder = node.NewFolder();
        try
        {
            _supervisors[run.Id] = parent.CreateSupervisor(run, await OpenAsync(run, folder), budget);
        }
        catch (Exception fault)
        {
            var summary = earlier ?? new RunSummary(run.Id, default);
            parent.OnEnded(summary with { Status = RunStatus.Failed, Error = Refusal.Of(fault).Reason });
        }
    }

    /// <summary>If this node's disk has no room for the job's files, that is no fault of the run.</summary>
    private async Task<Workload> OpenAsync(StoredRun run, string folder)
    {
        while (true)
        {
            try
            {
                var workload = await node.OpenAsync(() => run.Submission, folder);
                replication.ScratchFault = null;
                return workload;
            }
            catch (IOException fault) when (DiskFaults.IsFull(fault) && node.Members.Members.Count > 1)
            {
                replication.ScratchFault = "Its disk is full.";
                await until(() => false, RetryEvery);
            }
            finally
            {
                await Task.Run(() => ScratchFolder.Remove(folder));
            }
        }
    }
}
