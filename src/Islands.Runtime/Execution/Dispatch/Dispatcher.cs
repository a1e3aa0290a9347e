using Islands.Core.Objectives;
using Islands.Core.Planning;
using Islands.Core.Results;
using Islands.Runtime.Execution.Actors;
using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Storage;

namespace Islands.Runtime.Execution.Dispatch;

/// <summary>What a dispatcher needs from its run's supervisor. The tasks never fail: a store that does ends the run.</summary>
internal interface IDispatchOwner
{
    /// <summary>The running time.</summary>
    double Seconds { get; }

    WorkerMeter Meter { get; }

    /// <summary>Completes once the coordinator has its lease and results can be stored, which as a rule is at once.</summary>
    Task UntilMayWorkAsync();

    /// <summary>Completes when the record is safe: on two disks, where there are two, and on a majority of the seeds.</summary>
    Task StoreAsync(RecordKind kind, long position, byte[] body);

    /// <summary>
    /// Sends a record to the replicas ahead of whatever is sent next. With <paramref name="firstCopy"/>, only one copy leaves at
    /// once, and for that node if it is a replica.
    /// </summary>
    (Task OnOwnDisk, Task Replicated) SendAhead(RecordKind kind, long position, byte[] body, NodeId? firstCopy = null);

    void Forget(Host host);

    void Note(string text);

    void Fail(Refusal cause);
}

/// <summary>
/// Carries out what <see cref="DispatchState"/> decides, inside the supervisor's actor. It outlives placements, so moving the
/// islands loses no evaluation that is under way.
/// </summary>
internal sealed class Dispatcher(
    MessageRouter router, Problem problem, DispatchState state, IDispatchOwner owner, KeptFolders folders, LatestBests bests)
{
    private Action<int, IMessage>? _sendToIsland;

    public DispatchState State => state;

    /// <summary>Serves another placement's islands from now on, or nobody.</summary>
    public void Serve(Action<int, IMessage>? sendToIsland)
    {
        _sendToIsland = sendToIsland;
        state.ForgetIslands();
    }

    public void Use(IReadOnlyList<Host> hosts) => Do(state.OnHosts(hosts));

    public void Tick(double seconds) => Do(state.OnTick(seconds));

    public void Receive(Evaluate request)
    {
        if (_sendToIsland is not null)
        {
            Do(state.OnRequest(request));
        }
    }

    /// <summary>Adds what has been evaluated since the islands' last reports, which may be hours old.</summary>
    public Outcome BringUpToDate(Outcome outcome, RunLog log)
    {
        // The state counts repeats too, so only its lead over an island's own count is added.
        var answered = state.BringUpToDate(outcome, log).Islands;
        IslandOutcome[] islands =
        [
            .. outcome.Islands.Select((island, i) => island with
            {
                Evaluations = island.Evaluations + Math.Max(0, answered[i].Evaluations - log.Islands[i].Tally.Evaluations),
            }),
        ];
        return bests.AddTo(outcome with { Islands = islands, Evaluations = islands.Sum(island => island.Evaluations) }, log);
    }

    private void Do(List<DispatchCommand> commands)
    {
        foreach (var command in commands)
        {
            switch (command)
            {
                case SendWork send:
                    _ = WorkAsync(send.Assignment);
                    break;
                case StoreValues store:
                    folders.OnWorked(store.Assignment, store.Worked);
                    Array.ForEach(store.Values, value => bests.Add(value.Island, value.Evaluation));
                    _ = StoreAsync(store);
                    break;
                case AnswerIsland answer:
                    _sendToIsland?.Invoke(answer.Island, answer.Answer);
                    break;
                case WarnUser warning:
                    owner.Note(warning.Text);
                    break;
                case FailRun failure:
                    owner.Fail(new Refusal(RefusalKind.Failed, failure.Reason));
                    break;
            }
        }
    }

    private async Task WorkAsync(Assignment assignment)
    {
        await owner.UntilMayWorkAsync();
        owner.Meter.OnStarted(assignment, assignment.Host, owner.Seconds);

        // Yielding keeps an answer that is there at once from being handled in the middle of a list of commands.
        var answer = await router.Ask(assignment.Host.Contact, folders.WorkFor(assignment))
            .ConfigureAwait(ConfigureAwaitOptions.ContinueOnCapturedContext | ConfigureAwaitOptions.ForceYielding);
        switch (answer)
        {
            case Worked worked:
                var isCutShort = Array.Exists(worked.Failures, why => why is not null) || problem.IsRuledOut(worked.Outputs);
                owner.Meter.OnEvaluated(assignment, worked.Seconds, assignment.Keys.Length, isCutShort, owner.Seconds);
                Do(state.OnWorked(assignment, worked));
                break;
            case Unfit unfit:
                owner.Meter.OnLost(assignment, owner.Seconds);
                Do(state.OnUnfit(assignment, unfit.Reason));
                break;
            case Refusal { Kind: not RefusalKind.Unavailable } refusal:
                owner.Meter.OnLost(assignment, owner.Seconds);
                owner.Fail(refusal);
                break;
            default:
                owner.Meter.OnLost(assignment, owner.Seconds);
                Do(state.OnLost(assignment));
                owner.Forget(assignment.Host);
                break;
        }
    }

    private async Task StoreAsync(StoreValues store)
    {
        var assignment = store.Assignment;
        var body = RecordedEvaluation.Pack(store.Values);
        if (store.Durability != Durability.SentAhead)
        {
            var storing = owner.StoreAsync(store.Kind, store.Epoch, body);
            await (store.Durability == Durability.Replicated ? storing : Task.CompletedTask);
            Do(state.OnStored(assignment));
            return;
        }

        // Another node gets the value ahead of its next point. This node's own workers have to wait for its disk.
        var (onOwnDisk, replicated) = owner.SendAhead(store.Kind, store.Epoch, body, assignment.Host.Node);
        await (assignment.Host.Node == router.Self ? onOwnDisk : Task.CompletedTask);
        Do(state.OnStored(assignment));
        await replicated;
        state.OnSentAheadReplicated();
    }
}
