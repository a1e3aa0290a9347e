using Akka.Actor;
using Islands.Runtime.Execution.Actors;
using Islands.Runtime.Execution.Messages;

namespace Islands.Runtime.Execution.Hosting;

/// <summary>Opens runs on its node, and closes those whose supervisor is gone.</summary>
internal sealed class Agent : FlowActor
{
    public const string Name = "agent";

    private readonly NodeServices _node;
    private readonly Dictionary<string, (OpenRun Order, IActorRef Host)> _hosts = [];

    // A node that has just joined may be given a run before it has heard of the supervisor's node, so only a departure counts.
    private MemberList _members = new([]);

    public Agent(NodeServices node)
        : base(node.Router)
    {
        _node = node;
        Context.System.EventStream.Subscribe(Self, typeof(MemberList));
    }

    protected override async Task<IMessage> AnswerAsync(IMessage request)
    {
        if (request is not OpenRun order)
        {
            await Task.WhenAll(_hosts.Values.Select(entry => CloseAsync(entry.Order)).ToArray());
            return Done.Instance;
        }

        if (_hosts.TryGetValue(order.Run, out var earlier))
        {
            if (earlier.Order.Term > order.Term)
            {
                throw new UnavailableException("The run has a newer supervisor.");
            }

            _ = CloseAsync(earlier.Order);
        }

        var host = Context.Watch(Context.ActorOf(Producer.Of(() => new RunHost(_node, order.Host, order.Supervisor))));
        _hosts[order.Run] = (order with { Submission = [] }, host);
        return await Router.Ask(Router.Register(order.Host, host), order);
    }

    protected override void OnMessage(object message)
    {
        foreach (var (run, (order, host)) in _hosts.ToArray())
        {
            if (message is Terminated ended && ended.ActorRef.Equals(host))
            {
                _hosts.Remove(run);
            }
            else if (message is MemberList members && _members.Has(order.Supervisor.Node) && !members.Has(order.Supervisor.Node))
            {
                _ = CloseAsync(order);
            }
        }

        _members = message as MemberList ?? _members;
    }

    private Task<IMessage> CloseAsync(OpenRun order) => Router.Ask(new Contact(Router.Self, order.Host), new CloseRun());
}
