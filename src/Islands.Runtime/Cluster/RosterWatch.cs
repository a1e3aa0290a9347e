using Akka.Actor;
using Akka.Cluster;
using Islands.Runtime.Actors;
using Islands.Runtime.Messages;
using AkkaCluster = Akka.Cluster.Cluster;
using Member = Islands.Runtime.Actors.Member;

namespace Islands.Runtime.Cluster;

/// <summary>Turns Akka.Cluster's events into the node's roster.</summary>
internal sealed class RosterWatch : ReceiveActor
{
    private readonly Node _node;
    private readonly Dictionary<UniqueAddress, Akka.Cluster.Member> _members = [];
    private readonly HashSet<UniqueAddress> _unreachable = [];

    public RosterWatch(Node node)
    {
        _node = node;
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

        _node.Roster = new Roster(
        [
            .. _members.Values.Order(Akka.Cluster.Member.AgeOrdering)
                .Select(m => new Member(IdOf(m.UniqueAddress), m.HasRole(ClusterSettings.SeedRole), StatusOf(m))),
        ]);
        Context.System.EventStream.Publish(_node.Roster);
    }

    private string StatusOf(Akka.Cluster.Member member) => member.Status switch
    {
        MemberStatus.Up => _unreachable.Contains(member.UniqueAddress) ? Member.Unreachable : Member.Up,
        MemberStatus.Joining or MemberStatus.WeaklyUp => Member.Joining,
        _ => Member.Leaving,
    };
}
