using Islands.Core.Contracts;
using Islands.Core.Planning;
using Islands.Core.Results;
using Islands.Runtime.Execution.Dispatch;
using Islands.Runtime.Execution.Hosting;
using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Jobs;
using Islands.Runtime.Storage;
using Islands.Runtime.Summaries;
using Islands.Runtime.Summaries.Fitting;

namespace Islands.Runtime.Execution.Supervision;

/// <summary>
/// Places a run's islands, snapshots them, and places them again whenever the nodes change. <see cref="RunState"/> decides what
/// comes next, and this actor does it. After a loss all islands go back to the last snapshot: they advance in step, so the
/// survivors would have waited for a replay anyway, and the journal pays for the evaluations.
/// </summary>
internal sealed class RunSupervisor : Supervisor
{
    /// <summary>How long an interruption, or a node that leaves, waits for a last snapshot.</summary>
    private static readonly TimeSpan LastSnapshotLimit = TimeSpan.FromSeconds(3);

    private static readonly TimeSpan HaltLimit = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan AdviseEvery = TimeSpan.FromMilliseconds(500);

    private readonly Job _job;
    private readonly OverdueEvaluations _overdue;
    private readonly long? _budget;
    private readonly double? _deadline;
    private readonly TaskCompletionSource<bool> _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>What the islands sent while the run might not work. Unanswered, they soon wait too.</summary>
    private readonly Queue<FromIsland> _held = new();
    private RunState _state = new();
    private int _phasesEntered;
    private Dispatcher? _dispatcher;
    private RestartPoint? _restartPoint;
    private Placement? _placement;
    private Snapshot? _lastSnapshot;
    private Outcome? _outcome;
    private int _placements;
    private int _recoveries;
    private bool _hasToldOfUndefined;

    public RunSupervisor(SupervisorContext context, Job job)
        : base(context)
    {
        _job = job;
        _overdue = new OverdueEvaluations(job, Meter.Times);
        Meter.IsInPlace = IslandActor.EvaluatesInPlace(job);
        _budget = context.Budget ?? Earlier?.Outcome?.Budget;
        _outcome = Earlier?.Outcome is { } earlier ? earlier with { StopReason = null, Budget = _budget } : null;
        _recoveries = (Earlier?.Places is [var first, ..] ? first.Recoveries : 0) + (HasCrashed ? 1 : 0);

        // A run that had used up its time gets that time again with its larger budget.
        _deadline = Earlier?.Outcome?.StopReason == StopReason.Time
            ? Earlier.Seconds + Spec.Stop.Time?.TotalSeconds
            : Earlier?.TimeLimit ?? Spec.Stop.Time?.TotalSeconds;
    }

    protected override long Evaluations => _placement?.Planner.Log.Evaluations ?? _outcome?.Evaluations ?? 0;

    private RunSpec Spec => _job.Spec;

    private bool HasCrashed => Earlier is { Status: RunStatus.Running, IsHandedOver: false };

    private bool IsOutOfTime => Seconds >= _deadline;

    protected override Task<bool> SuperviseAsync()
    {
        if (HasCrashed)
        {
            var where = Router.Self == NodeId.Local ? "" : $"; its coordinator is now {Router.Self.Address}";
            Note($"The run was taken up again after a crash{where}. "
                + "Its count goes on from the last checkpoint, and stored values are not paid for again.");
        }

        _ = WatchTheClockAsync();
        _ = AdviseAsync();
        return _ended.Task;
    }

    protected override bool Needs(NodeId node) => _placement?.Nodes.Contains(node) == true;

    protected override void OnMustEnd() => Signal(RunSignal.HaltRequested);

    protected override void OnHostsChanged()
    {
        var hosts = HostSet.Hosts;
        Signal(HostSet.HaveAllAnswered && hosts.Count > 0 ? RunSignal.HostsAvailable : RunSignal.HostsUnavailable);
        _dispatcher?.Use(hosts);
        if (_placement is not { } placement)
        {
            return;
        }

        if (!placement.Nodes.All(HostSet.IsMember))
        {
            Signal(RunSignal.NodeLost);
        }
        else if (!placement.Nodes.All(HostSet.IsHost))
        {
            Signal(RunSignal.NodeLeaving);
        }
        else if (!Placement.Assign(Spec.IslandCount, hosts).SequenceEqual(placement.Places))
        {
            Signal(RunSignal.BetterPlacement);
        }
    }

