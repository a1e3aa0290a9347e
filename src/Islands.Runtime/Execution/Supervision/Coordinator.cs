using Akka.Actor;
using Islands.Runtime.Execution.Actors;
using Islands.Runtime.Execution.Hosting;
using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Storage;
using Islands.Runtime.Summaries;

namespace Islands.Runtime.Execution.Supervision;

/// <summary>
/// The one actor of a cluster that starts, finds and ends runs. It keeps nothing of its own: when it moves to another node, it
/// gathers the nodes' records and takes up every run that was going on. It never waits for the disk on its own thread, so that it
/// can tell of a disk that has stalled.
/// </summary>
internal sealed class Coordinator : FlowActor, ISupervisorParent, IDisposable
{
    public const string Name = "coordinator";

    private static readonly TimeSpan LookEvery = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan AskAgainEvery = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan StatusWaitsForTakeover = TimeSpan.FromSeconds(3);

    private readonly NodeServices _node;
    private readonly Replication _replication;
    private readonly RunCatalog _catalog;
    private readonly CoordinatorLease? _lease;
    private readonly ClusterHealth? _health;
    private readonly SupervisorSet _supervisors;
    private readonly HashSet<string> _removing = [];
    private readonly HashSet<NodeId> _leaving = [];
    private bool _isReady;

    /// <param name="node">The node that it runs on.</param>
    /// <param name="rules">Null in a local run.</param>
    public Coordinator(NodeServices node, ClusterRules? rules)
        : base(node.Router)
    {
        (_node, _replication, _catalog) = (node, new Replication(node, rules), new RunCatalog(node.Store));
        _supervisors = new SupervisorSet(node, _replication, this, Until);
        Context.System.EventStream.Subscribe(Self, typeof(MemberList));
        Register(Name);
        _isReady = rules is null;
        if (rules is not null)
        {
            _lease = new CoordinatorLease(node, rules);
            _health = new ClusterHealth(node, rules, _replication, _lease);
            Begin(WatchAsync);
            Begin(() => TakeOverAsync(rules));
        }
    }

    private MemberList Members => _node.Members.WithLeaving(_leaving);

    private bool IsLeaving => _leaving.Contains(Router.Self);

    private bool HasLease => _lease?.IsHeld ?? true;

    public void Dispose() => _replication.Dispose();

    public bool MayStart(string run) => !IsLeaving && !_removing.Contains(run);

    public IActorRef CreateSupervisor(StoredRun run, Workload workload, long? budget)
    {
        var self = Self;
        var context = new SupervisorContext(_node, run, _replication, Members, budget, summary => self.Tell(summary))
        {
            MayWork = () => HasLease && !_replication.IsBlocked,
        };
        var supervisor = Context.ActorOf(workload.Job is { } job
            ? Producer.Of(() => new RunSupervisor(context, job))
            : Producer.Of(() => new StudySupervisor(context, workload.Study!.Count)));
        Array.ForEach(_health?.DiskWarnings ?? [], warning => supervisor.Tell(new Warning(warning)));
        return supervisor;
    }

    public void OnEnded(RunSummary summary)
    {
        _supervisors.MarkEnded(summary, mayBeUnstored: summary.Status == RunStatus.Failed || _health is null);
        _node.Log($"Run {summary.Id} {(summary.IsHandedOver ? "is handed over" : summary.Status.Word())}. {summary.Error}");
    }

    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(fault =>
    {
        var cause = fault is ActorInitializationException { InnerException: { } inner } ? inner : fault;
        foreach (var run in _supervisors.RunsOf(Sender))
        {
            Self.Tell(new RunSummary(run, RunStatus.Failed) { Error = Refusal.Of(cause).Reason });
        }

        return Directive.Stop;
    });

    protected override void PostStop()
    {
        base.PostStop();
        _lease?.Release();
        Dispose();
    }

    protected override void OnMessage(object message)
    {
        if (message is RunSummary summary)
        {
            OnEnded(summary);
        }
        else
        {
            _replication.Follow();
            _lease?.Renew();
            _supervisors.TellAll(Members);
        }
    }

