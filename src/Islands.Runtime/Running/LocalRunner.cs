using Akka.Actor;
using Islands.Runtime.Actors;
using Islands.Runtime.Hosting;
using Islands.Runtime.Messages;
using Islands.Runtime.Storage;
using Islands.Runtime.Supervision;

namespace Islands.Runtime.Running;

/// <summary>Runs or continues one stored run or study in this process: the actors of a cluster, without remoting.</summary>
internal sealed class LocalRunner : IRunner, IAsyncDisposable
{
    private static readonly Contact CoordinatorHere = new(NodeId.Local, Coordinator.Name);

    private readonly ActorSystem _system;
    private readonly Node _node;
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
        _system = ActorSystem.Create("islands", Node.Settings);
        _node = new Node(_system, NodeId.Local, run.Store, workers, scratch, (_, _) => workload) { Roster = Roster.Local };
        _node.Post.Register(Coordinator.Name, _system.ActorOf(Producer.Of(() => new Coordinator(_node, null)), Coordinator.Name));
        _started = AskAsync(new Start(_run, budget));
        Completion = AfterStartAsync(new AwaitEnd(_run));
    }

    public Task<RunSummary> Completion { get; }

    public Task<RunSummary> LookAsync(bool isFull) => AfterStartAsync(new Look(_run, isFull));

    /// <summary>Saves the run and ends it, so that it can be resumed.</summary>
    public Task InterruptAsync() => AfterStartAsync(new Stop(_run, RunStatus.Interrupted));

    public async ValueTask DisposeAsync()
    {
        await _node.Post.Ask(new Contact(NodeId.Local, Agent.Name), new Dismiss()).ConfigureAwait(false);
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
        StoredJson.ReadSummary((await _node.Post.Call<Summary>(CoordinatorHere, request).ConfigureAwait(false)).Json);
}
