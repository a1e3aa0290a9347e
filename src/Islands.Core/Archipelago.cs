using Islands.Core.Contracts;
using Islands.Core.Evolution;
using Islands.Core.Objectives;
using Islands.Core.Planning;
using Islands.Core.Results;

namespace Islands.Core;

/// <summary>
/// A whole run on the calling thread, with no actors and no store. It gives the same result as the actors do, and is how a
/// study keeps thousands of small runs cheap.
/// </summary>
internal static class Archipelago
{
    public static Outcome Run(RunSpec spec, IEvaluator evaluator, CancellationToken cancellation = default) =>
        Run(spec, island => island.Evolve(evaluator, cancellation), cancellation);

    /// <param name="spec">The run.</param>
    /// <param name="evolve">Spends an island's quota. It returns false to end the run, which then counts as out of time.</param>
    /// <param name="cancellation">Abandons the run.</param>
    public static Outcome Run(RunSpec spec, Func<Island, bool> evolve, CancellationToken cancellation)
    {
        var islands = Enumerable.Range(0, spec.IslandCount).Select(index => new Island(spec, index)).ToArray();
        var inboxes = Array.ConvertAll(islands, island => spec.CreateInbox(island.Index));
        var planner = new Planner(spec);
        var grants = new Queue<Grant>(planner.Outstanding);
        while (grants.TryDequeue(out var grant))
        {
            var island = islands[grant.Island];
            island.Begin(grant, inboxes[grant.Island].Take(grant.Epoch));
            if (!evolve(island))
            {
                cancellation.ThrowIfCancellationRequested();
                return Outcome.Of(spec, planner, islands) with { StopReason = StopReason.Time };
            }

            var (report, batch) = island.End();
            foreach (var receiver in spec.Topology.ReceiversOf(island.Index))
            {
                inboxes[receiver].Add(batch);
            }

            foreach (var next in planner.Receive(report))
            {
                grants.Enqueue(next);
            }
        }

        return Outcome.Of(spec, planner, islands);
    }
}
