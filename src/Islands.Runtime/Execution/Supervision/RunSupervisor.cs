using Islands.Core.Contracts;
using Islands.Core.Planning;
using Islands.Core.Results;
using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Jobs;
using Islands.Runtime.Storage;
using Islands.Runtime.Summaries;

namespace Islands.Runtime.Execution.Supervision;

/// <summary>
/// Places a run's islands, snapshots them, and places them again whenever the nodes change. After a loss all islands go back to
/// the last snapshot: they advance in step, so the survivors would have waited for a replay anyway, and the journal pays for
/// the evaluations. The result is the same, since nothing in it depends on where or when an epoch ran.
/// </summary>
internal sealed class RunSupervisor : Supervisor
{
    /// <summary>How long an interruption, or a node that leaves, waits for a last snapshot.</summary>
    private static readonly TimeSpan LastSnapshotLimit = TimeSpan.FromSeconds(3);

    private static readonly TimeSpan HaltLimit = TimeSpan.FromSeconds(15);

    private readonly Job _job;
    private readonly long? _budget;
    private readonly double? _deadline;
    private Journal _journal = new();
    private Dispatcher? _dispatcher;
    private Placement? _placement;
    private Outcome? _outcome;
    private IReadOnlyList<Host> _placedOn = [];
    private Task _spreading = Task.CompletedTask;
    private int _placements;
    private int _recoveries;
    private bool _isBroken;

    public RunSupervisor(SupervisorContext context, Job job)
        : base(context)
    {
        _job = job;
        _budget = context.Budget ?? Earlier?.Outcome?.Budget;
        _outcome = Earlier?.Outcome is { } earlier ? earlier with { StopReason = null, Budget = _budget } : null;
        _recoveries = (Earlier?.Places is [var first, ..] ? first.Recoveries : 0) + (HasCrashed ? 1 : 0);

        // A run that had used up its time gets that time again with its larger budget.
        _deadline = Earlier?.Outcome?.StopReason == StopReason.Time ? Earlier.Seconds + Spec.Stop.Time?.TotalSeconds
            : Earlier?.TimeLimit ?? Spec.Stop.Time?.TotalSeconds;
    }

    protected override long Evaluations => _placement?.Planner.Log.Evaluations ?? _outcome?.Evaluations ?? 0;

    private RunSpec Spec => _job.Spec;

    private bool HasCrashed => Earlier is { Status: RunStatus.Running, IsHandedOver: false };

    private bool IsOutOfTime => Seconds >= _deadline;

    private bool MustHalt => MustEnd || IsOutOfTime;

    protected override async Task<bool> SuperviseAsync()
    {
        _ = WatchTheClockAsync();
        if (HasCrashed)
        {
            Note(Router.Self == NodeId.Local
                ? "The run was taken up again after a crash."
                : $"The run was taken up again after a crash; its coordinator is now {Router.Self.Address}.");
        }

        while (await Until(() => MustHalt || (HostSet.HaveAllAnswered && HostSet.Hosts.Count > 0)) && !MustHalt)
        {
            await PlaceAsync();
            if (await EvolveAsync() is { } last)
            {
                _outcome = await OutcomeAsync(last);
                return CheckForAnAnswer();
            }

            if (!MustHalt && _isBroken)
            {
                _recoveries++;
                var lost = _placement!.Nodes.Where(node => !HostSet.Hosts.Any(host => host.Node == node))
                    .Select(node => node.Address);
                Note(
                    $"Lost {string.Join(" and ", lost.DefaultIfEmpty("a node"))}; the islands go on from their last checkpoint.");
            }
        }

        await HaltAsync();
        if (!IsOutOfTime || Failure is not null)
        {
            return false;
        }

        _outcome = (_outcome ?? Outcome.Of(Spec, new Planner(Spec), null)) with { StopReason = StopReason.Time };
        return CheckForAnAnswer();
    }

    protected override bool Needs(NodeId node) => _placement?.Nodes.Contains(node) == true;

