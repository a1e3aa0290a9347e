using Islands.Core.Contracts;
using Islands.Core.Migration;
using Islands.Core.Planning;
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
                if (spec.Solver.Migration.Mode == MigrationMode.Free)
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

    private static Planner WithBudget(Planner planner, long? budget)
    {
        if (budget is { } raised && raised != planner.Budget)
        {
            planner.Raise(raised);
        }

        return planner;
    }
}
