using System.Diagnostics;
using Islands.Runtime.Execution.Actors;
using Islands.Runtime.Execution.Dispatch;
using Islands.Runtime.Execution.Hosting;
using Islands.Runtime.Execution.Messages;

namespace Islands.Runtime.Execution.Supervision;

/// <summary>The nodes that work on one run. It follows the member list, opening the run on each node that comes.</summary>
internal sealed class HostSet(MessageRouter router, OpenRun order, Action<string> warn, Action changed)
{
    /// <summary>A node whose disk has stalled never answers. The run starts without it, and takes it in if it does.</summary>
    private static readonly TimeSpan OpeningLimit = TimeSpan.FromSeconds(15);

    private static readonly TimeSpan AskAgainAfter = TimeSpan.FromSeconds(30);

    private readonly HashSet<NodeId> _asked = [];
    private readonly Dictionary<NodeId, long> _refusedAt = [];
    private readonly HashSet<NodeId> _named = [];
    private readonly List<Host> _hosts = [];
    private MemberList _members = new([]);
    private int _opening;
    private bool _hasHadHost;
    private bool _isClosed;

    /// <summary>The hosts that take new work, in the order of their addresses.</summary>
    public IReadOnlyList<Host> Hosts { get; private set; } = [];

    public bool HaveAllAnswered => _opening == 0;

    /// <summary>Why no node can do the work, if none can.</summary>
    public string? Obstacle { get; private set; }

    /// <summary>No node could ever open the run. One that has merely lost its hosts waits for their return.</summary>
    public bool IsHopeless => HaveAllAnswered && !_hasHadHost && Obstacle is not null;

    public int Free => Hosts.Sum(host => host.Free);

    public bool IsMember(NodeId node) => _members.Has(node);

    public bool IsHost(NodeId node) => Hosts.Any(host => host.Node == node);

    public void Follow(MemberList members)
    {
        _members = members;
        _hosts.RemoveAll(host => !members.Has(host.Node));
        _asked.RemoveWhere(node => !members.Has(node));
        foreach (var member in members.Working.Where(member => !_isClosed && _asked.Add(member.Id)))
        {
            _ = OpenAsync(member.Id);
        }

        Refresh();
    }

    /// <summary>Whatever kept a node from opening the run, such as a full disk, may have been mended.</summary>
    public void AskRefusersAgain()
    {
        foreach (var (node, _) in _refusedAt.Where(pair => Stopwatch.GetElapsedTime(pair.Value) > AskAgainAfter).ToArray())
        {
            _refusedAt.Remove(node);
            if (!_isClosed && _members.Has(node))
            {
                _ = OpenAsync(node);
            }
        }
    }

    /// <summary>Stops giving work to a host that no longer answers, as a node does once it has begun to shut down.</summary>
    public void Forget(Host host)
    {
        _hosts.Remove(host);
        Refresh();
    }

    public Task CloseAsync()
    {
        _isClosed = true;
        _hosts.Clear();
        Refresh();
        return Task.WhenAll(_asked.Select(node => router.Ask(new Contact(node, order.Host), new CloseRun())));
    }

    private void Refresh()
    {
        Hosts = [.. _hosts.Where(host => _members.Working.Any(member => member.Id == host.Node))
            .OrderBy(host => host.Node.Address, StringComparer.Ordinal)];
        changed();
    }

    private async Task OpenAsync(NodeId node)
    {
        _opening++;
        var opening = router.Ask(new Contact(node, Agent.Name), order);
        do
        {
            await Task.WhenAny(opening, Task.Delay(OpeningLimit));
        }
        while (!opening.IsCompleted && _hosts.Count == 0);

        var isLate = !opening.IsCompleted;
        if (isLate)
        {
            warn($"Node {node.Address} has not opened this run in {OpeningLimit.TotalSeconds} s. The run goes on without it.");
            _opening--;
            Refresh();
        }

        var answer = await opening;
        if (answer is RunOpened prepared && !_isClosed && _members.Has(node))
        {
            _hasHadHost = true;
            _hosts.Add(new Host(new Contact(node, order.Host), prepared.Workers));
        }
        else if (answer is Refusal { Kind: not RefusalKind.Unavailable } refusal)
        {
            Obstacle = node == NodeId.Local ? refusal.Reason : $"On node {node.Address}: {refusal.Reason}";
            _refusedAt[node] = Stopwatch.GetTimestamp();
            if (_members.Members.Count > 1 && _named.Add(node))
            {
                warn($"Node {node.Address} takes no part in this run: {refusal.Reason}");
            }
        }

        _opening -= isLate ? 0 : 1;
        Refresh();
    }
}
