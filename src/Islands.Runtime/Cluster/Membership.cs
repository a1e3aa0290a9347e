using System.Net;
using System.Net.Sockets;
using Akka.Actor;
using Akka.Cluster.Tools.Singleton;
using Akka.Remote.Transport.DotNetty;
using Islands.Runtime.Execution.Actors;
using Islands.Runtime.Execution.Hosting;
using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Execution.Supervision;
using Islands.Runtime.Storage;
using AkkaCluster = Akka.Cluster.Cluster;

namespace Islands.Runtime.Cluster;

/// <summary>One life of a node in a cluster. Once the cluster gives it up it is over, and rejoining takes a new one.</summary>
internal sealed class Membership : IAsyncDisposable
{
    private static readonly TimeSpan HandOverLimit = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan StepLimit = TimeSpan.FromSeconds(8);

    private readonly ActorSystem _system;
    private readonly AkkaCluster _cluster;
    private readonly TaskCompletionSource<Akka.Done> _mayShutDown = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource _up = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource _removed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Quorum? _founded;

    public Membership(NodeOptions options, bool isSeed, RecordStore store, Action<string> log)
    {
        InnerPort = FreePort();
        var tls = new DotNettySslSetup(options.Certificates.Own, false, true, false, (peer, _, _, _, _) =>
            options.Certificates.FaultOf(peer) is null);
        var settings = BootstrapSetup.Create().WithConfig(options.Settings.ForAkka(options.Advertised, InnerPort, isSeed));
        _system = ActorSystem.Create(ClusterSettings.SystemName, settings.And(tls));
        _cluster = AkkaCluster.Get(_system);

        // Akka shuts itself down when a handshake that it began fails, as with a stranger at a lost member's address. This holds
        // any shutdown at its first step until the node is really leaving.
        CoordinatedShutdown.Get(_system).AddTask(CoordinatedShutdown.PhaseBeforeServiceUnbind, "stay", () => _mayShutDown.Task);

        var id = MemberWatcher.IdOf(_cluster.SelfUniqueAddress);
        var scratch = Path.Combine(options.DataFolder, "scratch", $"{id.Incarnation:x}");
        Node = new NodeServices(_system, id, store, options.Workers, scratch, Workload.OpenCopy) { Log = log };
        Node.Router.Transport =
            _system.ActorOf(Producer.Of(() => new ReliableTransport(Node.Router)).WithDispatcher(NodeServices.OwnThread),
                ReliableTransport.Name);
        _system.ActorOf(Producer.Of(() => new MemberWatcher(Node)), "members");
        _system.ActorOf(
            ClusterSingletonManager.Props(
                Producer.Of(() => new Coordinator(Node, _founded)),
                PoisonPill.Instance,
                ClusterSingletonManagerSettings.Create(_system)),
            Coordinator.Name);
        _cluster.RegisterOnMemberUp(() => _up.TrySetResult());
        _cluster.RegisterOnMemberRemoved(() => _removed.TrySetResult());
    }

    public NodeServices Node { get; }

    public int InnerPort { get; }

    public Task Up => _up.Task;

    public Task Removed => Task.WhenAny(_removed.Task, _system.WhenTerminated);

    public bool IsUp => _up.Task.IsCompleted && !_removed.Task.IsCompleted && Node.Members.Has(Node.Router.Self);

    public void Found(Quorum quorum)
    {
        _founded = quorum;
        _cluster.Join(_cluster.SelfAddress);
    }

    public void Join(IEnumerable<string> members) =>
        _cluster.JoinSeedNodes(members.Select(member => Address.Parse(ClusterSettings.AkkaAddress(member))));

    /// <summary>The singleton runs on the oldest member.</summary>
    public Task<IMessage> AskCoordinator(IMessage request) => Node.Members.Members is [var oldest, ..]
        ? Node.Router.Ask(new Contact(oldest.Id, Coordinator.Name), request)
        : Task.FromResult<IMessage>(Request.Unanswered);

    /// <summary>Hands the node's work over, and takes it out of the cluster.</summary>
    public async Task LeaveAsync()
    {
        if (IsUp)
        {
            await Task.WhenAny(AskCoordinator(new Leaving(Node.Router.Self)), Removed, Task.Delay(HandOverLimit));
            _mayShutDown.TrySetResult(Akka.Done.Instance);
            await Task.WhenAny(_cluster.LeaveAsync(), Task.Delay(StepLimit));
        }
    }

    public async ValueTask DisposeAsync()
    {
        _removed.TrySetResult();
        await Task.WhenAny(Node.Router.Ask(new Contact(Node.Router.Self, Agent.Name), new CloseRun()), Task.Delay(StepLimit));
        await Task.WhenAny(_system.Terminate(), Task.Delay(StepLimit));
        Node.Dispose();
    }

    private static int FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }
}
