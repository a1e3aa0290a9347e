using Islands.Core.Algorithms;
using Islands.Core.Algorithms.Differential;
using Islands.Core.Contracts;
using Islands.Core.Evolution;
using Islands.Core.Migration;
using Islands.Core.Objectives;
using Islands.Core.Search;
using Islands.Core.Tests.Algorithms;
using Islands.Core.Tests.Planning;

namespace Islands.Core.Tests.Evolution;

public sealed class IslandTests
{
    public static TheoryData<string> SingleObjectiveAlgorithms =>
    [
        .. AlgorithmCatalog.All
            .Where(entry =>
                !entry.Defaults.FindsOptima && entry.Defaults.Unsuitability(Trial.Sphere(2).Problem.CreateSpace()) is null)
            .Select(entry => entry.Name),
    ];

    [Theory]
    [MemberData(nameof(SingleObjectiveAlgorithms))]
    public void Quotas_never_bend_an_algorithm(string name)
    {
        List<double[]> Points(long every)
        {
            List<double[]> points = [];
            var solver = Solver.Of(Variants.ByName[name]) with { Migration = new MigrationOptions { Every = every } };
            Trial.Rosenbrock(3).Logging(points).Run(new StopOptions { Generations = 10 }, solver);
            return points;
        }

        Assert.Equal(Points(every: 100_000), Points(every: 7));
    }

    [Theory]
    [MemberData(nameof(SingleObjectiveAlgorithms))]
    public void Every_algorithm_restarts_when_asked_to_and_only_then(string name)
    {
        var terraces = Trial.InCube(2, x => Math.Floor(Trial.Sphere(2).Function(x)[0]));
        long Restarts(bool restart) =>
            terraces.Run(name == "rbf" ? 400 : 40_000, Solver.Of(Variants.ByName[name] with { Restart = restart }))
                .Islands[0].Restarts;

        Assert.Equal(0, Restarts(false));
        Assert.True(Restarts(true) > 0);
    }

    [Fact]
    public void A_restarted_island_refuses_the_old_basin_and_is_left_alone_at_first()
    {
        var options = new DeOptions { Restart = true };
        var rig = new Rig(options, Landscape.Of(2, x => 1 + Landscape.Bowl(x)));
        var rule = new RestartRule(options, rig.Space);
        var age = 0;
        for (; !rule.IsDue(rig.RunTo(0).Algorithm); age++)
        {
            Assert.True(rule.Allows(new Score(1, 0)));
        }

        rule.Restart(0.5);
        var fresh = new Rig(options, Landscape.Of(2, x => 5 + Landscape.Bowl(x))).RunTo(0).Algorithm;

        Assert.False(rule.Allows(new Score(0, 0)));
        Assert.DoesNotContain(true, Enumerable.Range(0, age).Select(_ => rule.IsDue(fresh)));
        Assert.True(rule.Allows(new Score(0, 0)));
        Assert.False(rule.Allows(new Score(1, 0)));
    }

    [Theory]
    [InlineData(0.2, 0.6, 0.5)]
    [InlineData(3, 4.5, 0.5)]
    public void Schedules_begin_anew_at_a_restart_also_beyond_the_assumed_budget(double restartedAt, double now, double expected)
    {
        var rule = new RestartRule(new DeOptions(), Trial.Sphere(2).Problem.CreateSpace());

        rule.Restart(restartedAt);

        Assert.Equal(expected, rule.Rescale(now), 12);
    }

    [Fact]
    public void Start_points_are_evaluated_first_and_exactly_as_written()
    {
        Variable[] variables = [new("rate", 1e-6, 1, IsLogScaled: true), new("x", -5, 5)];
        double[][] start = [[0.003, 0.1], [1e-6, -5], [0.7, 5]];
        List<double[]> points = [];
        var trial = Trial.Of(variables, x => Math.Abs(x[0] - 0.003) + Math.Abs(x[1] - 0.1)).With(p => p with { Start = start });

        var outcome = trial.Logging(points).Run(100);

        Assert.Equal(start, points.Take(3));
        Assert.Equal(start[0], outcome.Best.X);
        Assert.Equal(2, trial.Run(2).Evaluations);
    }

    [Fact]
    public void The_objective_sees_pinned_integer_and_log_scaled_variables_in_the_users_terms()
    {
        Variable[] variables =
            [new("gap", 0.3, 0.3), new("coils", 2, 15, IsInteger: true), new("rate", 1e-9, 1, IsLogScaled: true)];
        List<double[]> points = [];

        var best = Trial.Of(variables, x => Math.Abs(x[1] - 20) + Math.Pow(Math.Log10(x[2]) + 7, 2))
            .Logging(points).Run(6000).Best;

        Assert.All(points, x => Assert.True(x is [0.3, >= 2 and <= 15, >= 1e-9 and <= 1] && double.IsInteger(x[1])));
        Assert.Equal(15, best.X[1]);
        Assert.Equal(1, best.X[2] / 1e-7, 5);
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.NegativeInfinity)]
    public void A_failed_evaluation_is_counted_and_never_the_best(double failure)
    {
        List<double[]> points = [];

        var outcome = Trial.InCube(3, x => x[0] > 1 ? failure : Trial.Sphere(3).Function(x)[0]).Logging(points).Run(10_000);

        Assert.Equal(points.Count(x => x[0] > 1), outcome.FailedEvaluations);
        Assert.InRange(outcome.Best.Value, 0.09, 0.0901);
        Assert.True(outcome.Failure.X[0] > 1);
    }

    [Theory]
    [InlineData("rugged")]
    [InlineData("valley")]
    [InlineData("constrained")]
    public void Saving_and_restoring_after_every_epoch_changes_nothing(string kind)
    {
        var trial = kind switch
        {
            "rugged" => Trial.Rastrigin(3).With(problem => problem with { Start = [[1, 2, 3], [0, 0, 0]] }),
            "valley" => Trial.InCube(3, x => Math.Abs((x[0] * x[1]) - 1) + (1e-3 * Trial.Rosenbrock(3).Function(x)[0])),
            _ => Designs.Vessel,
        };
        var spec = trial.Spec(new StopOptions { Evaluations = 40_000 });
        var run = new SteppedRun(spec, trial);
        while (!run.Planner.IsFinished)
        {
            run.Step();
            run = run.Restored();
        }

        var (quiet, disturbed) = (Archipelago.Run(spec, trial, TestContext.Current.CancellationToken), run.Finish());

        Assert.True(quiet.Islands.Count(island => island.Restarts > 0) > 1);
        Assert.Equal(quiet.Digest, disturbed.Digest);
        Assert.Equal(quiet.Trace, disturbed.Trace);
        Assert.Equal(quiet.Routes, disturbed.Routes);
    }
}
