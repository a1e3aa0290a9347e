using Islands.Core;
using Islands.Core.Numerics;
using Islands.Core.Objectives;
using Islands.Runtime.Studies;
using Islands.Runtime.Tests.Jobs;

namespace Islands.Runtime.Tests.Studies;

public sealed class SharedRunTests : JobFiles
{
    private const string Ball = "problem: { dimension: 3, bounds: [-4, 5], command: [sh] }\nseed: 1\n";

    [Theory]
    [InlineData("stop: { evaluations: 900 }", 1)]
    [InlineData("stop: { evaluations: 900 }", 1e-5)]
    [InlineData("stop: { evaluations: 900 }\nparallel: 8", 1)]
    [InlineData("stop: { evaluations: 900 }\nparallel: auto", 1)]
    [InlineData("stop: { evaluations: 9000, target: 0.1 }\nislands: [de, pso, cmaes]", 1)]
    [InlineData("stop: { evaluations: 9000, target: 0.1 }\nislands: [de, pso, cmaes]\nparallel: 8", 1)]
    [InlineData("stop: { evaluations: 900 }\nislands: [de, pso]\nmigration: { mode: free }", 1)]
    public void A_run_that_shares_out_its_points_from_mid_batch_ends_as_it_would_alone(string keys, double secondsEach)
    {
        var spec = Read(Ball + keys).Spec;
        var cancellation = TestContext.Current.CancellationToken;
        var alone = Archipelago.Run(spec, new Squares(), cancellation);
        var run = new SharedRun(spec);
        var worker = new Squares();

        Assert.Null(run.RunAlone(worker, () => worker.Points >= 3, cancellation));
        var shared = run.Share(EvaluateAsync, cancellation);

        Assert.Equal(
            (alone.Digest, alone.Evaluations, alone.EvaluationsToTarget, alone.Best.Value),
            (shared.Digest, shared.Evaluations, shared.EvaluationsToTarget, shared.Best.Value));

        // The delays only shuffle the order of the answers.
        async Task<PointResults> EvaluateAsync(double[] points)
        {
            await Task.Delay(Random.Shared.Next(3), cancellation).ConfigureAwait(false);
            double[] values = [.. points.Chunk(3).Select(x => x.Sum(value => value * value))];
            return new PointResults(values, new string[values.Length], secondsEach * values.Length);
        }
    }

    [Theory]
    [InlineData("")]
    [InlineData("parallel: 8")]
    public void A_shared_run_pays_for_no_point_twice(string parallel)
    {
        var spec = Read($$"""
            problem:
              variables: { a: { bounds: [-3, 4], integer: true }, b: { bounds: [-3, 4], integer: true } }
              command: [sh]
            islands: [de, pso]
            stop: { evaluations: 50 }
            seed: 1
            {{parallel}}
            """).Spec;
        var run = new SharedRun(spec);
        var worker = new Squares();
        var sent = new List<(double, double)>();

        run.RunAlone(worker, () => true, TestContext.Current.CancellationToken);
        var outcome = run.Share(
            x =>
            {
                sent.Add((x[0], x[1]));
                return Task.FromResult(new PointResults([(x[0] * x[0]) + (x[1] * x[1])], [null], 1));
            },
            TestContext.Current.CancellationToken);

        Assert.Distinct(sent);
        Assert.Equal((50, 50), (outcome.Evaluations, worker.Points + sent.Count));
    }

    [Fact]
    public void A_slow_run_keeps_to_its_own_worker_while_no_other_is_spare()
    {
        var worker = new Squares();

        var outcome = new SharedRun(Read($"{Ball}stop: {{ evaluations: 20 }}").Spec)
            .RunAlone(worker, () => false, TestContext.Current.CancellationToken);

        Assert.Equal((20, 20), (outcome.Evaluations, worker.Points));
    }

    /// <summary>It is slow as a worker, and quick as an evaluator.</summary>
    private sealed class Squares : IWorker, IEvaluator
    {
        public int Points { get; private set; }

        public void Evaluate(Block points, int first, int count, Span<double> outputs)
        {
            for (var i = 0; i < count; i++)
            {
                outputs[i] = points.Values(first + i).ToArray().Sum(value => value * value);
            }
        }

        public void Evaluate(Block points, int first, Span<double> outputs, Span<string> failures, CancellationToken cancellation)
        {
            Thread.Sleep(3 * failures.Length);
            Points += failures.Length;
            Evaluate(points, first, failures.Length, outputs);
        }

        public void Dispose()
        {
        }
    }
}
