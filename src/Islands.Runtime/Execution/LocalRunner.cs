using Akka.Actor;
using Islands.Runtime.Execution.Actors;
using Islands.Runtime.Execution.Hosting;
using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Execution.Supervision;
using Islands.Runtime.Storage;
using Islands.Runtime.Summaries;

namespace Islands.Runtime.Execution;

/// <summary>Runs or continues one stored run or study in this process: the actors of a cluster, without remoting.</summary>
internal sealed class LocalRunner : IRunner, IAsyncDisposable
{
    private static readonly Contact CoordinatorHere = new(NodeId.Local, Coordinator.Name);

    private readonly ActorSystem _system;
    private readonly NodeServices _node;
    private readonly string _run;
    private readonly Task _started;

    /// <param name="run">What to run.</param>
    /// <param name="workload">Its opened job or study.</param>
    /// <param name="workers">Evaluations at once.</param>
    /// <param name="scratch">A folder for the workers, which is removed at the end.</param>
    /// <param name="budget">A new, larger total.</param>
    public LocalRunner(StoredRun run, Workload workload, int workers, string scratch, long? budget = null)
    {
        _run = run.Id;
        _system = ActorSystem.Create("islands", NodeServices.Settings);
        _node = new NodeServices(_system, NodeId.Local, run.Store, workers, scratch, (_, _) => workload)
        {
            Members = MemberList.Local,
        };
        _node.Router.Register(
            Coordinator.Name, _system.ActorOf(Producer.Of(() => new Coordinator(_node, null)), Coordinator.Name));
        _started = AskAsync(new Start(_run, budget));
        Completion = AfterStartAsync(new AwaitEnd(_run));
    }

    public Task<RunSummary> Completion { get; }

    public Task<RunSummary> GetSummaryAsync(bool isFull) => AfterStartAsync(new GetSummary(_run, isFull));

    /// <summary>Saves the run and ends it, so that it can be resumed.</summary>
    public Task InterruptAsync() => AfterStartAsync(new Stop(_run, RunStatus.Interrupted));

    public async ValueTask DisposeAsync()
    {
        await _node.Router.Ask(new Contact(NodeId.Local, Agent.Name), new CloseRun()).ConfigureAwait(false);
        _node.Dispose();

        // Akka takes a tick of its scheduler to end, which nobody need wait for.
        _ = _system.Terminate();
    }

    private async Task<RunSummary> AfterStartAsync(IMessage request)
    {
        await _started.ConfigureAwait(false);
        return await AskAsync(request).ConfigureAwait(false);
    }

    private async Task<RunSummary> AskAsync(IMessage request) =>
        StoredJson.ReadSummary((await _node.Router.Call<Summary>(CoordinatorHere, request).ConfigureAwait(false)).Json);
}
