using Akka.Actor;
using Akka.Cluster;
using Islands.Runtime.Execution.Actors;
using Islands.Runtime.Execution.Hosting;
using Islands.Runtime.Execution.Messages;
using AkkaCluster = Akka.Cluster.Cluster;
using Member = Islands.Runtime.Execution.Actors.Member;

namespace Islands.Runtime.Cluster;

/// <summary>Turns Akka.Cluster's events into the node's member list.</summary>
internal sealed class MemberWatcher : ReceiveActor
{
    private readonly NodeServices _node;
    private readonly Action<MemberList> _changed;
    private readonly Dictionary<UniqueAddress, Akka.Cluster.Member> _members = [];
    private readonly HashSet<UniqueAddress> _unreachable = [];

    public MemberWatcher(NodeServices node, Action<MemberList> changed)
    {
        (_node, _changed) = (node, changed);
        AkkaCluster.Get(Context.System).Subscribe(
            Self, ClusterEvent.InitialStateAsEvents, typeof(ClusterEvent.IMemberEvent), typeof(ClusterEvent.IReachabilityEvent));
        Receive<ClusterEvent.IMemberEvent>(change => Update(change.Member, _unreachable.Contains(change.Member.UniqueAddress)));
        Receive<ClusterEvent.ReachabilityEvent>(
            change => _members.ContainsKey(change.Member.UniqueAddress),
            change => Update(_members[change.Member.UniqueAddress], change is ClusterEvent.UnreachableMember));
    }

    public static NodeId IdOf(UniqueAddress address) =>
        new(new Endpoint(address.Address.Host!.Trim('[', ']'), address.Address.Port!.Value).ToString(), address.Uid);

    private void Update(Akka.Cluster.Member member, bool isUnreachable)
    {
        var address = member.UniqueAddress;
        var isGone = member.Status is MemberStatus.Down or MemberStatus.Removed;
        var before = _members.GetValueOrDefault(address) is { } known ? StatusOf(known) : "gone";
        if (isUnreachable && !isGone)
        {
            _unreachable.Add(address);
        }
        else
        {
            _unreachable.Remove(address);
        }

        if (isGone)
        {
            _members.Remove(address);
        }
        else
        {
            _members[address] = member;
        }

        var after = isGone ? "gone" : StatusOf(member);
        if (after != before)
        {
            _node.Log($"Node {IdOf(address).Address} is {after}.");
        }

        _node.Members = new MemberList(
        [
            .. _members.Values.Order(Akka.Cluster.Member.AgeOrdering)
                .Select(m => new Member(IdOf(m.UniqueAddress), m.HasRole(ClusterSettings.SeedRole), StatusOf(m))),
        ]);
        _changed(_node.Members);
        Context.System.EventStream.Publish(_node.Members);
    }

    private string StatusOf(Akka.Cluster.Member member) => member.Status switch
    {
        MemberStatus.Up => _unreachable.Contains(member.UniqueAddress) ? Member.Unreachable : Member.Up,
        MemberStatus.Joining or MemberStatus.WeaklyUp => Member.Joining,
        _ => Member.Leaving,
    };
}
