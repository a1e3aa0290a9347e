using Islands.Runtime.Execution.Messages;

namespace Islands.Runtime.Execution.Dispatch;

/// <summary>A node that has opened the run, and how many of its workers are free.</summary>
internal sealed class Host(Contact contact, int workers)
{
    public Contact Contact => contact;

    public NodeId Node => contact.Node;

    public int Workers { get; } = workers;

    public int Free { get; set; } = workers;

    public HostHealth Health { get; } = new();

    /// <summary>The host with the most free workers, if any has one.</summary>
    public static Host? Freest(IEnumerable<Host> hosts) => hosts.MaxBy(host => host.Free) is { Free: > 0 } host ? host : null;
}
