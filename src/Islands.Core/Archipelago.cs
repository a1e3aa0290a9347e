using System.Diagnostics.CodeAnalysis;
using Islands.Core.Contracts;
using Islands.Core.Evolution;
using Islands.Core.Migration;
using Islands.Core.Objectives;
using Islands.Core.Planning;
using Islands.Core.Results;

namespace Islands.Core;

/// <summary>
/// A whole run on the calling thread, with no actors and no store. It gives the same result as the actors do, and is how a
/// study keeps thousands of small runs cheap.
/// </summary>
internal sealed class Archipelago
{
    private readonly RunSpec _spec;
    private readonly Island[] _islands;
    private readonly Inbox[] _inboxes;
    private readonly bool[] _isInEpoch;
    private readonly Planner _planner;
    private readonly LinkedList<Grant> _grants;

    /// <param name="spec">The run.</param>
    /// <param name="isCheap">Whether the objective is a formula or the like, which cannot be slow or broken.</param>
    public Archipelago(RunSpec spec, bool isCheap = false)
    {
        _spec = spec;
        _islands = [.. Enumerable.Range(0, spec.IslandCount).Select(index => new Island(spec, index))];
        _inboxes = Array.ConvertAll(_islands, island => spec.CreateInbox(island.Index));
        _isInEpoch = new bool[spec.IslandCount];
        _planner = new Planner(spec) { IsPatient = isCheap };
        _grants = new LinkedList<Grant>(_planner.Outstanding);
    }

    /// <inheritdoc cref="Planner.IsPatient"/>
    public bool IsPatient
    {
        get => _planner.IsPatient;
        set => _planner.IsPatient = value;
    }

    public Outcome Outcome => Outcome.Of(_spec, _planner, _islands);

    public static Outcome Run(RunSpec spec, IEvaluator evaluator, CancellationToken cancellation = default) =>
        Run(spec, island => island.Evolve(evaluator, cancellation), isCheap: true, cancellation);

    /// <param name="spec">The run.</param>
    /// <param name="evolve">Spends an island's quota. It returns false to end the run, which then counts as out of time.</param>
    /// <param name="isCheap">As for the constructor.</param>
    /// <param name="cancellation">Abandons the run.</param>
    public static Outcome Run(RunSpec spec, Func<Island, bool> evolve, bool isCheap, CancellationToken cancellation)
    {
        var archipelago = new Archipelago(spec, isCheap);
        while (archipelago.TryBegin(out var island))
        {
            if (!evolve(island))
            {
                cancellation.ThrowIfCancellationRequested();
                return archipelago.Outcome with { StopReason = StopReason.Time };
            }

            archipelago.End(island);
        }

        return archipelago.Outcome;
    }

    /// <summary>
    /// Begins the oldest granted epoch whose island is ready for it. If there is none and no epoch is under way, the run is over.
    /// </summary>
    public bool TryBegin([NotNullWhen(true)] out Island? island)
    {
        for (var entry = _grants.First; entry is not null; entry = entry.Next)
        {
            var grant = entry.Value;
            island = _islands[grant.Island];
            if (!_isInEpoch[grant.Island] && grant.Epoch <= island.Epoch && _inboxes[grant.Island].IsReadyFor(grant.Epoch))
            {
                _grants.Remove(entry);
                _isInEpoch[grant.Island] = true;
                island.Begin(grant, _inboxes[grant.Island].Take(grant.Epoch));
                return true;
            }
        }

        island = null;
        return false;
    }

    /// <summary>Ends the epoch of an island that asks for no more points.</summary>
    public void End(Island island)
    {
        _isInEpoch[island.Index] = false;
        var (report, batch) = island.End();
        foreach (var receiver in _spec.Topology.ReceiversOf(island.Index))
        {
            _inboxes[receiver].Add(batch);
        }

        foreach (var next in _planner.Receive(report))
        {
            _grants.AddLast(next);
        }
    }
}
