using System.Globalization;
using Islands.Core.Algorithms.Sqp;
using Islands.Core.Contracts;
using Islands.Core.Numerics;
using Islands.Core.Objectives;
using Islands.Core.Tests.Evolution;
using Islands.Core.Tests.Planning;

namespace Islands.Core.Tests.Algorithms;

public sealed class SqpTests
{
    private static readonly Solver Once = Solver.Of(new SqpOptions());
    private static readonly Solver Restarting = Solver.Of(new SqpOptions { Restart = true });

    /// <summary>Rosenbrock's function as residuals.</summary>
    private static readonly Trial Valley = NistFit.OfResiduals(
        Enumerable.Repeat(new Variable("x", -5, 5), 4), 6,
        x => [.. Enumerable.Range(0, 3).SelectMany(i => new[] { 100 * (x[i + 1] - (x[i] * x[i])), 1 - x[i] })]);

    [Theory]
    [InlineData(1e-12)]
    [InlineData(1e12)]
    public void The_units_of_a_constraint_do_not_matter(double factor)
    {
        var scaled = Changing(Designs.HeatExchangers, (output, k) => k % 2 == 1 ? factor * output : output);

        Assert.InRange(MedianCost(scaled, 1e-8), 1, 250);
    }

    [Fact]
    public void Outputs_printed_to_six_digits_are_solved_to_four()
    {
        Assert.InRange(MedianCost(Changing(Designs.Spring, (output, _) => Printed(output)), 1e-4), 1, 300);
        Assert.InRange(MedianCost(Changing(Designs.HeatExchangers, (output, _) => Printed(output)), 1e-4), 1, 400);
    }

    [Fact]
    public void Rounding_that_a_later_formula_hides_is_overcome()
    {
        var hidden = Changing(
            Designs.Spring, (output, k) => k == 0 ? Printed(output * 7) / 7 : (Printed((output + 1) * 7) / 7) - 1);

        Assert.InRange(MedianCost(hidden, 1e-4), 1, 900);
    }

    [Fact]
    public void One_failed_point_in_five_costs_little()
    {
        var random = new RandomStream(1);
        var failing = Changing(Designs.HeatExchangers, (output, k) => k == 0 && random.Next(5) == 0 ? double.NaN : output);

        Assert.InRange(MedianCost(failing, 1e-6), 1, 400);
    }

    [Fact]
    public void An_optimum_on_a_curved_constraint_is_found_though_nothing_beyond_it_is_simulated()
    {
        var problem = Trial.Sphere(5).Problem with { Constraints = 2, Preconditions = [0], Optimum = -Math.Sqrt(5) };
        var ball = new Trial(problem, x => x.Sum(v => v * v) - 1 is > 0 and var miss
            ? [double.NaN, miss, double.NaN]
            : [x.Sum(), x.Sum(v => v * v) - 1, x[0] - 3]);

        Assert.InRange(MedianCost(ball, 1e-5), 1, 400);
    }

    /// <summary>
    /// One of the twelve equalities follows from the others. Each source's nearest sink takes all that it has, at a cost of 1.
    /// </summary>
    [Theory]
    [InlineData(1)]
    [InlineData(1e6)]
    public void A_transport_problem_is_solved_by_every_first_start(double unit)
    {
        var places = Enumerable.Range(0, 6).ToArray();
        var problem = new Problem("transport", [.. Enumerable.Repeat(new Variable("flow", 0, 10), 36)]) { Equalities = 12 };
        var transport = new Trial(problem, x =>
        [
            x.Select((flow, k) => flow * (1 + Math.Abs((k / 6) - (k % 6)))).Sum(),
            .. places.Select(i => unit * (places.Sum(j => x[(6 * i) + j]) - (1 + i))),
            .. places.Select(j => places.Sum(i => x[(6 * i) + j]) - (1 + j)),
        ]);

        Assert.All(Enumerable.Range(1, 10).Select(seed => transport.Run(500, Once, seed).Best), best =>
        {
            Assert.True(best.Feasible);
            Assert.Equal(21, best.Value, 1e-3);
        });
    }

    [Fact]
    public void Integers_stay_as_they_are_while_the_rest_is_polished()
    {
        List<double[]> points = [];
        var vessel = Designs.Vessel.With(problem => problem with { Start = [[13, 7, 35, 150]] }).Logging(points);

        var outcome = vessel.Run(new StopOptions { Evaluations = 100, Error = 1e-3 }, Once);

        Assert.Equal(StopReason.Error, outcome.StopReason);
        Assert.All(points.Skip(4), x => Assert.Equal([13, 7], x[..2]));
    }

