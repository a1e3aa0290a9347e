using Akka.Actor;
using Islands.Runtime.Execution.Actors;
using Islands.Runtime.Execution.Hosting;
using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Storage;
using Islands.Runtime.Summaries;

namespace Islands.Runtime.Execution.Supervision;

/// <summary>
/// The one actor of a cluster that starts, finds and ends runs. It keeps nothing of its own: when it moves to another node, it
/// gathers the nodes' records and takes up every run that was going on.
/// </summary>
internal sealed class Coordinator : FlowActor
{
    public const string Name = "coordinator";

    private static readonly TimeSpan LastSeedsLimit = TimeSpan.FromSeconds(3);

    private readonly NodeServices _node;
    private readonly Replication _replication;
    private readonly Dictionary<string, IActorRef?> _supervisors = [];
    private readonly Dictionary<string, RunSummary> _ended = [];
    private readonly HashSet<NodeId> _leaving = [];
    private bool _isReady;

    /// <param name="node">The node that it runs on.</param>
    /// <param name="founding">In a cluster that has just formed, the seeds to wait for before their stores are trusted.</param>
    public Coordinator(NodeServices node, Quorum? founding)
        : base(node.Router)
    {
        (_node, _replication) = (node, new Replication(node));
        Context.System.EventStream.Subscribe(Self, typeof(MemberList));
        Register(Name);
        Begin(() => KeepCopiesAsync(founding));
    }

    private MemberList Members => _node.Members.WithLeaving(_leaving);

    private bool IsLeaving => _leaving.Contains(Router.Self);

    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(fault =>
    {
        var cause = fault is ActorInitializationException { InnerException: { } inner } ? inner : fault;
        var (supervisor, reason) = (Sender, Refusal.Of(cause).Reason);
        foreach (var (run, _) in _supervisors.Where(pair => supervisor.Equals(pair.Value)).ToArray())
        {
            Self.Tell(new RunSummary(run, RunStatus.Failed) { Error = reason });
        }

        return Directive.Stop;
    });

    protected override void OnMessage(object message)
    {
        if (message is RunSummary summary)
        {
            _supervisors.Remove(summary.Id);
            _ended[summary.Id] = summary;
            _node.Log($"Run {summary.Id} {(summary.IsHandedOver ? "is handed over" : summary.Status.Word())}. {summary.Error}");
        }
        else
        {
            TellSupervisorsTheMembers();
        }
    }

    protected override async Task<IMessage> AnswerAsync(IMessage request)
    {
        await Until(() => _isReady || request is AskStatus or Leaving);
        switch (request)
        {
            case PutRecords keep:
                await _replication.Store(keep).Replicated;
                return Done.Instance;
            case IStoreRequest:
                return await Router.Ask(new Contact(Router.Self, StoreActor.Name), request);
            case Start start:
                await StartAsync(start.Run, start.Budget);
                return await GetSummaryAsync(new GetSummary(start.Run, IsFull: false));
            case GetSummary query:
                return await GetSummaryAsync(query);
            case Stop stop:
                await StopAsync(stop);
                return await GetSummaryAsync(new GetSummary(stop.Run, IsFull: false));
            case AwaitEnd end:
                await Until(() => !_supervisors.ContainsKey(end.Run));
                return await GetSummaryAsync(new GetSummary(end.Run, IsFull: true));
            case Leaving leaving:
                await HandOverAsync(leaving);
                return Done.Instance;
            default:
                var runs =
                    await Task.WhenAll(_node.Store.Runs().Select(run => GetSummaryAsync(new GetSummary(run, IsFull: false))));
                var nodes = Members.Members.Select(m => new NodeStatus(m.Id.Address, m.Status, m.Id == Router.Self));
                return new ClusterStatus([.. nodes], runs);
        }
    }

    private void TellSupervisorsTheMembers()
    {
        foreach (var supervisor in _supervisors.Values)
        {
            supervisor?.Tell(Members);
        }
    }

    /// <summary>Whenever the members change: gathers what newcomers bring, takes up runs, and makes good lost copies.</summary>
    private async Task KeepCopiesAsync(Quorum? founding)
    {
        int Seeds() => _node.Members.Working.Count(member => member.IsSeed);
        await Until(() => _node.Members.Has(Router.Self) && Seeds() >= (founding?.Needed ?? 0));
        await Until(() => Seeds() >= (founding?.Seeds ?? 0), LastSeedsLimit);
        HashSet<NodeId> known = [];
        while (true)
        {
            var members = _node.Members;
            var working = members.Working.Select(member => member.Id).ToHashSet();
            if (!working.SetEquals(known) && Router.Self != NodeId.Local)
            {
                await _replication.GatherAsync(working.Except(known));
                await TakeUpRunsAsync();
                _isReady = true;
                await _replication.SpreadAsync();
            }

            (known, _isReady) = (working, true);
            await Until(() => !ReferenceEquals(members, _node.Members));
        }
    }