    protected override void OnMessage(object message)
    {
        switch (message)
        {
            case FromIsland from when from.Placement != _placement?.Name:
                break;
            case FromIsland { Body: Reported reported }:
                _placement!.Receive(reported);
                break;
            case FromIsland { Body: Saved saved }:
                _placement!.Receive(saved);
                break;
            case FromIsland { Body: Evaluate request }:
                _dispatcher!.Receive(request);
                break;
            default:
                base.OnMessage(message);
                _isBroken |= _placement?.Nodes.All(HostSet.IsMember) == false;
                break;
        }
    }

    protected override RunSummary Describe(RunSummary summary, bool isFull)
    {
        var outcome = _outcome ?? LiveOutcome(isFull);
        var places = Enumerable.Range(0, Spec.IslandCount)
            .Select(i => new IslandPlace(_placement?.Places[i].Address ?? "", _recoveries));
        summary = summary with
        {
            Seed = Spec.Seed,
            TimeLimit = _deadline,
            Problem = Spec.Problem,
            Outcome = outcome,
            Places = [.. places],
        };
        if (summary.Status != RunStatus.Running && outcome.Failure is not null)
        {
            var events = summary.Events.Where(news => !news.Text.StartsWith(FailureText.Notice, StringComparison.Ordinal));
            summary = summary with { Events = [.. events] };
        }

        return isFull ? summary : summary.InBrief();
    }

    private async Task WatchTheClockAsync()
    {
        while (_deadline is { } deadline && !IsOutOfTime)
        {
            await Until(() => false, TimeSpan.FromSeconds(Math.Min(deadline - Seconds + 0.001, 3600)));
        }
    }

    private async Task GiveWorkAsync(Dispatcher dispatcher)
    {
        // Workers also come free by a node joining, which the dispatcher does not hear of.
        while (await Until(() => dispatcher.HasWorkToGive))
        {
            dispatcher.GiveWork();
        }
    }

    private async Task PlaceAsync()
    {
        _dispatcher?.Serve(null);
        var point = await Task.Run(() => RestartPoint.Load(Run, Spec, _budget));
        if (point.Damaged > 0)
        {
            var origin = point.Snapshot is null ? "the beginning" : "the one before";
            Note($"The newest checkpoint is damaged; going on from {origin}.");
        }

        if (_dispatcher is null)
        {
            _journal = await Task.Run(() => Journal.Load(Run, point.Epoch));
            _dispatcher = new Dispatcher(Router, _job, HostSet, _journal, KeepValuesAsync, Note, Fail);
            _ = GiveWorkAsync(_dispatcher);
        }

        await Until(() => MustHalt || HostSet.Hosts.Count > 0);
        if (MustHalt)
        {
            return;
        }

        _placedOn = HostSet.Hosts;
        var places = Placement.Assign(Spec.IslandCount, _placedOn);
        _placement = new Placement(Router, $"{Name}/{++_placements}", Spec, point.Planner, places);
        (_outcome, _isBroken) = (null, false);
        _dispatcher.Serve(_placement);
        _spreading = KeepSummaryAsync(everywhere: true);
        try
        {
            await _placement.StartAsync(_placedOn, point.Snapshot);
        }
        catch (UnavailableException)
        {
            // A node that is shutting down stops answering before it leaves the member list.
            _isBroken = true;
            await Until(() => HostSet.Hosts != _placedOn, TimeSpan.FromSeconds(1));
        }
    }

    /// <summary>Takes snapshots until the run finishes, which gives its last one, or until this placement has to end.</summary>
    private async Task<Snapshot?> EvolveAsync()
    {
        while (_placement is { } placement && !MustHalt && !_isBroken)
        {
            await Until(() => MustHalt || _isBroken || placement.Planner.IsFinished || HasMoved(), _job.CheckpointEvery);

            // One snapshot at a time: a slow disk or network gets fewer of them, and no backlog.
            await Until(() => MustHalt || _isBroken || placement.Planner.IsFinished || HasMoved() || _spreading.IsCompleted);
            var (isLast, isMoving) = (placement.Planner.IsFinished, HasMoved());
            if (await SnapshotAsync(placement) is { } snapshot && isLast)
            {
                return snapshot;
            }

            if (isMoving || IsLeaving())
            {
                break;
            }
        }

        return null;
    }

