using Islands.Core.Contracts;
using Islands.Core.Planning;
using Islands.Core.State;
using Islands.Runtime.Execution.Actors;
using Islands.Runtime.Execution.Dispatch;
using Islands.Runtime.Execution.Hosting;
using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Storage;

namespace Islands.Runtime.Execution.Supervision;

/// <summary>One term of a run: its islands on fixed nodes, the planner that answers their reports, and their snapshots.</summary>
internal sealed class Placement(MessageRouter router, string name, RunSpec spec, Planner planner, NodeId[] places)
{
    private readonly Contact[] _islands = [.. places.Select((_, island) => IslandActor.ContactOf(name, places, island))];
    private readonly Dictionary<int, Saved> _saved = [];
    private byte[]? _savedPlanner;
    private int? _savingAt;

    public string Name => name;

    public Planner Planner => planner;

    public IReadOnlyList<NodeId> Places => places;

    public IReadOnlyList<NodeId> Nodes { get; } = [.. places.Distinct()];

    public bool IsSaving => _savingAt is not null;

    public bool HasSnapshot => _savedPlanner is not null && _saved.Count == places.Length;

    private bool IsFree => spec.IsFree;

    /// <summary>
    /// Deals the islands to the hosts in proportion to their workers, so that islands of one kind are spread too.
    /// </summary>
    public static NodeId[] Assign(int islands, IReadOnlyList<Host> hosts)
    {
        var loads = new PriorityQueue<(Host Host, int Islands), (double Load, int Order)>(
            hosts.Select((host, order) => ((host, 0), (0.5 / host.Workers, order))));
        var places = new NodeId[islands];
        for (var i = 0; i < islands && loads.TryDequeue(out var least, out var priority); i++)
        {
            places[i] = least.Host.Node;
            loads.Enqueue((least.Host, least.Islands + 1), ((least.Islands + 1.5) / least.Host.Workers, priority.Order));
        }

        return places;
    }

    /// <summary>Puts the islands on their nodes, and clears every other host of its earlier ones.</summary>
    /// <exception cref="UnavailableException">One of the islands' nodes was lost meanwhile.</exception>
    public async Task StartAsync(IReadOnlyList<Host> hosts, Snapshot? snapshot)
    {
        var answers = new List<Task<IMessage>>();
        foreach (var host in hosts)
        {
            var checkpoints = places.Select((node, island) => node == host.Node ? snapshot?.Islands[island] : null).ToArray();
            var answer = router.Ask(host.Contact, new StartIslands(name, places, checkpoints));
            if (Nodes.Contains(host.Node))
            {
                answers.Add(answer);
            }
        }

        Array.ForEach(await Task.WhenAll(answers), answer => Refusal.Unwrap<Done>(answer));
        Grant(planner.Outstanding);
    }

    public void Send(int island, IMessage message) => router.Send(_islands[island], message);

    public void Receive(Reported reported)
    {
        var grants = planner.Receive(reported.Report);
        SavePlannerIfDue();
        Grant(grants);
    }

    public void Receive(Saved saved)
    {
        _saved[saved.Island] = saved;
        SavePlannerIfDue();
    }

    /// <summary>Asks for a snapshot at the first epoch that no island can have begun. Nobody pauses for it.</summary>
    public void RequestSnapshot()
    {
        _savingAt = IsFree ? 0 : planner.NextEpoch;
        Array.ForEach(_islands, island => router.Send(island, new SaveAt(_savingAt.Value)));
        SavePlannerIfDue();
    }

    /// <summary>The finished snapshot, and the epoch from which a replay may need the journal.</summary>
    public (Snapshot Snapshot, int Epoch) TakeSnapshot()
    {
        var snapshot = new Snapshot(_savedPlanner!, [.. _saved.OrderBy(pair => pair.Key).Select(pair => pair.Value.Checkpoint)]);
        var epoch = _saved.Values.Min(saved => saved.Epoch);
        (_savingAt, _savedPlanner) = (null, null);
        _saved.Clear();
        return (snapshot, epoch);
    }

    /// <summary>Stops every island where it is. Null if one of them could not be reached.</summary>
    public async Task<Snapshot?> HaltAsync(Func<int, Halt> orderFor)
    {
        var answers = await Task.WhenAll(_islands.Select((island, index) => router.Ask(island, orderFor(index))));
        return Array.TrueForAll(answers, answer => answer is Saved)
            ? new Snapshot(StateCodec.Save(planner.Persist), [.. answers.Cast<Saved>().Select(saved => saved.Checkpoint)])
            : null;
    }

    private void Grant(IReadOnlyList<Grant> grants)
    {
        foreach (var grant in grants)
        {
            Send(grant.Island, new Granted(grant));
        }
    }

    // Free islands have no common epoch, so the planner is saved last and counts again from them when it is restored.
    private void SavePlannerIfDue()
    {
        if (IsSaving && _savedPlanner is null && (IsFree ? _saved.Count == places.Length : planner.Epoch == _savingAt))
        {
            _savedPlanner = StateCodec.Save(planner.Persist);
        }
    }
}
