using Islands.Core.Contracts;
using Islands.Core.Ensembles;
using Islands.Core.Objectives;

namespace Islands.Core.Tests.Planning;

public sealed class ConstrainedEnsembleTests
{
    public static TheoryData<string> NistSets => [.. NistFit.Models.Keys];

    [Theory]
    [InlineData(100)]
    [InlineData(10_000)]
    public void A_smooth_design_takes_few_evaluations_whatever_the_budget(long perVariable)
    {
        long MedianCost(Trial trial, double error) => Enumerable.Range(1, 11)
            .Select(seed => trial.Run(new StopOptions { EvaluationsPerVariable = perVariable, Error = error }, seed: seed))
            .Select(outcome => outcome.EvaluationsToTarget ?? long.MaxValue).Order().ElementAt(5);

        Assert.InRange(MedianCost(Designs.Process, 1e-4), 1, 60);
        Assert.InRange(MedianCost(Designs.HeatExchangers, 1e-4), 1, 300);
        Assert.InRange(MedianCost(Designs.Spring, 1e-6), 1, 200);
    }

    [Fact]
    public void With_many_workers_a_smooth_design_takes_few_epochs()
    {
        var trial = Designs.HeatExchangers;
        var solver = DefaultEnsemble.For(trial.Problem.CreateSpace(), 80_000, new Parallelism(32));

        var costs = Enumerable.Range(1, 5).Select(seed => trial.Run(new StopOptions { Error = 1e-4 }, solver, seed).Evaluations);

        // An epoch has up to three points for each worker.
        Assert.All(costs, cost => Assert.InRange(cost, 1, 25 * 3 * 32));
    }

    [Theory]
    [MemberData(nameof(NistSets))]
    public void A_nist_regression_with_residuals_is_solved_to_six_digits_in_hundreds_of_evaluations(string name)
    {
        var fit = NistFit.ReadWithResiduals(OutsideData.PathOf($"nist/{name}.dat"));
        var stop = new StopOptions { Error = 5e-7 * fit.Problem.Optimum };

        long[] costs = [.. Enumerable.Range(1, 11).Select(seed => fit.Run(stop, seed: seed).EvaluationsToTarget).OfType<long>()];

        Assert.InRange(costs.Length, 10, 11);
        Assert.InRange(costs.Order().ElementAt(5), 1, 1000);
    }

    [Fact]
    public void The_global_searches_get_most_of_a_long_run_and_solve_what_descents_cannot()
    {
        var rastrigin = Trial.Rastrigin(6);
        var trial = new Trial(rastrigin.Problem with { Constraints = 1 }, x => [rastrigin.Function(x)[0], 7.8 - x.Sum()]);

        var outcome = trial.Run(60_000);

        Assert.InRange(outcome.Best.Value, 0, 1e-8);
        Assert.InRange(outcome.Islands.Single(island => island.Algorithm == "sqp").Evaluations, 600, 6000);
    }

    [Fact]
    public void Rough_outputs_end_the_head_start()
    {
        var sphere = Trial.Sphere(10);
        var smooth = new Trial(sphere.Problem with { Constraints = 1 }, x => [sphere.Function(x)[0], x.Sum()]);
        var rough = smooth with { Function = x => [sphere.Function(x)[0] + (10 * Math.Sin(1e12 * x.Sum())), x.Sum()] };

        Assert.InRange(smooth.Run(1000).Islands[0].Evaluations, 950, 1000);
        Assert.InRange(rough.Run(1000).Islands[0].Evaluations, 1, 600);
    }

    [Theory]
    [InlineData(200, 100, true)]
    [InlineData(400, 1, false)]
    [InlineData(100, 5000, false)]
    public void Sqp_is_left_out_where_its_linear_algebra_is_too_dear(int variables, int constraints, bool isUsed)
    {
        var problem = new Problem("p", [.. Enumerable.Repeat(new Variable("x", 0, 1), variables)]) { Constraints = constraints };

        var islands = DefaultEnsemble.For(problem.CreateSpace(), 1_000_000).Islands;

        Assert.Equal(isUsed, islands.Any(island => island.Options.AlgorithmName == "sqp"));
    }
}