    protected override async Task<IMessage> AnswerAsync(IMessage request)
    {
        switch (request)
        {
            case StaysOut news:
                _health!.Hear(news);
                return Done.Instance;
            case Leaving leaving:
                await HandOverAsync(leaving);
                return Done.Instance;
            case not (PutRecords or Start or Stop or RemoveRun) when _lease is { HasLapsed: true }:
                // It may have slept through a takeover, and would tell of the cluster as it was.
                return Request.Unanswered;
            case AskStatus query:
                return await StatusAsync(query);
            case PutRecords or Start or Stop or RemoveRun:
                return await ChangeUnlessBlockedAsync(request);
            default:
                await Until(() => _isReady);
                return await ReadAsync(request);
        }
    }

    /// <summary>A change is acknowledged only once it is safe. If it cannot become so, the caller is told why.</summary>
    private async Task<IMessage> ChangeUnlessBlockedAsync(IMessage request)
    {
        // A coordinator that is about to make way for another has its callers ask again.
        Refusal Refuse(string reason) =>
            new(
                _replication is { OwnFault: not null, HasSuccessor: true } ? RefusalKind.Unavailable : RefusalKind.Failed,
                reason);

        await Until(() => _isReady || _health?.Obstacle is not null);

        // Removing a run may be the very way to make room.
        if (_health?.Obstacle is { } obstacle && !(_isReady && request is RemoveRun))
        {
            return Refuse(obstacle);
        }

        if (!HasLease)
        {
            return Request.Unanswered;
        }

        var changing = ChangeAsync(request);
        await Task.WhenAny(changing, Until(() => changing.IsCompleted || _health?.Obstacle is not null));
        return changing.IsCompleted ? await changing : Refuse($"{_health!.Obstacle} The command may yet take effect then.");
    }

    private async Task<IMessage> ChangeAsync(IMessage request)
    {
        switch (request)
        {
            case PutRecords put:
                if (await Task.Run(() => _node.Store.IsRemoved(put.Run)))
                {
                    await StoreRemovalAsync(put.Run, position: 0);
                }

                await _replication.Store(put).Replicated;
                return Done.Instance;
            case Start start:
                await _supervisors.StartAsync(await FindAsync(start.Run), start.Budget);
                return await GetSummaryAsync(new GetSummary(start.Run, IsFull: false));
            case Stop stop:
                await EndAsync(stop);
                return await GetSummaryAsync(new GetSummary(stop.Run, IsFull: false));
            default:
                await RemoveAsync((RemoveRun)request);
                return Done.Instance;
        }
    }

    private async Task<IMessage> ReadAsync(IMessage request)
    {
        switch (request)
        {
            case GetSummary query:
                return await GetSummaryAsync(query);
            case AwaitEnd end:
                await Until(() => !_supervisors.Has(end.Run));
                return await GetSummaryAsync(new GetSummary(end.Run, IsFull: true));
            default:
                // A removal is for the nodes alone. In a client's folder it would delete the user's own copy.
                var answer = await Router.Ask(new Contact(Router.Self, StoreActor.Name), request);
                return answer is Inventory inventory
                    ? new Inventory(Array.FindAll(inventory.Ranges, range => range.Kind != RecordKind.Removal))
                    : answer;
        }
    }

    private async Task WatchAsync()
    {
        while (true)
        {
            _lease!.Renew();
            _replication.Follow();
            foreach (var news in _health!.Look())
            {
                _node.Log(news);
                _supervisors.TellAll(new Warning(news));
            }

            await Until(() => false, HasLease ? LookEvery : AskAgainEvery);
        }
    }

    private async Task TakeOverAsync(ClusterRules rules)
    {
        await new Takeover(_node, rules, _replication, Until)
            .RunAsync(_lease!, () => _isReady ? _supervisors.TakeUpAsync(_catalog) : Task.CompletedTask);
        _node.Log("This node is the coordinator.");
        await _supervisors.TakeUpAsync(_catalog);
        _isReady = true;
    }

    /// <summary>Returns once no coordinator will take the run up again.</summary>
    private async Task EndAsync(Stop stop)
    {
        await _supervisors.StopAsync(stop);
        if (_health is null || _supervisors.UnstoredSummary(stop.Run) is not null)
        {
            return;
        }

        var run = await FindAsync(stop.Run);
        var newest = await Task.Run(() => run.Store.Newest(run.Id, RecordKind.Summary).Where(r => r.IsIntact).Take(1).ToArray());
        if (newest is [var record] && StoredJson.ReadSummary(record.Body).Status == RunStatus.Running)
        {
            // It was being handed over, so the caller has to ask its next supervisor.
            throw new UnavailableException(Request.Unanswered.Reason);
        }

        // An earlier coordinator may have written the ending to this disk alone.
        await _replication.Store(new PutRecords(run.Id, newest)).Replicated;
    }

