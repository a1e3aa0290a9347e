using Islands.Core.Algorithms.Cma;
using Islands.Core.Algorithms.Differential;
using Islands.Core.Contracts;
using Islands.Core.Ensembles;
using Islands.Core.Migration;
using Islands.Core.Numerics;
using Islands.Core.Objectives;

namespace Islands.Core.Tests.Planning;

public sealed class DefaultEnsembleTests
{
    public static TheoryData<string> NistSets => [.. NistFit.Models.Keys];

    [Theory]
    [MemberData(nameof(NistSets))]
    public void A_nist_regression_is_solved_to_six_digits_at_the_default_budget(string name)
    {
        var fit = NistFit.Read(OutsideData.PathOf($"nist/{name}.dat"));

        Assert.InRange(SuccessesOfTen(fit, 5e-7), 9, 10);
    }

    [Theory]
    [MemberData(nameof(NistSets))]
    public void A_nist_model_is_fitted_to_made_data_to_six_digits_at_the_default_budget(string name)
    {
        var fit = MadeFit.Create(name);
        var optimum = fit.Problem.Optimum.Value;

        var errors = Enumerable.Range(1, 10)
            .Select(seed => (fit.Run(new StopOptions { Error = 5e-7 * optimum }, seed: seed).Best.Value / optimum) - 1).ToArray();

        Assert.True(errors.Count(error => Math.Abs(error) <= 5e-7) >= 9, $"The relative errors are {string.Join(", ", errors)}.");
    }

    [Fact]
    public void The_spring_and_the_pressure_vessel_reach_their_best_known_values()
    {
        Assert.InRange(SuccessesOfTen(Designs.Spring, 1e-4), 9, 10);
        Assert.InRange(SuccessesOfTen(Designs.Vessel, 1e-4), 9, 10);
    }

    [Fact]
    public void Every_size_and_budget_gets_islands_that_accept_the_problem()
    {
        var cases = from dimension in new[] { 1, 2, 30, 200, 201, 2000, 10_000, 100_000 }
                    from isInteger in new[] { false, true }
                    let plain = new Problem("p", [.. Enumerable.Repeat(new Variable("x", 0, 9, isInteger), dimension)])
                    from problem in new[] { plain, plain with { Constraints = 1 }, plain with { Objectives = 3 } }
                    let space = problem.CreateSpace()
                    from budget in new[] { 1, 200, 100_000, 1_000_000_000, 1_000_000_000_000_000 }
                    from island in DefaultEnsemble.For(space, budget).Islands
                    where dimension <= 10_000 || problem.Objectives == 1
                    select (space, island.Options);

        Assert.All(cases, c => Assert.True(c.Options.Unsuitability(c.space) is null && !c.Options.Check(c.space).Any()));
    }

    [Theory]
    [InlineData(1, 200)]
    [InlineData(10, 200)]
    [InlineData(3000, 20_000)]
    public void A_smooth_bowl_is_solved_with_few_evaluations_per_variable(int dimension, long budget) =>
        Assert.InRange(Trial.Sphere(dimension).Run(budget).Best.Value, 0, 1e-8);

    [Fact]
    public void A_good_start_point_is_polished_within_a_budget_that_is_too_small_without_it()
    {
        var valley = Trial.Rosenbrock(10);
        var given = valley.With(problem =>
            problem with { Start = [[.. Enumerable.Repeat(-4.0, 10)], [.. Enumerable.Repeat(1.01, 10)]] });

        Assert.InRange(given.Run(400).Best.Value, 0, 1e-5);
        Assert.True(valley.Run(400).Best.Value > 0.01);
    }

    [Fact]
    public void The_scale_of_the_objective_changes_no_decision()
    {
        var trial = Trial.Rastrigin(4);
        var solver =
            Solver.Of(new CmaesOptions { Restart = true }, new DeOptions()) with { Allocation = AllocationKind.Adaptive };
        var scaled = trial with { Function = x => [trial.Function(x)[0] * (1L << 40)] };

        Assert.Equal(trial.Run(20_000, solver).Islands.Select(i => i.Evaluations),
            scaled.Run(20_000, solver).Islands.Select(i => i.Evaluations));
    }

    [Fact]
    public void Adaptive_allocation_favours_the_island_that_makes_progress_and_starves_none()
    {
        var solver = Solver.Of(new DeOptions { F = 2 }, new CmaesOptions()) with
        {
            Migration = new MigrationOptions { Topology = TopologyKind.None },
        };

        var equal = Trial.Rosenbrock(10).Run(4000, solver);
        var adaptive = Trial.Rosenbrock(10).Run(4000, solver with { Allocation = AllocationKind.Adaptive });

        Assert.Equal(2000, equal.Islands[0].Evaluations, 2.0);
        Assert.InRange(adaptive.Islands[0].Evaluations, 100, 600);
        Assert.True(adaptive.Best.Value < equal.Best.Value);
    }

    [Fact]
    public void Noise_and_random_failures_do_not_stop_the_descent()
    {
        var random = new RandomStream(1);
        var trial = Trial.InCube(6, x =>
            random.Next(5) == 0 ? double.NaN : Trial.Sphere(6).Function(x)[0] * (1 + random.NextDouble()));

        Assert.Equal(StopReason.Target, trial.Run(new StopOptions { Target = 1e-8 }).StopReason);
    }

    [Fact]
    public void Several_objectives_get_islands_of_several_kinds_that_exchange_their_fronts()
    {
        var trial = new Trial(Trial.Sphere(2).Problem with { Objectives = 2 }, x =>
            [Math.Abs(x[0]) + (x[1] * x[1]), Math.Abs(x[0] - 1)]);

        var outcome = trial.Run(3000);

        Assert.Equal(["nsga2", "moead", "scalarized", "scalarized"], outcome.Islands.Select(island => island.Algorithm));
        Assert.All(outcome.Islands, island => Assert.True(island.MigrantsAccepted > 0));
        Assert.Equal(200, outcome.Front.Count);
    }

    private static int SuccessesOfTen(Trial trial, double relativeError) => Enumerable.Range(1, 10).Count(seed =>
        trial.Run(new StopOptions { Error = relativeError * trial.Problem.Optimum }, seed: seed).StopReason == StopReason.Error);
}
