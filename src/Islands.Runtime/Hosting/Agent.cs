using Akka.Actor;
using Islands.Runtime.Actors;
using Islands.Runtime.Messages;

namespace Islands.Runtime.Hosting;

/// <summary>Opens runs on its node, and closes those whose supervisor is gone.</summary>
internal sealed class Agent : FlowActor
{
    public const string Name = "agent";

    private readonly Node _node;
    private readonly Dictionary<string, (Prepare Order, IActorRef Host)> _hosts = [];

    // A node that has just joined may be given a run before it has heard of the supervisor's node, so only a departure counts.
    private Roster _roster = new([]);

    public Agent(Node node)
        : base(node.Post)
    {
        _node = node;
        Context.System.EventStream.Subscribe(Self, typeof(Roster));
    }

    protected override async Task<IMessage> AnswerAsync(IMessage request)
    {
        if (request is not Prepare order)
        {
            await Task.WhenAll(_hosts.Values.Select(entry => DismissAsync(entry.Order)).ToArray());
            return Done.Instance;
        }

        if (_hosts.TryGetValue(order.Run, out var earlier))
        {
            if (earlier.Order.Term > order.Term)
            {
                throw new UnavailableException("The run has a newer supervisor.");
            }

            _ = DismissAsync(earlier.Order);
        }

        var host = Context.Watch(Context.ActorOf(Producer.Of(() => new RunHost(_node, order.Host, order.Supervisor))));
        _hosts[order.Run] = (order with { Submission = [] }, host);
        return await Post.Ask(Post.Register(order.Host, host), order);
    }

    protected override void OnMessage(object message)
    {
        foreach (var (run, (order, host)) in _hosts.ToArray())
        {
            if (message is Terminated ended && ended.ActorRef.Equals(host))
            {
                _hosts.Remove(run);
            }
            else if (message is Roster roster && _roster.Has(order.Supervisor.Node) && !roster.Has(order.Supervisor.Node))
            {
                _ = DismissAsync(order);
            }
        }

        _roster = message as Roster ?? _roster;
    }

    private Task<IMessage> DismissAsync(Prepare order) => Post.Ask(new Contact(Post.Self, order.Host), new Dismiss());
}
