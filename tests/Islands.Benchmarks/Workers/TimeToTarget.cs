using System.Globalization;
using Islands.Benchmarks.Peers;
using Islands.Benchmarks.Scale;
using Islands.Runtime.Jobs;
using Islands.Runtime.Tests.Execution;

namespace Islands.Benchmarks.Workers;

/// <summary>The time to reach an error with 1, 8 and 32 workers, beside SciPy's differential evolution with as many.</summary>
internal sealed class TimeToTarget(Bench bench, SleepingJobs jobs, Toolchain toolchain, int seeds)
{
    private const int Budget = 100_000;
    private static readonly int[] Counts = [1, 8, 32];

    public IEnumerable<(string Name, Func<string> Measure)> Cases =>
    [
        .. TargetProblem.All.Select(problem => ($"target {problem.Name}", (Func<string>)(() => Compare(problem)))),
        ("target check", CheckTheClock),
    ];

    private static string[] KeysFor(TargetProblem problem, int workers) =>
    [
        workers > 1 ? $"parallel: {workers}" : "",
        FormattableString.Invariant($"stop: {{ evaluations: {Budget}, error: {problem.Error} }}"),
    ];

    private static string Median(IEnumerable<double> seconds)
    {
        var sorted = seconds.Order().ToArray();
        var median = sorted[sorted.Length / 2];
        return $"{(double.IsFinite(median) ? $"{median:F0} s" : "never")} ({sorted.Count(double.IsFinite)} reach it)";
    }

    private string Compare(TargetProblem problem)
    {
        var theirs = Enumerable.Range(1, seeds).Select(seed => SciPy(problem, seed, 1, "simulated", Counts)).ToArray();
        var ours = Counts.Select(workers => Enumerable.Range(1, seeds).Select(seed => Simulate(problem, seed, workers)));
        var rows = Counts.Zip(ours).Select((row, k) =>
            $"\n  {row.First,2} workers: Islands {Median(row.Second)}"
            + $", SciPy {Median(theirs.Select(seconds => seconds[k]))}");
        return $"error {problem.Error} within {Budget} evaluations of 1 s on a SIMULATED clock, median of {seeds} seeds"
            + string.Concat(rows);
    }

    private string CheckTheClock()
    {
        const int Workers = 8;
        const double Ours = 0.1, Theirs = 0.02;
        var problem = TargetProblem.Rosenbrock;
        var run = jobs.Run(jobs.Job(Ours, "uniform", KeysFor(problem, Workers)), Workers);
        return $"Rosenbrock with {Workers} workers and seed 1"
            + $"\n  Islands at {Ours} s: {run.Seconds:F1} s real, {Ours * Simulate(problem, 1, Workers):F1} s simulated"
            + $"\n  SciPy at {Theirs} s: {SciPy(problem, 1, Theirs, "real", [Workers])[0]:F1} s real, "
            + $"{SciPy(problem, 1, Theirs, "simulated", [Workers])[0]:F1} s simulated";
    }

    /// <summary>The time until the run has ended, in mean evaluations. It is infinite if the error was not reached.</summary>
    private double Simulate(TargetProblem problem, int seed, int workers)
    {
        string[] lines = [$"problem: {{ command: [sh], {problem.Keys} }}", $"seed: {seed}", .. KeysFor(problem, workers)];
        var job = JobReader.Read(bench.Write("simulated.yaml", string.Join('\n', lines)));
        var run = new SimulatedRun(job, workers, problem.Evaluate, SimulatedRun.Uniform);
        return run.Run().EvaluationsToTarget is null
            ? double.PositiveInfinity
            : run.Stored.Sum(evaluation => evaluation.Seconds) / (workers * run.BusyShare);
    }

    private double[] SciPy(TargetProblem problem, int seed, double seconds, string clock, int[] counts)
    {
        var words = FormattableString.Invariant($"{problem.Name} {problem.Error} {Budget} {seed} {seconds} {clock}").Split(' ');
        var output =
            Shell.Run([toolchain.Python(), Toolchain.Driver("scipy_workers.py"), .. words, .. counts.Select(n => $"{n}")]);
        return Array.ConvertAll(
            output.Output.Trim().Split(' '),
            word => word == "inf" ? double.PositiveInfinity : double.Parse(word, CultureInfo.InvariantCulture));
    }
}
