using Islands.Core.Contracts;
using Islands.Core.Evolution;
using Islands.Core.Planning;
using Islands.Core.State;
using Islands.Runtime.Execution.Dispatch;
using Islands.Runtime.Storage;

namespace Islands.Runtime.Execution.Supervision;

/// <summary>Where a run goes on from: its newest whole snapshot, or with none its beginning.</summary>
internal sealed record RestartPoint(Planner Planner, Snapshot? Snapshot, int Epoch, int Damaged)
{
    public static RestartPoint Load(StoredRun run, RunSpec spec, long? budget)
    {
        var damaged = 0;
        foreach (var record in run.Store.Newest(run.Id, RecordKind.Snapshot))
        {
            if (record.IsIntact)
            {
                var snapshot = Snapshot.Read(record.Body);
                var planner = WithBudget(snapshot.RestorePlanner(spec), budget);
                if (spec.IsFree)
                {
                    planner.Rebase(snapshot.RestoreIslands(spec));
                }

                return new RestartPoint(planner, snapshot, (int)record.Position, damaged);
            }

            // Left in place, it would count as one of the two that are kept.
            run.Store.Remove(run.Id, record);
            damaged++;
        }

        return new RestartPoint(WithBudget(new Planner(spec), budget), null, 0, damaged);
    }

    /// <summary>
    /// A run with <c>parallel: auto</c> will not ask again for the points that it asked for after its snapshot. So the islands
    /// take them over as open points, and are then told their values from the journal.
    /// </summary>
    public RestartPoint Adopting(RunSpec spec, IEnumerable<(EvaluationKey Key, double[] X)> paid)
    {
        var islands =
            Snapshot?.RestoreIslands(spec) ?? [.. Enumerable.Range(0, spec.IslandCount).Select(i => new Island(spec, i))];
        foreach (var (key, x) in paid.OrderBy(point => point.Key.Number))
        {
            islands[key.Island].Adopt(key.Number, x);
        }

        Planner.Rebase(islands);
        return this with { Snapshot = new Snapshot([], [.. islands.Select(island => StateCodec.Save(island.Persist))]) };
    }

    private static Planner WithBudget(Planner planner, long? budget)
    {
        if (budget is { } raised && raised != planner.Budget)
        {
            planner.Raise(raised);
        }

        return planner;
    }
}