    private async Task TakeUpRunsAsync()
    {
        foreach (var id in _node.Store.Runs().Where(id => !_supervisors.ContainsKey(id) && !_ended.ContainsKey(id) && !IsLeaving))
        {
            try
            {
                if (await Task.Run(() => new StoredRun(_node.Store, id).Summary) is { Status: RunStatus.Running })
                {
                    await StartAsync(id, null);
                }
            }
            catch (Exception fault)
            {
                // One damaged run must not keep the cluster from serving the others.
                OnMessage(new RunSummary(id, RunStatus.Failed) { Error = Refusal.Of(fault).Reason });
            }
        }
    }

    private async Task StartAsync(string id, long? budget)
    {
        var run = Find(id);
        var earlier = run.Summary;
        if (earlier is { IsSpoilt: true })
        {
            throw new InputException(
                "This run cannot go on, since its objective gave no values that can be trusted. Mend that, and start a new run.");
        }

        RaisedBudget.Check(run.Submission, earlier, budget);
        budget = budget == earlier?.Outcome?.Budget ? null : budget;
        if (budget is not null)
        {
            await StopAsync(new Stop(id, RunStatus.Running));
        }

        if (IsLeaving)
        {
            throw new UnavailableException(Request.Unanswered.Reason);
        }

        if ((budget is null && earlier?.Status == RunStatus.Finished) || !_supervisors.TryAdd(id, null))
        {
            return;
        }

        _ended.Remove(id);
        _node.Log($"Run {id} {(earlier is null ? "starts" : "goes on")}.");
        var (self, folder) = (Self, _node.NewFolder());
        try
        {
            var workload = await _node.OpenAsync(() => run.Submission, folder);
            var context = new SupervisorContext(_node, run, _replication, Members, budget, summary => self.Tell(summary));
            _supervisors[id] = Context.ActorOf(workload.Job is { } job
                ? Producer.Of(() => new RunSupervisor(context, job))
                : Producer.Of(() => new StudySupervisor(context, workload.Study!.Count)));

            // Only once it is stored as running will another coordinator take it up.
            await AskSupervisorAsync(id, new Start(id, budget));
        }
        catch (Exception fault)
        {
            OnMessage(
                (earlier ?? new RunSummary(id, default)) with { Status = RunStatus.Failed, Error = Refusal.Of(fault).Reason });
        }
        finally
        {
            ScratchFolder.Remove(folder);
        }
    }

    private async Task StopAsync(Stop stop)
    {
        await AskSupervisorAsync(stop.Run, stop);
        await Until(() => !_supervisors.ContainsKey(stop.Run));
    }

    private async Task HandOverAsync(Leaving leaving)
    {
        _leaving.Add(leaving.Node);
        if (!IsLeaving)
        {
            TellSupervisorsTheMembers();
        }

        await Task.WhenAll(_supervisors.Keys.ToArray()
            .Select(run => IsLeaving ? StopAsync(new Stop(run, RunStatus.Running)) : AskSupervisorAsync(run, leaving)));
    }

    private async Task<Summary> GetSummaryAsync(GetSummary query)
    {
        if (await AskSupervisorAsync(query.Run, query) is Summary live)
        {
            return live;
        }

        var summary = _ended.GetValueOrDefault(query.Run) ?? await Task.Run(() => Find(query.Run).Summary)
            ?? new RunSummary(query.Run, RunStatus.Interrupted);
        return new Summary(StoredJson.Of(query.IsFull ? summary : summary.InBrief()));
    }

    /// <summary>Null if the run has no supervisor, or no longer.</summary>
    private async Task<IMessage?> AskSupervisorAsync(string run, IMessage request)
    {
        await Until(() => !_supervisors.TryGetValue(run, out var started) || started is not null);
        if (_supervisors.GetValueOrDefault(run) is not { } supervisor)
        {
            return null;
        }

        var answer = new TaskCompletionSource<IMessage>(TaskCreationOptions.RunContinuationsAsynchronously);
        supervisor.Tell(new Request(request, answer));
        return await answer.Task;
    }

    private StoredRun Find(string id) => _node.Store.Runs().Contains(id)
        ? new StoredRun(_node.Store, id)
        : throw new InputException($"The cluster has no run '{id}'. 'islands status' lists its runs.");
}