    [Fact]
    public void A_start_point_gives_the_scale_where_the_bounds_are_far_too_wide()
    {
        var problem = new Problem("wide", [.. Enumerable.Repeat(new Variable("x", -1e20, 1e20), 3)])
        {
            Constraints = 1,
            Start = [[1, 2, 3]],
        };

        var best = new Trial(problem, x => [x.Sum(v => v * v), 8 - (x[0] * x[1] * x[2])]).Run(200, Once).Best;

        Assert.True(best.Feasible);
        Assert.Equal(12, best.Value, 1e-6);
    }

    [Fact]
    public void Residuals_save_most_of_the_evaluations()
    {
        var plain = new Trial(Valley.Problem with { Residuals = 0 }, x => Valley.Function(x)[..1]);
        var stop = new StopOptions { Target = 1e-8 };

        Assert.InRange(MedianCost(Valley, stop), 1, MedianCost(plain, stop) / 2);
    }

    [Fact]
    public void Inexact_residuals_lead_to_the_least_value_and_not_to_the_least_squares()
    {
        // The outlier draws the least squares to 20.4.
        double[] data = [-1, 0, 1, 2, 100];
        var robust = new Trial(
            new Problem("robust", [new("level", -50, 50)]) { Residuals = data.Length },
            x => [data.Sum(y => 2 * Math.Sqrt(1 + ((y - x[0]) * (y - x[0])))), .. data.Select(y => y - x[0])]);

        var level = robust.Run(150, Once).Best.X[0];

        Assert.Equal(0, data.Sum(y => (y - level) / Math.Sqrt(1 + ((y - level) * (y - level)))), 1e-4);
    }

    [Fact]
    public void A_fit_keeps_to_its_constraints()
    {
        var problem = new Problem("fit", [new("a", -5, 5), new("b", -5, 5)])
        {
            Equalities = 1,
            Residuals = 2,
            AreResidualsExact = true,
            Tolerance = 1e-9,
        };
        var circle = new Trial(problem, x =>
            [((x[0] - 3) * (x[0] - 3)) + ((x[1] - 4) * (x[1] - 4)), (x[0] * x[0]) + (x[1] * x[1]) - 1, x[0] - 3, x[1] - 4]);

        var best = circle.Run(200, Once).Best;

        Assert.True(best.Feasible);
        Assert.Equal(16, best.Value, 1e-6);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(40)]
    public void A_batch_fills_its_room_exactly(int room)
    {
        var rig = new Rig(new SqpOptions(), Ball()).RunTo(1);
        rig.Algorithm.Room = room;
        while (!rig.Algorithm.HasConverged)
        {
            Assert.Equal(room, rig.Ask().Count);
            rig.Tell();
        }

        Assert.True(rig.Best.IsFeasible);
        Assert.Equal(-6, rig.Best.Value, 1e-7);
    }

    [Fact]
    public void With_room_for_a_gradient_an_accepted_step_takes_one_round_in_place_of_two()
    {
        // Every full step on a slope is accepted. The differences at the start take one round in either case.
        int RoundsOfSteps(int room)
        {
            var rig = new Rig(new SqpOptions(), Landscape.Of(6, Sum)).RunTo(1).RunTo(0);
            rig.Algorithm.Room = room;
            return Enumerable.Range(1, 100).First(_ => rig.RunTo(0).Algorithm.HasConverged);
        }

        Assert.Equal(RoundsOfSteps(room: 0), 2 * RoundsOfSteps(room: 10));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(12)]
    public void Saving_after_every_epoch_changes_nothing_with_constraints_or_residuals(int workers)
    {
        foreach (var trial in new[] { Changing(Designs.Spring, (output, _) => Printed(output)), Valley })
        {
            var spec = trial.Spec(new StopOptions { Evaluations = 1200 }, Restarting with { Parallel = new(workers) });
            var run = new SteppedRun(spec, trial);
            while (!run.Planner.IsFinished)
            {
                run.Step();
                run = run.Restored();
            }

            Assert.Equal(Archipelago.Run(spec, trial, TestContext.Current.CancellationToken).Digest, run.Finish().Digest);
        }
    }

    private static Landscape Ball() => Landscape.Of(6, Sum).SubjectTo(x => Landscape.Bowl(x, 0) - 6);

    private static double Sum(ReadOnlySpan<double> x) => x.ToArray().Sum();

    private static double Printed(double value) =>
        double.Parse(value.ToString("G6", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private static Trial Changing(Trial trial, Func<double, int, double> change) =>
        trial with { Function = x => [.. trial.Function(x).Select(change)] };

    private static long MedianCost(Trial trial, double relativeError) =>
        MedianCost(trial, new StopOptions { Error = relativeError * Math.Abs(trial.Problem.Optimum.Value) });

    private static long MedianCost(Trial trial, StopOptions stop) => Enumerable.Range(1, 11)
        .Select(seed => trial.Run(stop with { Evaluations = 5000 }, Restarting, seed).EvaluationsToTarget ?? 5001)
        .Order().ElementAt(5);
}