    protected override void OnMessage(object message)
    {
        switch (message)
        {
            case FromIsland from when _held.Count > 0 || !MayWork:
                _held.Enqueue(from);
                if (_held.Count == 1)
                {
                    _ = ReleaseHeldAsync();
                }

                break;
            case FromIsland from:
                Receive(from);
                break;
            case EvaluatedInPlace evaluated:
                Meter.OnEvaluatedInPlace(evaluated.Seconds);
                break;
            case StillEvaluating news:
                if (_overdue.Hear(news, Seconds) is { } warning)
                {
                    Note(warning);
                }

                break;
            default:
                base.OnMessage(message);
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
            Overdue = summary.Status == RunStatus.Running && _overdue.Read(Seconds) is [_, ..] overdue ? overdue : null,
            Fit = summary.Status is RunStatus.Running or RunStatus.Failed
                ? null
                : FitStatistics.Of(_job, outcome.Best, () => Run.Evaluations().Select(entry => entry.Evaluation)),
        };
        if (summary.Status != RunStatus.Running && outcome.Failure is not null)
        {
            var events = summary.Events.Where(news => !news.Text.StartsWith(FailureText.Notice, StringComparison.Ordinal));
            summary = summary with { Events = [.. events] };
        }

        return isFull ? summary : summary.InBrief();
    }

    /// <summary>A run that has only failures goes on for long if the objective works and is quick.</summary>
    private void ReceiveWithPatience(Placement placement, Reported reported)
    {
        var planner = placement.Planner;
        var failure = planner.Log.FirstFailure ?? reported.Report.Failure;
        var isQuick = _dispatcher!.State is { IsSlow: false } or { IsQuickWhenUndisturbed: true };
        planner.IsPatient = isQuick && AnswerChecks.IsUndefined(failure?.Failure ?? "");
        placement.Receive(reported);
        if (!_hasToldOfUndefined && AnswerChecks.StillLooking(planner) is { } note)
        {
            _hasToldOfUndefined = true;
            Note(note);
        }
    }

    private void Receive(FromIsland from)
    {
        switch (from.Placement == _placement?.Name ? from.Body : null)
        {
            case Reported reported:
                _placement!.Planner.Shortfall = _dispatcher!.State.ShortfallFor(reported.Report);
                ReceiveWithPatience(_placement, reported);
                _dispatcher.State.HasBudgetLeft = _placement.Planner.HasBudgetLeft;
                SignalProgress(_placement);
                break;
            case Saved saved:
                _placement!.Receive(saved);
                SignalProgress(_placement);
                break;
            case Evaluate request:
                _dispatcher!.Receive(request);
                break;
        }
    }

    private async Task ReleaseHeldAsync()
    {
        await UntilMayWorkAsync();
        while (_held.TryDequeue(out var from))
        {
            Receive(from);
        }
    }

    private void Signal(RunSignal signal)
    {
        var before = _state;
        _state = before.On(signal);
        if (_state.Intent == RunIntent.Recover && before.Intent != RunIntent.Recover)
        {
            NoteRecovery();
        }

        if (_state.Phase != before.Phase && !_ended.Task.IsCompleted)
        {
            _phasesEntered++;
            _ = EnterAsync(_state.Phase);
        }
    }

    private void SignalProgress(Placement placement)
    {
        if (placement.Planner.IsFinished)
        {
            Signal(RunSignal.PlannerFinished);
        }

        if (placement.HasSnapshot)
        {
            Signal(RunSignal.SnapshotComplete);
        }
    }

    /// <summary>Gives a signal after a while, unless the present phase is over by then.</summary>
    private async Task SignalAfterAsync(TimeSpan delay, RunSignal signal)
    {
        var phase = _phasesEntered;
        await Until(() => _phasesEntered != phase, delay);
        if (_phasesEntered == phase)
        {
            Signal(signal);
        }
    }

