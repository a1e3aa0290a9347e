namespace Islands.Runtime.Execution.Supervision;

/// <summary>What a run's supervisor is doing. It starts each phase's work on entering it.</summary>
internal enum RunPhase
{
    AwaitingHosts,
    LoadingSnapshot,
    StartingIslands,
    Evolving,

    /// <summary>The islands go on evolving, and each sends its checkpoint when it reaches the snapshot's epoch.</summary>
    Snapshotting,

    /// <summary>The islands have to go soon, so the snapshot has a time limit.</summary>
    AwaitingLastSnapshot,
    StoringSnapshot,
    Halting,
    Finishing,
}

/// <summary>What is to become of the present placement. A later member overrules an earlier one.</summary>
internal enum RunIntent
{
    Continue,

    /// <summary>The islands would be spread better, and can wait for a snapshot however long it takes.</summary>
    Rebalance,

    /// <summary>One of the islands' nodes is leaving.</summary>
    Evacuate,

    /// <summary>One of the islands' nodes is lost, so no snapshot can be completed.</summary>
    Recover,
    Halt,
}

internal enum RunSignal
{
    HostsAvailable,
    HostsUnavailable,
    BetterPlacement,
    NodeLeaving,
    NodeLost,
    HaltRequested,
    SnapshotLoaded,
    IslandsStarted,
    CheckpointDue,
    PlannerFinished,
    SnapshotComplete,
    SnapshotOverdue,
    SnapshotStored,

    /// <summary>Every replica has answered for the last snapshot.</summary>
    ReplicasCaughtUp,
}

/// <summary>The life of a run, as a pure function from a state and a signal to the next state.</summary>
internal sealed record RunState(RunPhase Phase = RunPhase.AwaitingHosts, RunIntent Intent = RunIntent.Continue)
{
    private bool HasHosts { get; init; }

    private bool IsPlannerFinished { get; init; }

    private bool IsCheckpointDue { get; init; }

    private bool AreReplicasBehind { get; init; }

    /// <summary>The snapshot in hand was asked for after the planner had finished, so it holds the result.</summary>
    private bool IsFinalSnapshot { get; init; }

    private bool HasIslands => Phase is not (RunPhase.AwaitingHosts or RunPhase.LoadingSnapshot);

    private bool IsEnding =>
        Phase is RunPhase.Halting or RunPhase.Finishing || (Phase == RunPhase.StoringSnapshot && IsFinalSnapshot);

    public RunState On(RunSignal signal) => Remember(signal).Advance(signal);

    /// <summary>Keeps what a signal says, for whichever phase comes to need it.</summary>
    private RunState Remember(RunSignal signal) => signal switch
    {
        RunSignal.HostsAvailable => this with { HasHosts = true },
        RunSignal.HostsUnavailable => this with { HasHosts = false },
        RunSignal.BetterPlacement when HasIslands => Intending(RunIntent.Rebalance),
        RunSignal.NodeLeaving when HasIslands => Intending(RunIntent.Evacuate),
        RunSignal.NodeLost when HasIslands => Intending(RunIntent.Recover),
        RunSignal.HaltRequested => Intending(RunIntent.Halt),
        RunSignal.CheckpointDue => this with { IsCheckpointDue = true },
        RunSignal.PlannerFinished => this with { IsPlannerFinished = true },
        RunSignal.SnapshotStored => this with { AreReplicasBehind = true },
        RunSignal.ReplicasCaughtUp => this with { AreReplicasBehind = false },
        _ => this,
    };

    private RunState Advance(RunSignal signal) => (Phase, signal) switch
    {
        (RunPhase.AwaitingHosts, _) => Place(),
        (RunPhase.LoadingSnapshot, RunSignal.SnapshotLoaded) => StartIslands(),
        (RunPhase.StartingIslands, RunSignal.IslandsStarted) => Proceed(),
        (RunPhase.Evolving, _) => Evolve(),
        (RunPhase.Snapshotting or RunPhase.AwaitingLastSnapshot, RunSignal.SnapshotComplete) => In(RunPhase.StoringSnapshot),
        (RunPhase.Snapshotting or RunPhase.AwaitingLastSnapshot, RunSignal.NodeLost) => Place(),
        (RunPhase.Snapshotting, RunSignal.HaltRequested or RunSignal.NodeLeaving) => In(RunPhase.AwaitingLastSnapshot),
        (RunPhase.AwaitingLastSnapshot, RunSignal.SnapshotOverdue) => Place(),
        (RunPhase.StoringSnapshot, RunSignal.SnapshotStored) => IsFinalSnapshot ? In(RunPhase.Finishing) : Proceed(),
        _ => this,
    };

    private RunState Intending(RunIntent intent) => intent > Intent && !IsEnding ? this with { Intent = intent } : this;

    private RunState In(RunPhase phase) => this with { Phase = phase };

    /// <summary>Gives up the present placement, if there is one, and makes the next as soon as it can.</summary>
    private RunState Place()
    {
        if (Intent == RunIntent.Halt)
        {
            return In(RunPhase.Halting);
        }

        return In(HasHosts ? RunPhase.LoadingSnapshot : RunPhase.AwaitingHosts);
    }

    private RunState StartIslands() => HasHosts && Intent != RunIntent.Halt
        ? new RunState(RunPhase.StartingIslands) { HasHosts = true, AreReplicasBehind = true }
        : Place();

    /// <summary>Goes on from islands whose state is all stored.</summary>
    private RunState Proceed() =>
        Intent == RunIntent.Continue ? (In(RunPhase.Evolving) with { IsCheckpointDue = false }).Evolve() : Place();

    private RunState Evolve()
    {
        var snapshotting = this with { Phase = RunPhase.Snapshotting, IsFinalSnapshot = IsPlannerFinished };
        return Intent switch
        {
            RunIntent.Recover => Place(),
            RunIntent.Halt or RunIntent.Evacuate => snapshotting.In(RunPhase.AwaitingLastSnapshot),
            RunIntent.Rebalance => snapshotting,

            // One snapshot at a time: a slow disk or network gets fewer of them, and no backlog.
            _ when IsPlannerFinished || (IsCheckpointDue && !AreReplicasBehind) => snapshotting,
            _ => this,
        };
    }
}
