using Islands.Core;
using Islands.Core.Contracts;
using Islands.Core.Objectives;
using Islands.Core.Results;
using Islands.Runtime.Execution.Dispatch;
using Islands.Runtime.Jobs;
using Islands.Runtime.Tests.Jobs;
using MathNet.Numerics.Distributions;

namespace Islands.Runtime.Tests.Execution;

public sealed class PayingOnceTests : JobFiles
{
    private const string Box = "dimension: 5, bounds: [-5, 5], command: [sh]";

    public static TheoryData<string> Solvers =>
        ["", "parallel: 8", "parallel: auto", "islands: [de]", "islands: [pso, cmaes]\nmigration: { mode: free }"];

    [Theory]
    [MemberData(nameof(Solvers))]
    public void A_small_grid_is_tried_once_and_in_full(string solver)
    {
        var run = Simulate(Grid(6, 4) + solver, x => Bowl(x, 3));

        var outcome = run.Run();

        Assert.Equal((StopReason.Exhausted, 24, 0), (outcome.StopReason, outcome.Evaluations, outcome.Best.Value));
        Assert.Equal((24, 24), (run.Calls.Count, Distinct(run)));
        Assert.Equal(24, outcome.Islands.Sum(island => island.Evaluations));
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void Repeats_cost_no_budget_even_once_the_search_has_converged(string solver)
    {
        var run = Simulate(Grid(10, 10, 10) + solver + "\nstop: { evaluations: 300 }", x => x[0] == 4 ? double.NaN : Bowl(x, 3));

        var outcome = run.Run();

        Assert.Equal((300, 300, 300), (outcome.Evaluations, run.Calls.Count, Distinct(run)));
        Assert.Equal(run.Calls.Count(x => x[0] == 4), outcome.FailedEvaluations);
    }

    [Theory]
    [InlineData("")]
    [InlineData("parallel: 8")]
    public void The_count_of_repeats_does_not_depend_on_the_workers(string solver)
    {
        var outcomes = new[] { 1, 3, 20 }
            .Select(
                workers => Simulate(Grid(10, 10, 10) + solver + "\nstop: { evaluations: 200 }", x => Bowl(x, 3), workers).Run());

        Assert.Single(outcomes.DistinctBy(outcome => (outcome.Digest, outcome.Islands[0].Evaluations)));
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void A_noisy_answer_is_the_mean_of_fresh_repeats(string solver)
    {
        var noise = new Random(1);
        var job = $"problem: {{ {Box}, noisy: true }}\nstop: {{ evaluations: 3000 }}\n{solver}";
        var run = Simulate(job, x => Bowl(x, 1) + Normal.Sample(noise, 0, 1));

        var (outcome, calls) = (run.Run(), run.Calls.Count);

        var best = outcome.Best;
        Assert.Equal((3000, 3000), (outcome.Evaluations, calls));
        Assert.All(run.Calls[^best.Repeats.Value..], x => Assert.Equal(best.X, x));
        Assert.InRange(best.StandardError.Value * Math.Sqrt(best.Repeats.Value), 0.8, 1.2);
        Assert.InRange(best.Value - Bowl(best.X, 1), -4 * best.StandardError.Value, 4 * best.StandardError.Value);
        Assert.InRange(Bowl(best.X, 1), 0, 1);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(13)]
    public void A_tiny_noisy_budget_is_met_exactly(int budget) => Assert.Equal(
        budget, Simulate($"problem: {{ {Box}, noisy: true }}\nstop: {{ evaluations: {budget} }}", x => x[0]).Run().Evaluations);

    [Fact]
    public void Noise_that_is_not_declared_is_pointed_out_and_a_kink_is_not()
    {
        var noise = new Random(1);
        bool Warns(Func<double[], double> objective)
        {
            var run = Simulate($"problem: {{ {Box} }}\nstop: {{ evaluations: 1000 }}", objective);
            run.Run();
            return run.Warnings.Contains(NoiseDetector.Warning);
        }

        Assert.True(Warns(x => Bowl(x, 1) + Normal.Sample(noise, 0, 1)));
        Assert.False(Warns(x => x.Sum(value => Math.Sqrt(Math.Abs(value)))));
        Assert.False(Warns(x => Math.Round(Bowl(x, 1), 3)));
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void A_run_stops_once_its_starts_agree(string solver)
    {
        var job = Read($"problem: {{ builtin: rosenbrock, dimension: 3 }}\nseed: 1\n{solver}\n"
            + "stop: { converged: true, evaluations: 1e6 }");

        var outcome = RunInPlace(job);

        Assert.Equal(StopReason.Converged, outcome.StopReason);
        Assert.InRange(outcome.Best.Value, 0, 1e-9);
    }

    [Fact]
    public void Starts_that_end_in_different_basins_do_not_agree()
    {
        var job = Read("problem: { builtin: rastrigin, dimension: 10 }\nislands: [bfgs]\nseed: 1\n"
            + "stop: { converged: true, evaluations: 20000 }");

        var outcome = RunInPlace(job);

        Assert.Equal(StopReason.Evaluations, outcome.StopReason);
    }

    private static Outcome RunInPlace(Job job) =>
        Archipelago.Run(job.Spec, ((CheapObjective)job.Objective).CreateEvaluator(), TestContext.Current.CancellationToken);

    private static string Grid(params int[] sizes) =>
        "problem:\n  command: [sh]\n  variables:\n"
        + string.Concat(sizes.Select((size, j) => $"    k{j}: {{ bounds: [1, {size}], integer: true }}\n"));

    private static double Bowl(double[] x, double centre) => x.Sum(value => (value - centre) * (value - centre));

    private static int Distinct(SimulatedRun run) => run.Calls.DistinctBy(x => string.Join(' ', x)).Count();

    private SimulatedRun Simulate(string job, Func<double[], double> objective, int workers = 4) =>
        new(Read(job + "\nseed: 1"), workers, x => [objective(x)], SimulatedRun.Uniform);
}
