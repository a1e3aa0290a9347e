using Islands.Runtime.Execution.Messages;

namespace Islands.Runtime.Execution.Actors;

internal sealed record Member(NodeId Id, bool IsSeed, string Status)
{
    public const string Up = "up";
    public const string Unreachable = "unreachable";
    public const string Leaving = "leaving";
    public const string Joining = "joining";
}

/// <summary>The cluster's members as this node sees them, oldest first. Each change is published on the event stream.</summary>
internal sealed record MemberList(IReadOnlyList<Member> Members)
{
    public static readonly MemberList Local = new([new Member(NodeId.Local, IsSeed: true, Member.Up)]);

    /// <summary>The members that may be given work. One that is unreachable stays until the cluster gives it up.</summary>
    public IEnumerable<Member> Working => Members.Where(member => member.Status is Member.Up or Member.Unreachable);

    public bool Has(NodeId node) => Members.Any(member => member.Id == node);

    public MemberList WithLeaving(IReadOnlySet<NodeId> leaving) =>
        new([.. Members.Select(member => leaving.Contains(member.Id) ? member with { Status = Member.Leaving } : member)]);
}
