using Akka.Actor;
using Akka.Configuration;
using Islands.Runtime.Execution.Actors;
using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Jobs;
using Islands.Runtime.Storage;

namespace Islands.Runtime.Execution.Hosting;

/// <summary>What the actors of one node share. A local run is one such node, without remoting.</summary>
internal sealed class NodeServices : IDisposable
{
    /// <summary>Actors that block on disk or serialise large messages get a thread of their own.</summary>
    public const string OwnThread = "islands.own-thread";

    public static readonly Config Settings = ConfigurationFactory.ParseString($$"""
        akka {
          loglevel = OFF
          stdout-loglevel = OFF
          log-dead-letters = off
          scheduler.tick-duration = 50ms
          coordinated-shutdown { run-by-clr-shutdown-hook = off, run-by-actor-system-terminate = off }
        }
        islands.own-thread {
          type = Dispatcher
          executor = "{{typeof(DedicatedExecutor).AssemblyQualifiedName}}"
          throughput = 100
        }
        """);

    private readonly Func<Submission, string, Workload> _open;
    private readonly string _scratch;
    private int _folders;

    /// <param name="system">Where the node's actors live.</param>
    /// <param name="id">This node.</param>
    /// <param name="store">The node's records.</param>
    /// <param name="workers">Evaluations at once.</param>
    /// <param name="scratch">A folder for jobs' files and workers. It is emptied now and removed at the end.</param>
    /// <param name="open">Opens a submission, given an unused folder that its files may be unpacked into.</param>
    public NodeServices(
        ActorSystem system, NodeId id, RecordStore store, int workers, string scratch, Func<Submission, string, Workload> open)
    {
        (Router, Store, Workers, _scratch, _open) = (new MessageRouter(id), store, workers, Path.GetFullPath(scratch), open);
        ScratchFolder.Remove(_scratch);
        Evolution = new DedicatedThreads("evolution", Math.Min(workers, Environment.ProcessorCount));
        Evaluation = new DedicatedThreads("evaluation", workers);
        system.ActorOf(Producer.Of(() => new DeadLetterResponder()), "dead-letters");
        Router.Register(
            StoreActor.Name, system.ActorOf(Producer.Of(() => new StoreActor(this)).WithDispatcher(OwnThread), StoreActor.Name));
        Router.Register(Agent.Name, system.ActorOf(Producer.Of(() => new Agent(this)), Agent.Name));
    }

    public MessageRouter Router { get; }

    public RecordStore Store { get; }

    public int Workers { get; }

    /// <summary>
    /// Runs islands' epochs. It is apart from <see cref="Evaluation"/>, so that no epoch queues behind a long simulation.
    /// </summary>
    public DedicatedThreads Evolution { get; }

    /// <summary>Runs costly evaluations and the runs of studies.</summary>
    public DedicatedThreads Evaluation { get; }

    public MemberList Members { get; set; } = new([]);

    public Action<string> Log { get; init; } = _ => { };

    /// <summary>Cancelled once the node has been told to stop.</summary>
    public CancellationToken Stopping { get; init; }

    /// <summary>The path of a scratch folder that nobody else uses. It is not made.</summary>
    public string NewFolder() => Path.Combine(_scratch, $"{Interlocked.Increment(ref _folders)}");

    public Task<Workload> OpenAsync(Func<Submission> submission, string folder) => Task.Run(() => _open(submission(), folder));

    public void Dispose()
    {
        Evolution.Dispose();
        Evaluation.Dispose();
        ScratchFolder.Remove(_scratch);
    }
}
