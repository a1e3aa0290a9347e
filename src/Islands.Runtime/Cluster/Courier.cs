using Akka.Actor;
using Islands.Runtime.Actors;
using Islands.Runtime.Messages;

namespace Islands.Runtime.Cluster;

/// <summary>
/// Carries the post to and from other nodes' couriers. When a node leaves the roster, whoever waits for it is told.
/// </summary>
internal sealed class Courier : ReceiveActor, IWithTimers
{
    public const string Name = "courier";

    private static readonly TimeSpan TickEvery = TimeSpan.FromMilliseconds(200);

    private readonly Post _post;
    private readonly Dictionary<NodeId, Peer> _peers = [];
    private readonly HashSet<NodeId> _departed = [];
    private readonly HashSet<Channel> _unflushed = [];
    private Roster _roster = new([]);
    private long _tickets;

    public Courier(Post post)
    {
        _post = post;
        Context.System.EventStream.Subscribe(Self, typeof(Roster));
        Receive<Outgoing>(Send);
        Receive<Frame>(frame => frame.ToIncarnation == post.Self.Incarnation && !_departed.Contains(frame.From), Deliver);
        Receive<Answered>(answered => Write(answered.To, answered.Letter));
        Receive<Roster>(Follow);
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

        Write(node, new Letter(outgoing.To.Name, ticket, outgoing.Body));
    }

    private void Write(NodeId node, Letter letter)
    {
        if (!_departed.Contains(node))
        {
            var channel = PeerAt(node).Channel;
            channel.Enqueue(Wire.Pack(letter));
            FlushSoon(channel);
        }
    }

    private void Deliver(Frame frame)
    {
        var peer = PeerAt(frame.From);
        foreach (var letter in peer.Channel.Receive(frame).Select(Wire.Unpack).Cast<Letter>())
        {
            if (letter.Recipient is null)
            {
                peer.Calls.Remove(letter.Ticket, out var call);
                call?.TrySetResult(letter.Body);
            }
            else if (letter.Ticket == 0)
            {
                _post.Send(new Contact(_post.Self, letter.Recipient), letter.Body);
            }
            else
            {
                _ = _post.Ask(new Contact(_post.Self, letter.Recipient), letter.Body)
                    .PipeTo(Self, ActorRefs.NoSender, answer =>
                        new Answered(frame.From, new Letter(null, letter.Ticket, answer)));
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

            // A node that came and went between two rosters.
            if (peer.Channel.IsSilent && _roster.Has(_post.Self) && !_roster.Has(node))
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

    private void Follow(Roster roster)
    {
        foreach (var member in _roster.Members.Where(member => !roster.Has(member.Id)))
        {
            Forget(member.Id);
        }

        _roster = roster;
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
            var courier = Context.ActorSelection($"{ClusterSettings.AkkaAddress(node.Address)}/user/{Name}");
            _peers[node] = peer = new Peer(new Channel(_post.Self, node, frame => courier.Tell(frame, ActorRefs.NoSender)), []);
        }

        return peer;
    }

    private sealed record Peer(Channel Channel, Dictionary<long, TaskCompletionSource<IMessage>> Calls);

    private sealed record Answered(NodeId To, Letter Letter);
}
