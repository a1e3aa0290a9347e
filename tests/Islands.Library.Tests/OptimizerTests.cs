using System.Collections.Concurrent;
using System.Globalization;
using System.Text.Json.Nodes;
using static Islands.Library.Tests.Calls;

namespace Islands.Library.Tests;

public sealed class OptimizerTests
{
    [Fact]
    public void A_function_is_minimised_with_exactly_its_budget_of_calls()
    {
        var seen = new ConcurrentBag<double[]>();
        var result = Minimize(x =>
        {
            seen.Add(x);
            return Sphere(x);
        });

        Assert.Equal((true, "evaluations", 3000, 3000), (result.IsFinished, result.StopReason, result.Evaluations, seen.Count));
        Assert.InRange(result.Best.Value, 0, 1e-10);
        Assert.Equal(seen.Min(Sphere), result.Best.Value);
        Assert.All(seen.SelectMany(x => x), v => Assert.InRange(v, -5, 5));
        Assert.Equal(result.Best.Value, (double)JsonNode.Parse(result.ToJson())!["best"]!["value"]!);
    }

    [Fact]
    public void Every_form_of_objective_and_number_of_workers_takes_the_same_steps()
    {
        ObjectiveFunction[] forms =
        [
            ObjectiveFunction.From(x => new[] { Sphere(x) }),
            ObjectiveFunction.From(x => (Value: Sphere(x), x[0] = 99).Value),
            ObjectiveFunction.FromSpan(x => Sphere([.. x])),
            ObjectiveFunction.FromAsync((x, token) => Task.Run(() => Sphere(x), token)),
            ObjectiveFunction.FromBatch((points, _) => Array.ConvertAll(points, Sphere)),
            ObjectiveFunction.PerWorker(() => new Unshared([])),
        ];
        var expected = Minimize(Sphere).Digest;

        Assert.All(forms, (form, i) => Assert.Equal(expected, Run(new(Cube), form, Small with { Workers = i + 1 }).Digest));
    }

    [Fact]
    [StartsProcesses]
    public async Task A_job_file_gives_what_the_tool_gives_and_options_override_it()
    {
        using var folder = new TempFolder();
        var job = folder.Write(
            "job.yaml", "problem: { builtin: rastrigin, dimension: 4 }\nstop: { evaluations: 99, stall: 1e6 }\nseed: 5");

        var result = await Optimizer.RunJobAsync(job, new() { Evaluations = 2000, Settings = "islands: [de, pso]" }, null, Token);

        var tool = await ToolProcess.Run(
            folder.Root, "run", job, "--json", "--set", "stop.evaluations=2000", "--set", "islands=[de, pso]");
        Assert.Equal((string?)tool.Json["digest"], result.Digest);
    }

    [Fact]
    public void Named_integer_log_and_pinned_variables_reach_a_constrained_maximum()
    {
        var problem = new OptimizationProblem(
            [new("n", 0, 9) { IsInteger = true }, new("rate", 1e-6, 1) { IsLogScaled = true }, new("gap", 0.3, 0.3)])
        { Maximize = true, Constraints = 1 };

        var best = Run(problem, ObjectiveFunction.From(x => [x[0] - Math.Pow(Math.Log10(x[1]) + 4, 2), x[0] - 6.5])).Best;

        Assert.Equal((6, 0.3, true, -0.5), (best["n"], best["gap"], best.IsFeasible, best.Constraints.Single()));
        Assert.Equal(1e-4, best["rate"], 1e-6);
        Assert.Contains("'rate'", Assert.Throws<KeyNotFoundException>(() => best["rat"]).Message);
    }

    [Fact]
    public void Several_objectives_give_a_front_and_no_best()
    {
        var problem = new OptimizationProblem(DecisionVariable.Box(1, -9, 9)) { Objectives = 2 };

        var result = Run(problem, ObjectiveFunction.From(x => [Math.Abs(x[0]), Math.Abs(x[0] - 2)]));

        Assert.True(result.Front.Count > 20);
        Assert.All(result.Front, point => Assert.Equal(2, point.Values.Sum(), 0.1));
        Assert.Contains("Front", Assert.Throws<InvalidOperationException>(() => result.Best).Message);
    }

    [Fact]
    public void An_exception_costs_one_evaluation_and_is_reported()
    {
        var thrown = 0;
        var result = Minimize(
            x => x[0] >= 0 ? Sphere(x) : throw new TaskCanceledException($"timed out, {Interlocked.Increment(ref thrown)}"));

        Assert.Equal((3000, thrown), (result.Evaluations, result.FailedEvaluations));
        Assert.Contains("timed out", Assert.Single(result.Warnings));
        Assert.InRange(result.Best.Value, 0, 1e-6);
    }

    [Fact]
    public void An_objective_that_cannot_work_ends_the_run_with_the_cause()
    {
        static string Cause(ObjectiveFunction objective) =>
            Assert.Throws<OptimizationException>(() => Run(new(Cube), objective)).Message;

        Assert.Contains("no licence", Cause(ObjectiveFunction.From(double (_) => throw new IOException("no licence"))));
        Assert.Contains("no licence", Cause(ObjectiveFunction.PerWorker(() => throw new IOException("no licence"))));
        Assert.Contains("gave 2 outputs", Cause(ObjectiveFunction.From(_ => [1, 2])));
        Assert.Contains("gave 0 answers", Cause(ObjectiveFunction.FromBatch((_, _) => Array.Empty<double>())));
    }