    private async Task EnterAsync(RunPhase phase)
    {
        try
        {
            await (phase switch
            {
                RunPhase.LoadingSnapshot => LoadSnapshotAsync(),
                RunPhase.StartingIslands => StartIslandsAsync(),
                RunPhase.Evolving => SignalAfterAsync(_job.CheckpointEvery, RunSignal.CheckpointDue),
                RunPhase.Snapshotting => RequestSnapshotAsync(limit: null),
                RunPhase.AwaitingLastSnapshot => RequestSnapshotAsync(IsWorthWaiting() ? LastSnapshotLimit : TimeSpan.Zero),
                RunPhase.StoringSnapshot => StoreSnapshotAsync(),
                RunPhase.Halting => HaltAsync(),
                RunPhase.Finishing => FinishAsync(),
                _ => Task.CompletedTask,
            });
        }
        catch (Exception fault)
        {
            _ended.TrySetException(fault);
        }
    }

    private async Task WatchTheClockAsync()
    {
        while (_deadline is { } deadline && !IsOutOfTime)
        {
            await Until(() => false, TimeSpan.FromSeconds(Math.Min(deadline - Seconds + 0.001, 3600)));
        }

        if (IsOutOfTime)
        {
            Signal(RunSignal.HaltRequested);
        }
    }

    private async Task AdviseAsync()
    {
        await Until(() => _placement is not null);
        var advice = new WorkerAdvice(_job, _budget ?? Spec.Budget, Meter, Earlier?.Events ?? [], Seconds);
        while (!await Until(() => _ended.Task.IsCompleted, AdviseEvery))
        {
            if (MayWork)
            {
                advice.Look(Evaluations, Seconds).ForEach(Note);
                _dispatcher!.Tick(AdviseEvery.TotalSeconds);
            }
        }
    }

    private async Task LoadSnapshotAsync()
    {
        _dispatcher?.Serve(null);
        var point = _restartPoint = await Task.Run(() => RestartPoint.Load(Run, Spec, _budget));
        if (point.Damaged > 0)
        {
            var origin = point.Snapshot is null ? "the beginning" : "the one before";
            Note($"The newest checkpoint is damaged; going on from {origin}.");
        }

        if (_dispatcher is null)
        {
            var journal = await Task.Run(() => Journal.Load(Run, point.Epoch));
            _dispatcher = new Dispatcher(
                Router, Spec.Problem, new DispatchState(_job, journal), this, new KeptFolders(_job, Run, this),
                new LatestBests(Spec, journal));
            _dispatcher.Use(HostSet.Hosts);
        }

        if (Spec.Parallel.IsAuto)
        {
            var paid = _dispatcher.State.PaidPoints().ToArray();
            _restartPoint = await Task.Run(() => point.Adopting(Spec, paid));
        }

        Signal(RunSignal.SnapshotLoaded);
    }

    private async Task StartIslandsAsync()
    {
        var point = _restartPoint!;
        var hosts = HostSet.Hosts;
        var places = Placement.Assign(Spec.IslandCount, hosts);
        var placement = _placement = new Placement(Router, $"{Name}/{++_placements}", Spec, point.Planner, places);
        _restartPoint = null;
        _outcome = null;
        _dispatcher!.Serve(placement.Send);
        _ = SpreadSummaryAsync();
        try
        {
            await placement.StartAsync(hosts, point.Snapshot);
        }
        catch (UnavailableException)
        {
            // A node that is shutting down stops answering before it leaves the member list.
            await Until(() => HostSet.Hosts != hosts, TimeSpan.FromSeconds(1));
            Signal(RunSignal.NodeLost);
        }

        SignalProgress(placement);
        Signal(RunSignal.IslandsStarted);
    }

    /// <summary>Waiting saves nothing when the journal has every value, nor when the run is over for good.</summary>
    private bool IsWorthWaiting() =>
        _placement!.Planner.IsFinished || !(_dispatcher!.State.IsSlow || IsOutOfTime || Failure is not null);

