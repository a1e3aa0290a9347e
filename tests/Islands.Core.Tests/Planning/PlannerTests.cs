using Islands.Core.Algorithms.Differential;
using Islands.Core.Contracts;
using Islands.Core.Ensembles;
using Islands.Core.Migration;
using Islands.Core.Objectives;
using Islands.Core.Planning;
using Islands.Core.Search;
using Islands.Core.Tests.Evolution;

namespace Islands.Core.Tests.Planning;

public sealed class PlannerTests
{
    private static readonly Trial Sphere = Trial.Sphere(3);
    private static readonly Solver Pair = Solver.Of(new DeOptions { Population = 20 }, new ShadeOptions { Population = 30 });

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(49)]
    [InlineData(1003)]
    [InlineData(20_011)]
    public void The_budget_is_met_exactly_in_both_modes_and_allocations(long budget)
    {
        var ensemble = DefaultEnsemble.For(Sphere.Problem.CreateSpace(), 1_000_000);
        foreach (var solver in new[] { Pair, ensemble, Migrating(Pair, every: 1), Free(Pair), Free(ensemble) })
        {
            List<double[]> points = [];

            var outcome = Sphere.Logging(points).Run(budget, solver);

            Assert.Equal((budget, budget, StopReason.Evaluations),
                ((long)points.Count, outcome.Evaluations, outcome.StopReason.Value));
        }
    }

    [Fact]
    public void The_smaller_budget_ends_the_run_and_is_named()
    {
        var scaled = Sphere.Run(new StopOptions { Evaluations = 500, EvaluationsPerVariable = 100 }, Pair);
        var byDefault = Sphere.Run(new StopOptions(), Pair);

        Assert.Equal((300, StopReason.EvaluationsPerVariable), (scaled.Evaluations, scaled.StopReason));
        Assert.Equal((30_000, StopReason.Evaluations), (byDefault.Evaluations, byDefault.StopReason));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(7)]
    public void Each_island_does_its_generations_after_its_first_population(long generations)
    {
        var outcome = Sphere.Run(new StopOptions { Generations = generations }, Pair);
        var ensemble = Sphere.Run(new StopOptions { Generations = 20 * generations });

        Assert.Equal(StopReason.Generations, outcome.StopReason);
        Assert.Equal([20 * (generations + 1), 30 * (generations + 1)], outcome.Islands.Select(island => island.Evaluations));
        Assert.All(ensemble.Islands, island => Assert.Equal(20 * generations, island.Generations));
    }

    [Fact]
    public void A_stalled_run_stops_soon_after_its_allowance()
    {
        var outcome = Trial.InCube(3, x => Math.Floor(x.Sum(Math.Abs))).Run(new StopOptions { Stall = 5000 }, Pair);

        Assert.Equal(StopReason.Stall, outcome.StopReason);
        Assert.InRange(outcome.Evaluations - outcome.Trace[^1].Evaluations, 5000, 6000);
    }

    [Fact]
    public void One_island_stops_at_the_first_point_that_meets_the_target()
    {
        List<double[]> points = [];

        var outcome = Sphere.Logging(points).Run(new StopOptions { Target = 1e-3 }, Solver.Of(new DeOptions()));

        Assert.Equal(StopReason.Target, outcome.StopReason);
        Assert.Equal(points.FindIndex(x => Sphere.Function(x)[0] <= 1e-3) + 1, outcome.EvaluationsToTarget);
        Assert.Equal(outcome.EvaluationsToTarget, outcome.Evaluations);
    }

    [Fact]
    public void Evaluations_to_the_target_are_ordered_by_share_of_the_quota_and_then_by_island()
    {
        var spec = Sphere.Spec(new StopOptions { Target = 0 }, Solver.Of(new DeOptions(), new DeOptions(), new DeOptions()));
        var log = new RunLog(spec);

        // The second island is a fifth through its quota, and so before the first, which needs three tenths.
        log.Record([Met(0, quota: 10, at: 3), Met(1, quota: 100, at: 20), new EpochReport(2, 0, 50, 50, Tally.Empty, 0)]);

        Assert.Equal(2 + 20 + 9, log.EvaluationsToTarget);
        Assert.Equal(1, log.BestIsland);

        static EpochReport Met(int island, long quota, long at) =>
            new(island, 0, quota, at, Tally.Empty, 0) { TargetValue = 0, Improvements = [new Improvement(at, new Score(0, 0))] };
    }

    [Fact]
    public void The_error_is_measured_from_the_optimum_also_when_maximising()
    {
        var hill = Trial.InCube(3, x => 7 - Sphere.Function(x)[0]).With(p => p with { Sense = Sense.Maximize, Optimum = 7 });

        var byError = hill.Run(new StopOptions { Error = 1e-4 }, Pair);
        var byTarget = hill.Run(new StopOptions { Target = 6.9 }, Pair);

        Assert.Equal((StopReason.Error, StopReason.Target), (byError.StopReason, byTarget.StopReason));
        Assert.InRange(byError.Best.Value, 7 - 1e-4, 7);
        Assert.InRange(byTarget.Best.Value, 6.9, 7);
        Assert.True(byTarget.EvaluationsToTarget < byError.EvaluationsToTarget);
    }

    [Fact]
    public void An_infeasible_point_never_meets_the_target()
    {
        var trial = new Trial(Sphere.Problem with { Constraints = 1 }, x => [Sphere.Function(x)[0], 3 - x[0]]);

        var outcome = trial.Run(new StopOptions { Target = 2, Evaluations = 5000 }, Pair);

        Assert.Equal((StopReason.Evaluations, null, true),
            (outcome.StopReason, outcome.EvaluationsToTarget, outcome.Best.Feasible));
    }

    [Theory]
    [InlineData(null)]
    [InlineData(1_000_000L)]
    public void A_run_whose_evaluations_all_fail_ends_early_with_a_sample(long? every)
    {
        foreach (var solver in new[] { Pair, Free(Pair), DefaultEnsemble.For(Sphere.Problem.CreateSpace(), 10_000_000) })
        {
            var stop = new StopOptions { Evaluations = 10_000_000, Failures = StopOptions.FailuresTolerated };
            var outcome = Trial.InCube(3, _ => double.NaN).Run(stop, Migrating(solver, every));

            Assert.Equal((null, null, 3), (outcome.StopReason, outcome.Best, outcome.Failure.X.Length));
            Assert.InRange(outcome.FailedEvaluations, StopOptions.FailuresTolerated, 2000);
        }
    }

    [Fact]
    public void A_raised_budget_continues_the_run_to_the_new_total()
    {
        var run = new SteppedRun(Trial.Rosenbrock(6).Spec(new StopOptions { Evaluations = 177 }), Trial.Rosenbrock(6));
        var first = run.Finish();

        var resumed = run.Restored();
        resumed.Planner.Raise(5001);
        var second = resumed.Finish();

        Assert.Equal((177, 5001, StopReason.Evaluations), (first.Evaluations, second.Evaluations, second.StopReason));
        Assert.True(second.Best.Value < first.Best.Value);
    }

    [Fact]
    public void A_free_run_restored_from_its_islands_still_ends_on_its_budget()
    {
        var run = new SteppedRun(Sphere.Spec(new StopOptions { Evaluations = 3001 }, Free(Pair)), Sphere);
        run.Step();
        var earlier = run.Restored();
        run.Step();
        var resumed = run.Restored();
        resumed.Islands[1] = earlier.Islands[1];

        resumed.Planner.Rebase(resumed.Islands);

        Assert.Equal(3001, resumed.Finish().Evaluations);
    }

    [Fact]
    public void Epochs_start_at_a_generation_and_grow_with_the_evaluations_spent()
    {
        var pace = new EpochSchedule(Sphere.Spec(new StopOptions { Evaluations = 1_000_000_000 }, Pair));

        Assert.Equal([50, 4000, 1_000_000], new[] { 0, 100_000, 900_000_000 }.Select(spent => pace.EpochSize(spent)));
    }

    private static Solver Migrating(Solver solver, long? every) =>
        solver with { Migration = solver.Migration with { Every = every } };

    private static Solver Free(Solver solver) => solver with { Migration = solver.Migration with { Mode = MigrationMode.Free } };
}