    private async Task RemoveAsync(RemoveRun order)
    {
        var id = order.Run;
        if (!await Task.Run(() => _node.Store.IsRemoved(id)))
        {
            var run = await FindAsync(id);
            var isStoredAsRunning = await Task.Run(() => run.Summary?.Status == RunStatus.Running);
            if (_supervisors.Has(id) || (isStoredAsRunning && _supervisors.UnstoredSummary(id) is null))
            {
                throw new InputException($"Run {id} is still going on. End it first, with 'islands cancel'.");
            }
        }

        _removing.Add(id);
        try
        {
            await StoreRemovalAsync(id, Record.Removed);
        }
        finally
        {
            _removing.Remove(id);
        }

        _supervisors.Forget(id);
        _catalog.Forget(id);
        _node.Log($"Run {id} is removed.");
    }

    private async Task StoreRemovalAsync(string id, long position)
    {
        var ids = new RecordIds(await Task.Run(() => _node.Store.LargestId(id)));
        await _replication.Store(new PutRecords(id, [ids.Next(RecordKind.Removal, position, [])])).Replicated;
    }

    private async Task HandOverAsync(Leaving leaving)
    {
        _leaving.Add(leaving.Node);
        if (!IsLeaving)
        {
            _supervisors.TellAll(Members);
        }

        await Task.WhenAll(_supervisors.Runs.Select(run =>
            IsLeaving ? _supervisors.StopAsync(new Stop(run, RunStatus.Running)) : _supervisors.AskAsync(run, leaving)));
        if (IsLeaving)
        {
            _lease?.Release();
        }
    }

    private async Task<ClusterStatus> StatusAsync(AskStatus query)
    {
        await Until(() => _isReady || _health?.Obstacle is not null, StatusWaitsForTakeover);
        string[] caveat = _isReady ? [] : ["The coordinator has not yet gathered the nodes' records, so runs may be missing."];
        var listing = ListAsync(query.MostEnded);
        await Task.WhenAny(listing, Until(() => listing.IsCompleted || _replication.IsStalled));
        var (runs, unlisted) = listing.IsCompleted ? await listing : throw new UnavailableException(
            $"The disk of the coordinator, {Router.Self.Address}, does not answer, so all runs wait.");
        var nodes = Members.Members.Select(m => new NodeStatus(m.Id.Address, m.Status, m.Id == Router.Self));
        return new ClusterStatus([.. nodes], runs) { Unlisted = unlisted, Warnings = [.. _health?.Warnings ?? [], .. caveat] };
    }

    private async Task<(Summary[] Runs, int Unlisted)> ListAsync(int mostEnded)
    {
        var entries = await Task.Run(_node.Store.Catalog);
        var asking = _supervisors.Runs
            .ToDictionary(run => run, run => _supervisors.AskAsync(run, new GetSummary(run, IsFull: false)));
        await Task.WhenAll(asking.Values);
        var live = asking.Where(pair => pair.Value.Result is Summary).ToDictionary(p => p.Key, p => (Summary)p.Value.Result!);
        var unstored = _supervisors.UnstoredSummaries.ToDictionary(summary => summary.Id);
        return await Task.Run(() => _catalog.List(entries, live, unstored, mostEnded, _replication.CopiesOf));
    }

    private async Task<Summary> GetSummaryAsync(GetSummary query)
    {
        if (await _supervisors.AskAsync(query.Run, query) is Summary live)
        {
            return live;
        }

        var run = await FindAsync(query.Run);
        var summary = _supervisors.UnstoredSummary(query.Run) ?? await Task.Run(() => run.Summary)
            ?? new RunSummary(query.Run, RunStatus.Interrupted);
        return new Summary(StoredJson.Of(query.IsFull ? summary : summary.InBrief()));
    }

    private async Task<StoredRun> FindAsync(string id) => await Task.Run(() => _node.Store.Has(id))
        ? new StoredRun(_node.Store, id)
        : throw new InputException($"The cluster has no run '{id}'. 'islands status' lists its runs.");
}