    private Task RequestSnapshotAsync(TimeSpan? limit)
    {
        if (!_placement!.IsSaving)
        {
            _placement.RequestSnapshot();
        }

        return limit is { } time ? SignalAfterAsync(time, RunSignal.SnapshotOverdue) : Task.CompletedTask;
    }

    private async Task StoreSnapshotAsync()
    {
        var (snapshot, epoch) = _placement!.TakeSnapshot();
        await KeepStateAsync(RecordKind.Snapshot, epoch, snapshot);
        _dispatcher!.State.Journal.ForgetBefore(epoch);
        _lastSnapshot = _placement.Planner.IsFinished ? snapshot : null;
        _ = SpreadSummaryAsync();
        Signal(RunSignal.SnapshotStored);
    }

    private async Task SpreadSummaryAsync()
    {
        await KeepSummaryAsync(everywhere: true);
        Signal(RunSignal.ReplicasCaughtUp);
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

    private async Task FinishAsync()
    {
        _outcome = await OutcomeAsync(_lastSnapshot!);
        EndWithResult();
    }

    private async Task HaltAsync()
    {
        if (_placement is { } placement && EndAs != RunStatus.Running)
        {
            await HaltIslandsAsync(placement);
        }

        if (!IsOutOfTime || Failure is not null)
        {
            _ended.TrySetResult(false);
            return;
        }

        _outcome = (_outcome ?? Outcome.Of(Spec, new Planner(Spec), null)) with { StopReason = StopReason.Time };
        EndWithResult();
    }

    /// <summary>Stops the islands in mid-epoch, so that every evaluation made so far counts toward the result.</summary>
    private async Task HaltIslandsAsync(Placement placement)
    {
        var halting = placement.HaltAsync(_dispatcher!.State.HaltOrderFor);
        _dispatcher.Serve(null);
        if (await Task.WhenAny(halting, Task.Delay(HaltLimit)) == halting && await halting is { } ending)
        {
            _outcome = await OutcomeAsync(ending);
            await KeepStateAsync(RecordKind.Ending, 0, ending);
        }

        _outcome = (_outcome ?? LiveOutcome(isFull: true)) with { StopReason = null };
    }

    private void EndWithResult()
    {
        _ended.TrySetResult(true);
        if (AnswerChecks.AllFailed(_outcome!, Spec.Problem) is { } allFailed)
        {
            Fail(new Refusal(RefusalKind.Spoilt, allFailed));
        }
        else if (AnswerChecks.NoFiniteValue(_outcome!, Spec.Problem) is { } infinite)
        {
            Fail(new Refusal(RefusalKind.Failed, infinite));
        }
        else if (AnswerChecks.LooseTolerance(_outcome!, Spec.Problem) is { } loose)
        {
            Note(loose);
        }
    }

    private void NoteRecovery()
    {
        _recoveries++;
        var lost = _placement!.Nodes.Where(node => !HostSet.IsHost(node)).Select(node => node.Address);
        Note($"Lost {string.Join(" and ", lost.DefaultIfEmpty("a node"))}; the islands go on from their last checkpoint.");
    }

    private Task<Outcome> OutcomeAsync(Snapshot state) =>
        Task.Run(() => Outcome.Of(Spec, state.RestorePlanner(Spec), state.RestoreIslands(Spec)));

    private Outcome LiveOutcome(bool isFull)
    {
        var planner = _placement?.Planner ?? new Planner(Spec);
        var outcome = Outcome.Of(Spec, planner, null) with { StopReason = null, Budget = _budget ?? Spec.Budget };

        // What made a run fail may well keep its checkpoint from being read, and its ending must not fail too.
        if (isFull && Failure is null && Run.LastOutcome(Spec) is { } stored)
        {
            outcome = outcome with
            {
                Routes = stored.Routes,
                Front = stored.Front,
                LeastViolating = stored.LeastViolating,
                Optima = stored.Optima,
            };
        }

        return _placement is null ? outcome : _dispatcher!.BringUpToDate(outcome, planner.Log);
    }
}
