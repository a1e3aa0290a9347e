using CsCheck;
using Islands.Runtime.Execution.Supervision;
using static Islands.Runtime.Execution.Supervision.RunSignal;

namespace Islands.Runtime.Tests.Execution;

public sealed class RunStateTests
{
    private static readonly RunState Evolving =
        After(new RunState(), HostsAvailable, SnapshotLoaded, IslandsStarted, ReplicasCaughtUp);

    [Fact]
    public void A_quiet_run_takes_its_checkpoints_and_finishes_on_a_last_one() => Assert.Equal(
        [
            RunPhase.LoadingSnapshot, RunPhase.StartingIslands, RunPhase.Evolving, RunPhase.Snapshotting,
            RunPhase.StoringSnapshot, RunPhase.Evolving, RunPhase.Snapshotting, RunPhase.StoringSnapshot, RunPhase.Finishing,
        ],
        Phases(
            new RunState(), HostsAvailable, SnapshotLoaded, IslandsStarted, ReplicasCaughtUp, CheckpointDue, SnapshotComplete,
            SnapshotStored, PlannerFinished, SnapshotComplete, SnapshotStored));

    [Fact]
    public void A_snapshot_asked_for_before_the_end_is_not_the_result() => Assert.Equal(
        RunPhase.Snapshotting, After(Evolving, CheckpointDue, PlannerFinished, SnapshotComplete, SnapshotStored).Phase);

    [Fact]
    public void A_checkpoint_waits_until_the_replicas_have_the_one_before()
    {
        var behind = After(Evolving, CheckpointDue, SnapshotComplete, SnapshotStored, CheckpointDue);

        Assert.Equal(RunPhase.Evolving, behind.Phase);
        Assert.Equal(RunPhase.Snapshotting, behind.On(ReplicasCaughtUp).Phase);
    }

    [Fact]
    public void A_lost_node_sends_the_islands_back_without_a_snapshot()
    {
        Assert.Equal([RunPhase.LoadingSnapshot], Phases(Evolving, NodeLost));
        Assert.Equal([RunPhase.Snapshotting, RunPhase.LoadingSnapshot], Phases(Evolving, CheckpointDue, NodeLost));
        Assert.Equal(RunIntent.Continue, After(Evolving, NodeLost, SnapshotLoaded).Intent);
    }

    [Fact]
    public void A_run_that_lost_all_its_hosts_waits_for_one() => Assert.Equal(
        [RunPhase.AwaitingHosts, RunPhase.LoadingSnapshot], Phases(Evolving, HostsUnavailable, NodeLost, HostsAvailable));

    [Fact]
    public void Islands_move_to_a_new_node_only_from_a_fresh_snapshot() => Assert.Equal(
        [RunPhase.Snapshotting, RunPhase.StoringSnapshot, RunPhase.LoadingSnapshot],
        Phases(Evolving, BetterPlacement, SnapshotOverdue, SnapshotComplete, SnapshotStored));

    [Fact]
    public void A_leaving_node_does_not_wait_long_for_a_snapshot() => Assert.Equal(
        [RunPhase.Snapshotting, RunPhase.AwaitingLastSnapshot, RunPhase.LoadingSnapshot],
        Phases(Evolving, BetterPlacement, NodeLeaving, SnapshotOverdue));

    [Fact]
    public void An_interruption_tries_for_a_snapshot_and_then_halts()
    {
        Assert.Equal(
            [RunPhase.AwaitingLastSnapshot, RunPhase.StoringSnapshot, RunPhase.Halting],
            Phases(Evolving, HaltRequested, SnapshotComplete, SnapshotStored));
        Assert.Equal([RunPhase.AwaitingLastSnapshot, RunPhase.Halting], Phases(Evolving, HaltRequested, SnapshotOverdue));
    }

    [Fact]
    public void A_result_in_hand_outlives_a_loss_and_an_interruption() => Assert.Equal(
        RunPhase.Finishing, After(Evolving, PlannerFinished, SnapshotComplete, NodeLost, HaltRequested, SnapshotStored).Phase);

    [Fact]
    public void Whatever_came_before_a_halt_ends_the_run_once_the_work_in_hand_is_done() =>
        Gen.Enum<RunSignal>().Array[0, 30].Sample(history =>
        {
            var state = After(new RunState(), history).On(HaltRequested);
            state = After(state, SnapshotLoaded, IslandsStarted, SnapshotOverdue, SnapshotStored);
            return state.Phase is RunPhase.Halting or RunPhase.Finishing;
        }, iter: 20_000);

    private static RunState After(RunState state, params RunSignal[] signals) =>
        signals.Aggregate(state, (before, signal) => before.On(signal));

    private static List<RunPhase> Phases(RunState state, params RunSignal[] signals)
    {
        List<RunPhase> entered = [];
        foreach (var signal in signals)
        {
            var next = state.On(signal);
            if (next.Phase != state.Phase)
            {
                entered.Add(next.Phase);
            }

            state = next;
        }

        return entered;
    }
}
