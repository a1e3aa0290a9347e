using Akka.Actor;
using Islands.Runtime.Execution.Actors;
using Islands.Runtime.Execution.Messages;

namespace Islands.Runtime.Cluster;

/// <summary>
/// Carries messages to and from other nodes' transports. When a node leaves the member list, whoever waits for it is told.
/// </summary>
internal sealed class ReliableTransport : ReceiveActor, IWithTimers
{
    public const string Name = "transport";

    private static readonly TimeSpan TickEvery = TimeSpan.FromMilliseconds(200);

    private readonly MessageRouter _router;
    private readonly Dictionary<NodeId, Peer> _peers = [];
    private readonly HashSet<NodeId> _departed = [];
    private readonly HashSet<Channel> _unflushed = [];
    private MemberList _members = new([]);
    private long _tickets;

    public ReliableTransport(MessageRouter router)
    {
        _router = router;
        Context.System.EventStream.Subscribe(Self, typeof(MemberList));
        Receive<Outgoing>(Send);
        Receive<Frame>(frame => frame.ToIncarnation == router.Self.Incarnation && !_departed.Contains(frame.From), Deliver);
        Receive<Answered>(answered => Write(answered.To, answered.Message, answered.MayWait));
        Receive<MemberList>(Follow);
        Receive<Signal>(signal => signal == Signal.Flush, _ => Flush());
        Receive<Signal>(_ => Tick());
    }

    private enum Signal
    {
        Flush,
        Tick,
    }

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PostStop() => _peers.Keys.ToList().ForEach(Forget);

    // The streams cannot be taken up in the middle, so the node starts a new life instead.
    protected override void PreRestart(Exception reason, object message)
    {
        base.PreRestart(reason, message);
        _ = Context.System.Terminate();
    }

    private static Refusal Lost(NodeId node) => new(RefusalKind.Unavailable, $"Node {node.Address} was lost.");

    private void Send(Outgoing outgoing)
    {
        var node = outgoing.To.Node;
        if (_departed.Contains(node))
        {
            outgoing.Answer?.TrySetResult(Lost(node));
            return;
        }

        var ticket = outgoing.Answer is null ? 0 : ++_tickets;
        if (outgoing.Answer is not null)
        {
            PeerAt(node).Calls[ticket] = outgoing.Answer;
        }

        var message = new StreamMessage(outgoing.To.Name, ticket, outgoing.Body, outgoing.Urgency != Urgency.Prompt);
        Write(node, message, mayWait: outgoing.Urgency == Urgency.BothMayWait);
    }

    private void Write(NodeId node, StreamMessage envelope, bool mayWait)
    {
        if (!_departed.Contains(node))
        {
            var channel = PeerAt(node).Channel;
            channel.Enqueue(Wire.Pack(envelope), mayWait);
            FlushSoon(channel);
        }
    }

    private void Deliver(Frame frame)
    {
        var peer = PeerAt(frame.From);
        foreach (var envelope in peer.Channel.Receive(frame).Select(Wire.Unpack).Cast<StreamMessage>())
        {
            if (envelope.Recipient is null)
            {
                peer.Calls.Remove(envelope.Ticket, out var call);
                call?.TrySetResult(envelope.Body);
            }
            else if (envelope.Ticket == 0)
            {
                _router.Send(new Contact(_router.Self, envelope.Recipient), envelope.Body);
            }
            else
            {
                _ = _router.Ask(new Contact(_router.Self, envelope.Recipient), envelope.Body)
                    .PipeTo(Self, ActorRefs.NoSender, answer =>
                        new Answered(frame.From, new StreamMessage(null, envelope.Ticket, answer), envelope.AnswerMayWait));
            }
        }

        FlushSoon(peer.Channel);
    }

    // The signal queues behind what is already in the mailbox, so a burst of small messages shares its frames.
    private void FlushSoon(Channel channel)
    {
        if (_unflushed.Add(channel) && _unflushed.Count == 1)
        {
            Self.Tell(Signal.Flush);
        }
    }

    private void Flush()
    {
        foreach (var channel in _unflushed)
        {
            channel.Flush();
        }

        _unflushed.Clear();
        KeepTicking();
    }

    private void Tick()
    {
        foreach (var (node, peer) in _peers.ToArray())
        {
            peer.Channel.Tick();

            // A node that came and went between two member lists.
            if (peer.Channel.IsSilent && _members.Has(_router.Self) && !_members.Has(node))
            {
                Forget(node);
            }
        }

        KeepTicking();
    }

    private void KeepTicking()
    {
        if (!Timers.IsTimerActive(Signal.Tick) && _peers.Values.Any(peer => peer.Channel.IsBusy))
        {
            Timers.StartSingleTimer(Signal.Tick, Signal.Tick, TickEvery);
        }
    }

    private void Follow(MemberList members)
    {
        foreach (var member in _members.Members.Where(member => !members.Has(member.Id)))
        {
            Forget(member.Id);
        }

        _members = members;
    }

    private void Forget(NodeId node)
    {
        _departed.Add(node);
        if (_peers.Remove(node, out var peer))
        {
            foreach (var call in peer.Calls.Values)
            {
                call.TrySetResult(Lost(node));
            }
        }
    }

    private Peer PeerAt(NodeId node)
    {
        if (!_peers.TryGetValue(node, out var peer))
        {
            var transport = Context.ActorSelection($"{ClusterSettings.AkkaAddress(node.Address)}/user/{Name}");
            var channel = new Channel(_router.Self, node, frame => transport.Tell(frame, ActorRefs.NoSender));
            _peers[node] = peer = new Peer(channel, []);
        }

        return peer;
    }

    private sealed record Peer(Channel Channel, Dictionary<long, TaskCompletionSource<IMessage>> Calls);

    private sealed record Answered(NodeId To, StreamMessage Message, bool MayWait);
}
