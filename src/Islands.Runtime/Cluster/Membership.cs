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

/// <summary>What a membership gets from its node.</summary>
internal sealed record MembershipContext(
    bool IsSeed, bool UsesIPv6, RecordStore Store, LeaseGrantor Grantor, Action<string> Log, CancellationToken Stopping);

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
    private readonly Quorum _quorum;
    private volatile bool _isFounder;
    private volatile bool _hasHadMajority;
    private bool _hasResigned;

    public Membership(NodeOptions options, MembershipContext context)
    {
        var log = context.Log;
        _quorum = options.Settings.QuorumOf(options.Seeds.Count);
        InnerPort = FreePort();
        var tls = new DotNettySslSetup(options.Certificates.Own, false, true, false, (peer, _, _, _, _) =>
            options.Certificates.FaultOf(peer) is null);
        var settings = BootstrapSetup.Create()
            .WithConfig(options.Settings.ForAkka(options.Advertised, InnerPort, context.IsSeed, context.UsesIPv6));
        _system = ActorSystem.Create(ClusterSettings.SystemName, settings.And(tls));
        _cluster = AkkaCluster.Get(_system);

        // Akka shuts itself down when a handshake that it began fails, as with a stranger at a lost member's address. This holds
        // any shutdown at its first step until the node is really leaving.
        CoordinatedShutdown.Get(_system).AddTask(CoordinatedShutdown.PhaseBeforeServiceUnbind, "stay", () => _mayShutDown.Task);

        var id = MemberWatcher.IdOf(_cluster.SelfUniqueAddress);
        var scratch = Path.Combine(options.DataFolder, "scratch", $"{id.Incarnation:x}");
        Node = new NodeServices(_system, id, context.Store, options.Workers, scratch, Workload.OpenCopy)
        {
            Log = log,
            Stopping = context.Stopping,
        };
        Node.Router.Transport =
            _system.ActorOf(Producer.Of(() => new ReliableTransport(Node.Router)).WithDispatcher(NodeServices.OwnThread),
                ReliableTransport.Name);
        _system.ActorOf(Producer.Of(() => new MemberWatcher(Node, CountSeeds)), "members");
        if (context.IsSeed)
        {
            Node.Router.Register(
                LeaseGrantor.Name, _system.ActorOf(Producer.Of(() => new Responder(Node.Router, context.Grantor.Answer))));
            var rules = new ClusterRules(_quorum, options.Settings.Lease, options.Settings.DiskTimeout, Resign);
            _system.ActorOf(
                ClusterSingletonManager.Props(
                    Producer.Of(() => new Coordinator(Node, rules with { IsFounding = _isFounder })),
                    PoisonPill.Instance,
                    ClusterSingletonManagerSettings.Create(_system)),
                Coordinator.Name);
        }

        _cluster.RegisterOnMemberUp(() => _up.TrySetResult());
        _cluster.RegisterOnMemberRemoved(() => _removed.TrySetResult());
    }

    public NodeServices Node { get; }

    public int InnerPort { get; }

    public Task Up => _up.Task;

    public Task Removed => Task.WhenAny(_removed.Task, _system.WhenTerminated);

    public bool IsUp => _up.Task.IsCompleted && !_removed.Task.IsCompleted && Node.Members.Has(Node.Router.Self);

    /// <summary>Whether it has been up together with enough seeds to work.</summary>
    public bool HasHadMajority => _hasHadMajority;

    public void Found()
    {
        _isFounder = true;
        _cluster.Join(_cluster.SelfAddress);
    }

    public void Join(IEnumerable<string> members) =>
        _cluster.JoinSeedNodes(members.Select(member => Address.Parse(ClusterSettings.AkkaAddress(member))));

    /// <summary>The singleton runs on the oldest seed.</summary>
    public Task<IMessage> AskCoordinator(IMessage request) => Node.Members.Members.FirstOrDefault(m => m.IsSeed) is { } oldest
        ? Node.Router.Ask(new Contact(oldest.Id, Coordinator.Name), request)
        : Task.FromResult<IMessage>(Request.Unanswered);

    /// <summary>Hands the node's work over, and takes it out of the cluster.</summary>
    public async Task LeaveAsync()
    {
        if (IsUp)
        {
            await Task.WhenAny(AskCoordinator(new Leaving(Node.Router.Self)), Removed, Task.Delay(HandOverLimit));
            _mayShutDown.TrySetResult(Akka.Done.Instance);
            await Task.WhenAny(_cluster.LeaveAsync(), Removed, Task.Delay(StepLimit));
        }
    }

    public async ValueTask DisposeAsync()
    {
        _removed.TrySetResult();
        await Task.WhenAny(Node.Router.Ask(new Contact(Node.Router.Self, Agent.Name), new CloseRun()), Task.Delay(StepLimit));
        await Task.WhenAny(_system.Terminate(), Task.Delay(StepLimit));
        Node.Dispose();
    }

    /// <summary>
    /// Akka counts a majority among the present members, which may have dwindled one by one. The seeds that are gone could then
    /// found a second cluster, so this one ends first.
    /// </summary>
    private void CountSeeds(MemberList members)
    {
        var seeds = members.Members.Count(member => member.IsSeed && member.Status != Member.Joining);
        if (seeds >= _quorum.ToGoOn)
        {
            _hasHadMajority |= members.Working.Any(member => member.Id == Node.Router.Self);
        }
        else if (_hasHadMajority && members.Has(Node.Router.Self) && _removed.TrySetResult())
        {
            Node.Log($"Only {seeds} of the {_quorum.Seeds} seeds are left here, and it takes {_quorum.ToGoOn} to go on.");
        }
    }

    private void Resign(string reason)
    {
        if (Interlocked.Exchange(ref _hasResigned, true))
        {
            return;
        }

        Node.Log($"This node makes way for another coordinator. {reason}");
        _cluster.Down(_cluster.SelfAddress);
        _ = Task.Delay(StepLimit).ContinueWith(_ => _removed.TrySetResult(), TaskScheduler.Default);
    }

    private static int FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }
}