    [Fact]
    public void All_faults_of_the_input_are_named_before_any_call()
    {
        var problem = new OptimizationProblem([new("a", 1, 0), new("b", 0, double.NaN), new("b", 0, 1)]);
        var options = new OptimizerOptions { Evaluations = 0, Settings = "seed: 1\nislands: [shad]" };
        var calls = 0;

        var message = Assert.Throws<ArgumentException>(() => Run(problem, ObjectiveFunction.From(_ => ++calls), options)).Message;

        string[] parts = ["lower bound", "'NaN'", "Two variables", "'evaluations'", "Settings:2", "'shade'"];
        Assert.All(parts, part => Assert.Contains(part, message));
        Assert.Equal(0, calls);
    }

    [Fact]
    public void A_slow_function_is_called_by_all_workers_at_once()
    {
        using var meeting = new CountdownEvent(4);
        var calls = 0;

        var result = Minimize(
            x =>
            {
                if (Interlocked.Increment(ref calls) <= 4)
                {
                    meeting.Signal();
                }

                return meeting.Wait(Wait.Limit, Token) ? Sphere(x) : double.NaN;
            },
            Small with { Workers = 4, Evaluations = 40, Settings = "islands: [de]" });

        Assert.Equal(0, result.FailedEvaluations);
    }

    [Fact]
    public void A_slow_batch_function_gets_whole_generations()
    {
        var sizes = new ConcurrentBag<int>();
        var objective = ObjectiveFunction.FromBatch((points, _) =>
        {
            sizes.Add(points.Length);
            Thread.Sleep(50);
            return Array.ConvertAll(points, Sphere);
        });

        Run(new(Cube), objective, Small with { Evaluations = 60, Settings = "islands: [{ algorithm: de, population: 20 }]" });

        Assert.Equal([20, 20, 20], sizes);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Instances_are_no_more_than_the_workers_never_shared_and_all_disposed(int workers)
    {
        var made = new ConcurrentBag<Unshared>();

        var result = Run(
            new(Cube),
            ObjectiveFunction.PerWorker(() => new Unshared(made)),
            Small with { Workers = workers, Evaluations = 40_000 });

        Assert.Equal(0, result.FailedEvaluations);
        Assert.InRange(made.Count, 1, workers);
        Assert.All(made, instance => Assert.True(instance.IsDisposed));
    }

    [Fact]
    public async Task Progress_is_heard_on_the_way_and_cancelling_gives_the_best_so_far()
    {
        using var cancellation = new CancellationTokenSource();
        var heard = new List<OptimizationProgress>();
        var listener = new Listener(now =>
        {
            heard.Add(now);
            cancellation.CancelAfter(now.Best is null ? Timeout.Infinite : 0);
        });

        var result = await Optimizer.RunAsync(
            new(Cube), ObjectiveFunction.From(Sphere), new() { Evaluations = 1L << 40 }, listener, cancellation.Token);

        Assert.Equal((false, null, true), (result.IsFinished, result.StopReason, result.HasBest));
        Assert.Equal(
            (result.Evaluations, 1L << 40, result.Best.Value), (heard[^1].Evaluations, heard[^1].Budget, heard[^1].Best!.Value));
    }

    [Fact]
    public void A_time_limit_cancels_calls_that_are_under_way()
    {
        var objective = ObjectiveFunction.FromAsync(async (_, token) =>
        {
            await Task.Delay(Timeout.Infinite, token);
            return 0.0;
        });

        var result = Run(new(Cube), objective, new() { Time = TimeSpan.FromMilliseconds(300) });

        Assert.Equal(("time", 0, false), (result.StopReason, result.Evaluations, result.HasBest));
    }

    [Fact]
    public void The_hosts_culture_and_a_blocked_synchronisation_context_change_nothing()
    {
        var options = Small with { Target = -0.5, Time = TimeSpan.FromSeconds(900.5), Seed = -7 };
        var problem = new OptimizationProblem(DecisionVariable.Box(2, -1.5, 2.5)) { Start = [[-0.25, 0.75]] };
        var expected = Run(problem, ObjectiveFunction.From(Sphere), options);
        var (culture, context) = (CultureInfo.CurrentCulture, SynchronizationContext.Current);
        var foreign = new CultureInfo("")
        {
            NumberFormat = { NumberDecimalSeparator = ",", NumberGroupSeparator = ".", NegativeSign = "−" },
        };
        CultureInfo.CurrentCulture = foreign;
        SynchronizationContext.SetSynchronizationContext(new BlockedContext());
        try
        {
            var result =
                Run(problem, ObjectiveFunction.FromAsync(async (x, token) => await Task.Run(() => Sphere(x), token)), options);
            new AskTellOptimizer(problem, "de").Ask();

            Assert.Equal((expected.Digest, expected.Best.ToString()), (result.Digest, result.Best.ToString()));
            Assert.Same(foreign, CultureInfo.CurrentCulture);
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
            SynchronizationContext.SetSynchronizationContext(context);
        }
    }

    /// <summary>As a user interface whose thread is waiting for the run.</summary>
    private sealed class BlockedContext : SynchronizationContext
    {
        public override void Post(SendOrPostCallback d, object? state)
        {
        }
    }

    private sealed class Unshared : IObjective, IDisposable
    {
        private int _users;

        public Unshared(ConcurrentBag<Unshared> made) => made.Add(this);

        public bool IsDisposed { get; private set; }

        public void Evaluate(ReadOnlySpan<double> x, Span<double> outputs, CancellationToken cancellationToken)
        {
            outputs[0] = Interlocked.Increment(ref _users) == 1 && !IsDisposed ? Sphere(x.ToArray()) : double.NaN;
            Interlocked.Decrement(ref _users);
        }

        public void Dispose() => IsDisposed = true;
    }
}
