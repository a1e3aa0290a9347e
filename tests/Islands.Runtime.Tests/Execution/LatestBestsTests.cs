using Islands.Core.Contracts;
using Islands.Core.Planning;
using Islands.Core.Results;
using Islands.Runtime.Execution.Dispatch;
using Islands.Runtime.Storage;
using Islands.Runtime.Tests.Jobs;

namespace Islands.Runtime.Tests.Execution;

public sealed class LatestBestsTests : JobFiles
{
    [Fact]
    public void The_best_follows_each_evaluation_and_prefers_a_feasible_one()
    {
        var spec = Read("problem: { dimension: 1, bounds: [0, 9], constraints: 1, command: [sh] }\nislands: [de, pso]").Spec;
        var planner = new Planner(spec);
        var journal = new Journal();
        journal.Add(new RecordedEvaluation(0, 0, 1, new Evaluation([1], [-7, 2])), 0);
        var bests = new LatestBests(spec, journal);

        var infeasible = bests.AddTo(Outcome.Of(spec, planner, null), planner.Log);
        bests.Add(1, new Evaluation([2], [5, -1]));
        bests.Add(1, new Evaluation([3], [double.NaN, double.NaN], "crashed"));
        var feasible = bests.AddTo(Outcome.Of(spec, planner, null), planner.Log);

        Assert.Equal((-7, false, 2), (infeasible.Best.Value, infeasible.Best.Feasible, infeasible.Best.Violations[0]));
        Assert.Equal(
            (5, true, 2, "pso-1"), (feasible.Best.Value, feasible.Best.Feasible, feasible.Best.X[0], feasible.Best.Island));
        Assert.Equal([(-7, 2), (5, 0)], feasible.Islands.Select(island => (island.Best.Value, island.Violation)));
    }
}
