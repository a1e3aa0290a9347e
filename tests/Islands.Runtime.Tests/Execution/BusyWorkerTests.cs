using Islands.Runtime.Storage;
using Islands.Runtime.Tests.Jobs;

namespace Islands.Runtime.Tests.Execution;

/// <summary>The clock is simulated, so these shares follow from the design and not from the machine.</summary>
public sealed class BusyWorkerTests : JobFiles
{
    public static TheoryData<string, int> Solvers => new()
    {
        { "", 1 }, { "islands: [de]", 1 }, { "islands: [lshade]", 1 }, { "islands: [cmaes]", 1 }, { "islands: [bfgs]", 1 },
        { "islands: [shade, pso]", 1 }, { "islands: [{ algorithm: pso, count: 3 }]", 1 }, { "", 2 },
    };

    [Theory]
    [MemberData(nameof(Solvers))]
    public void A_number_keeps_that_many_workers_busy_and_gives_one_answer_on_any(string solver, int objectives)
    {
        var runs = new[] { 32, 5, 48 }.Select(workers => Simulate($"{solver}\nparallel: 32", objectives, workers)).ToArray();

        var outcomes = Array.ConvertAll(runs, run => run.Run());

        Assert.InRange(runs[0].BusyShare, 0.9, 1);
        Assert.Single(outcomes.DistinctBy(outcome => outcome.Digest));
        Assert.All(runs, run => Assert.Equal(3200, run.Calls.Count));
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void Auto_keeps_the_workers_busy_however_the_times_vary(string solver, int objectives)
    {
        var run = Simulate($"{solver}\nparallel: auto", objectives, workers: 32, SimulatedRun.LogNormal);

        var outcome = run.Run();

        Assert.InRange(run.BusyShare, 0.9, 1);
        Assert.Equal((3200, 3200), (outcome.Evaluations, run.Calls.Count));
    }

    [Theory]
    [InlineData("")]
    [InlineData("parallel: 8")]
    public void The_exported_order_is_the_one_that_numbers_the_evaluation_at_the_target(string parallel)
    {
        var job =
            Read($"problem: {{ dimension: 8, bounds: [-5, 5], command: [sh] }}\n{parallel}\nseed: 1\nstop: {{ target: 5 }}");
        var run = new SimulatedRun(job, 8, x => [Rosenbrock(x)], SimulatedRun.Uniform);

        var outcome = run.Run();

        var ordered = RecordedEvaluation.InRunOrder(run.Stored).ToList();
        Assert.Equal(outcome.EvaluationsToTarget, 1 + ordered.FindIndex(entry => entry.Evaluation.Outputs[0] <= 5));
    }

    private static double Rosenbrock(double[] x) =>
        x.Zip(x.Skip(1), (a, b) => (100 * ((a * a) - b) * ((a * a) - b)) + ((a - 1) * (a - 1))).Sum();

    private SimulatedRun Simulate(string solver, int objectives, int workers, Func<Random, double> seconds = null) => new(
        Read($"problem: {{ dimension: 8, bounds: [-5, 5], command: [sh], objectives: {objectives} }}\n{solver}\n"
            + "seed: 1\nstop: { evaluations: 3200 }"),
        workers,
        x => objectives == 1 ? [Rosenbrock(x)] : [Rosenbrock(x), x.Sum(value => value * value)],
        seconds ?? SimulatedRun.Uniform);
}