    private bool IsLeaving() =>
        _placedOn != HostSet.Hosts && !_placement!.Nodes.All(node => HostSet.Hosts.Any(host => host.Node == node));

    private bool HasMoved()
    {
        if (_placedOn != HostSet.Hosts && Placement.Assign(Spec.IslandCount, HostSet.Hosts).SequenceEqual(_placement!.Places))
        {
            _placedOn = HostSet.Hosts;
        }

        return _placedOn != HostSet.Hosts;
    }

    private async Task<Snapshot?> SnapshotAsync(Placement placement)
    {
        placement.RequestSnapshot();
        await Until(() => placement.HasSnapshot || _isBroken || MustHalt || IsLeaving());

        // Waiting saves nothing when the journal has every value, nor when the run is over for good.
        var isWorthWaiting = placement.Planner.IsFinished || !(_dispatcher!.IsSlow || IsOutOfTime || Failure is not null);
        await Until(() => placement.HasSnapshot || _isBroken || !isWorthWaiting, LastSnapshotLimit);
        if (!placement.HasSnapshot)
        {
            return null;
        }

        var (snapshot, epoch) = placement.TakeSnapshot();
        await KeepStateAsync(RecordKind.Snapshot, epoch, snapshot);
        _journal.ForgetBefore(epoch);
        _spreading = KeepSummaryAsync(everywhere: true);
        return snapshot;
    }

    private async Task KeepStateAsync(RecordKind kind, int epoch, Snapshot snapshot)
    {
        if (snapshot.Length > RecordStore.LargestBody)
        {
            Note($"The islands take {snapshot.Length >> 20} MB, too much for a checkpoint. A crash would start the run again.");
            return;
        }

        await KeepAsync(kind, epoch, await Task.Run(snapshot.ToBytes));
    }

    /// <summary>Stops the islands in mid-epoch, so that every evaluation made so far counts toward the result.</summary>
    private async Task HaltAsync()
    {
        if (_placement is not { } placement || EndAs == RunStatus.Running)
        {
            return;
        }

        var halting = placement.HaltAsync(_dispatcher!.HaltOrderFor);
        _dispatcher.Serve(null);
        if (await Task.WhenAny(halting, Task.Delay(HaltLimit)) == halting && await halting is { } ending)
        {
            _outcome = await OutcomeAsync(ending);
            await KeepStateAsync(RecordKind.Ending, 0, ending);
        }

        _outcome = (_outcome ?? LiveOutcome(isFull: true)) with { StopReason = null };
    }

    private Task<Outcome> OutcomeAsync(Snapshot state) =>
        Task.Run(() => Outcome.Of(Spec, state.RestorePlanner(Spec), state.RestoreIslands(Spec)));

    private bool CheckForAnAnswer()
    {
        if (_outcome is { Failure: { } sample } outcome && outcome.FailedEvaluations == outcome.Evaluations)
        {
            var reason = $"All {outcome.Evaluations} evaluations failed. {FailureText.Of(sample, Spec.Problem)}";
            Fail(new Refusal(RefusalKind.Spoilt, reason));
        }

        return true;
    }

    private Outcome LiveOutcome(bool isFull)
    {
        var planner = _placement?.Planner ?? new Planner(Spec);
        var outcome = Outcome.Of(Spec, planner, null) with { StopReason = null, Budget = _budget ?? Spec.Budget };

        // What made a run fail may well keep its checkpoint from being read, and its ending must not fail too.
        if (isFull && Failure is null && Run.LastOutcome(Spec) is { } stored)
        {
            outcome = outcome with { Routes = stored.Routes, Front = stored.Front, Optima = stored.Optima };
        }

        return _placement is null ? outcome : _dispatcher!.BringUpToDate(outcome, _placement.Planner.Log);
    }
}
