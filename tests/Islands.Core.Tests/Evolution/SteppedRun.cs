using Islands.Core.Contracts;
using Islands.Core.Evolution;
using Islands.Core.Migration;
using Islands.Core.Objectives;
using Islands.Core.Planning;
using Islands.Core.Results;
using Islands.Core.State;

namespace Islands.Core.Tests.Evolution;

/// <summary>A run that is driven an epoch at a time, as the actors drive it, and can be saved between epochs.</summary>
internal sealed class SteppedRun(RunSpec spec, IEvaluator evaluator)
{
    private readonly Inbox[] _inboxes = [.. Enumerable.Range(0, spec.IslandCount).Select(spec.CreateInbox)];

    public Planner Planner { get; } = new(spec);

    public Island[] Islands { get; } = [.. Enumerable.Range(0, spec.IslandCount).Select(index => new Island(spec, index))];

    /// <summary>Runs each island's next grant, the last island first, since the order must not matter.</summary>
    public void Step()
    {
        foreach (var grant in Planner.Outstanding.DistinctBy(grant => grant.Island).Reverse().ToArray())
        {
            var island = Islands[grant.Island];
            island.Begin(grant, _inboxes[grant.Island].Take(grant.Epoch));
            island.Evolve(evaluator, CancellationToken.None);
            var (report, batch) = island.End();
            Deliver(batch);
            Planner.Receive(report);
        }
    }

    public Outcome Finish()
    {
        while (!Planner.IsFinished)
        {
            Assert.NotEmpty(Planner.Outstanding);
            Step();
        }

        return Outcome.Of(spec, Planner, Islands);
    }

    /// <summary>New islands and a new planner, made from the saved state of these.</summary>
    public SteppedRun Restored() => RestoredAs(spec);

    public SteppedRun RestoredAs(RunSpec later)
    {
        var copy = new SteppedRun(later, evaluator);
        StateCodec.Restore(StateCodec.Save(Planner.Persist), copy.Planner.Persist);
        foreach (var (island, restored) in Islands.Zip(copy.Islands))
        {
            StateCodec.Restore(StateCodec.Save(island.Persist), restored.Persist);
            foreach (var batch in restored.Migration.Sent)
            {
                copy.Deliver(batch);
            }
        }

        return copy;
    }

    private void Deliver(MigrantBatch batch) =>
        Array.ForEach(spec.Topology.ReceiversOf(batch.From), to => _inboxes[to].Add(batch));
}
