using Islands.Runtime.Actors;
using Islands.Runtime.Hosting;
using Islands.Runtime.Messages;

namespace Islands.Runtime.Supervision;

/// <summary>A node that has opened the run, and how many of its workers are free.</summary>
internal sealed class Host(Contact contact, int workers)
{
    public Contact Contact => contact;

    public NodeId Node => contact.Node;

    public int Workers { get; } = workers;

    public int Free { get; set; } = workers;
}

/// <summary>The nodes that work on one run. It follows the roster, opening the run on each node that comes.</summary>
internal sealed class Workforce(Post post, Prepare order, Action<string> warn)
{
    private readonly HashSet<NodeId> _asked = [];
    private readonly List<Host> _hosts = [];
    private Roster _roster = new([]);
    private int _opening;
    private bool _hasHadHost;
    private bool _isDismissed;

    /// <summary>The hosts that take new work, in the order of their addresses.</summary>
    public IReadOnlyList<Host> Hosts { get; private set; } = [];

    public bool IsSettled => _opening == 0;

    /// <summary>Why no node can do the work, if none can.</summary>
    public string? Obstacle { get; private set; }

    /// <summary>No node could ever open the run. One that has merely lost its hosts waits for their return.</summary>
    public bool IsHopeless => IsSettled && !_hasHadHost && Obstacle is not null;

    public int Free => Hosts.Sum(host => host.Free);

    public bool IsMember(NodeId node) => _roster.Has(node);

    public Host? Freest() => Hosts.MaxBy(host => host.Free) is { Free: > 0 } host ? host : null;

    public void Follow(Roster roster)
    {
        _roster = roster;
        _hosts.RemoveAll(host => !roster.Has(host.Node));
        _asked.RemoveWhere(node => !roster.Has(node));
        foreach (var member in roster.Working.Where(member => !_isDismissed && _asked.Add(member.Id)))
        {
            _ = OpenAsync(member.Id);
        }

        Refresh();
    }

    /// <summary>Stops giving work to a host that no longer answers, as a node does once it has begun to shut down.</summary>
    public void Forget(Host host)
    {
        _hosts.Remove(host);
        Refresh();
    }

    public Task DismissAsync()
    {
        _isDismissed = true;
        _hosts.Clear();
        Refresh();
        return Task.WhenAll(_asked.Select(node => post.Ask(new Contact(node, order.Host), new Dismiss())));
    }

    private void Refresh() =>
        Hosts = [.. _hosts.Where(host => _roster.Working.Any(member => member.Id == host.Node))
            .OrderBy(host => host.Node.Address, StringComparer.Ordinal)];

    private async Task OpenAsync(NodeId node)
    {
        _opening++;
        var answer = await post.Ask(new Contact(node, Agent.Name), order);
        if (answer is Prepared prepared && !_isDismissed)
        {
            _hasHadHost = true;
            _hosts.Add(new Host(new Contact(node, order.Host), prepared.Workers));
        }
        else if (answer is Refusal { Kind: not RefusalKind.Unavailable } refusal)
        {
            Obstacle = node == NodeId.Local ? refusal.Reason : $"On node {node.Address}: {refusal.Reason}";
            if (_roster.Members.Count > 1)
            {
                warn($"Node {node.Address} takes no part in this run: {refusal.Reason}");
            }
        }

        _opening--;
        Refresh();
    }
}
