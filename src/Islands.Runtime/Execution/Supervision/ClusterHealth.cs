using System.Diagnostics;
using Islands.Runtime.Execution.Actors;
using Islands.Runtime.Execution.Hosting;
using Islands.Runtime.Execution.Messages;

namespace Islands.Runtime.Execution.Supervision;

/// <summary>
/// Watches a coordinator's lease and the cluster's disks, puts their faults into words, and resigns if that helps.
/// </summary>
internal sealed class ClusterHealth(NodeServices node, ClusterRules rules, Replication replication, CoordinatorLease lease)
{
    private const string Blocked = "Too few nodes can store results, so all runs wait until more can.";
    private static readonly TimeSpan NewsLasts = TimeSpan.FromSeconds(45);

    private readonly Dictionary<string, (string Reason, long Heard)> _outside = [];
    private Dictionary<NodeId, string> _faults = [];
    private long? _ownFaultSince;
    private bool _isBlocked;

    /// <summary>What keeps results from being stored as they should be.</summary>
    public string[] DiskWarnings => [.. _faults.Values, .. _isBlocked ? [Blocked] : Array.Empty<string>()];

    /// <summary>All that is wrong at present.</summary>
    public string[] Warnings =>
    [
        .. DiskWarnings,
        .. _outside.Where(pair => Stopwatch.GetElapsedTime(pair.Value.Heard) < NewsLasts)
            .Where(pair => !node.Members.Working.Any(member => member.Id.Address == pair.Key))
            .Select(pair => $"Node {pair.Key} stays out of the cluster: {pair.Value.Reason}."),
    ];

    /// <summary>Why nothing can be stored, if that is so.</summary>
    public string? Obstacle => _isBlocked ? string.Join(' ', DiskWarnings) : null;

    public void Hear(StaysOut news) => _outside[news.Address] = (news.Reason, Stopwatch.GetTimestamp());

    /// <summary>Returns what has changed since the last look.</summary>
    public List<string> Look()
    {
        // A node that is being lost stores nothing either, but its disk is not the cause.
        bool IsUp(NodeId id) => node.Members.Members.Any(member => member.Id == id && member.Status == Member.Up);
        var faults = replication.Faults.Where(fault => IsUp(fault.Node) && fault.Reason != Request.Unanswered.Reason)
            .ToDictionary(fault => fault.Node, fault => $"Node {fault.Node.Address} cannot store results: {fault.Reason}");
        var isBlocked = faults.Count > 0 && replication.IsBlocked;
        List<string> news =
        [
            .. faults.Values.Except(_faults.Values),
            .. _faults.Keys.Except(faults.Keys).Where(IsUp).Select(id => $"Node {id.Address} stores results again."),
        ];
        if (isBlocked && !_isBlocked)
        {
            news.Add(Blocked);
        }

        (_faults, _isBlocked) = (faults, isBlocked);
        ResignIfThatHelps();
        return news;
    }

    private void ResignIfThatHelps()
    {
        var fault = _faults.GetValueOrDefault(node.Router.Self);
        _ownFaultSince = fault is null ? null : _ownFaultSince ?? Stopwatch.GetTimestamp();
        var hasLasted = _ownFaultSince is { } since && Stopwatch.GetElapsedTime(since) > rules.DiskTimeout;
        var reason = lease.IsLost ? "Too few of the seeds that backed it are left."
            : hasLasted && replication.HasSuccessor ? fault
            : null;
        if (reason is not null)
        {
            lease.Release();
            rules.Resign(reason);
        }
    }
}
