using System.Diagnostics;
using Islands.Benchmarks.Peers;
using Islands.Core;
using Islands.Core.Evolution;
using Islands.Core.Objectives;
using Islands.Runtime.Jobs;

namespace Islands.Benchmarks.Scale;

/// <summary>How a local run's cost grows with workers, islands, variables and evaluations.</summary>
internal static class OneMachine
{
    private const string Rastrigin = "problem: { builtin: rastrigin, dimension: 30 }\nseed: 1\n";
    private const string Restarting =
        Rastrigin + "islands: [{ algorithm: de, restart: true, count: 2 }, { algorithm: pso, restart: true, count: 2 }]\n";

    public static IEnumerable<(string Name, Func<Bench, string> Measure)> Cases =>
    [
        ("tiny job", Tiny),
        ("default run", DefaultRuns),
        ("workers", Workers),
        ("overhead", Overhead),
        ("lines protocol", Lines),
        ("islands", bench => Growth(bench, [100, 1000], n =>
            $"{Rastrigin}islands: [{{ algorithm: de, count: {n} }}]\nstop: {{ evaluations: {n}e5 }}")),
        ("variables", bench => Growth(bench, [1000, 10_000], n =>
            $"problem: {{ builtin: rastrigin, dimension: {n} }}\nstop: {{ evaluations: 3e5 }}\nseed: 1")),
        ("evaluations", bench => Growth(bench, [100_000_000, 1_000_000_000], n => $"{Restarting}stop: {{ evaluations: {n} }}")),
    ];

    private static string Tiny(Bench bench)
    {
        var run = bench.Median(
            "problem: { minimize: (a - 1)^2 + b^2, variables: { a: [-5, 5], b: [-5, 5] } }\nstop: { evaluations: 1000 }");
        return $"{run.WallSeconds:F2} s from start to exit, {run.PeakMegabytes:F0} MB";
    }

    /// <summary>Formulas with no <c>islands</c> and no <c>stop</c>, which get 10000 evaluations per variable.</summary>
    private static string DefaultRuns(Bench bench)
    {
        int[] dimensions = [10, 30];
        var rows =
            from n in dimensions
            from isConstrained in (bool[])[false, true]
            let names = Enumerable.Range(1, n).Select(i => $"x{i}").ToArray()
            let terms = names.Zip(names.Skip(1), (x, next) => $"100 * ({next} - {x}^2)^2 + (1 - {x})^2")
            let run = bench.Median($$"""
                problem:
                  variables: { {{string.Join(", ", names.Select(x => $"{x}: [-5, 5]"))}} }
                  minimize: {{string.Join(" + ", terms)}}
                  {{(isConstrained ? $"subject_to: [{string.Join(" + ", names.Select(x => $"{x}^2"))} <= {n / 2}]" : "")}}
                seed: 1
                """)
            select $"\n  Rosenbrock of {n} variables{(isConstrained ? " in a ball" : "")}: "
                + $"{run.WallSeconds:F2} s from start to exit, "
                + $"{run.Seconds:F2} s of search, {run.CpuSeconds:F2} s of processor time";
        return string.Concat(rows);
    }

    /// <summary>Virtual cores often share hardware, so two separate processes show what the machine can give at best.</summary>
    private static string Workers(Bench bench)
    {
        const string Job = Rastrigin
            + "islands: [{ algorithm: de, population: 100, f: 0.8, count: 8 }]\nstop: { evaluations: 4e8 }";
        using var other = new Bench(bench.Tool);
        var rounds = Enumerable.Range(0, 3).Select(_ =>
        {
            var (one, two) = (bench.Run(Job, "--workers", "1").Seconds, bench.Run(Job, "--workers", "2").Seconds);
            var beside = Task.Run(() => other.Run(Job, "--workers", "1").Seconds);
            var apart = (bench.Run(Job, "--workers", "1").Seconds + beside.Result) / 2;
            return $"{one / two:F2} ({2 * one / apart:F2})";
        });
        return $"two workers over one on eight islands (and two separate processes over one): {string.Join(", ", rounds)}";
    }

    /// <summary>
    /// The whole tool against nothing but the algorithms and the objective, timed within the same run on one thread.
    /// </summary>
    private static string Overhead(Bench bench)
    {
        const string Job = Rastrigin + "stop: { evaluations: 1e8 }";
        var tool = bench.Run(Job, "--workers", "1").CpuSeconds - bench.Run(Job, "--set", "stop.evaluations=1000").CpuSeconds;
        var job = JobReader.Read(bench.Write("job.yaml", Job));
        var evaluator = ((CheapObjective)job.Objective).CreateEvaluator();
        var evolving = new Stopwatch();
        Archipelago.Run(job.Spec, Evolve, isCheap: true, default);
        var bare = evolving.Elapsed.TotalSeconds;
        return $"1e8 evaluations take {tool:F1} s of processor time, of which evolving takes {bare:F1} s: "
            + $"{100 * (1 - (bare / tool)):F1}% is overhead";

        bool Evolve(Island island)
        {
            evolving.Start();
            var isDone = island.Evolve(evaluator, default);
            evolving.Stop();
            return isDone;
        }
    }

    private static string Lines(Bench bench)
    {
        var source = bench.Write("sphere.c", """
            #include <stdio.h>
            #include <stdlib.h>
            int main(void) {
                static char line[4096];
                while (fgets(line, sizeof line, stdin)) {
                    double sum = 0, x;
                    for (char *at = line, *end; x = strtod(at, &end), end != at; at = end) sum += x * x;
                    printf("%.17g\n", sum);
                    fflush(stdout);
                }
            }
            """);
        Shell.Run(["gcc", "-O2", source, "-o", Path.Combine(bench.Folder, "sphere")]);
        const string Job =
            "problem: { command: ./sphere, dimension: 10, bounds: [-5, 5] }\nstop: { evaluations: 1e6 }\nseed: 1\n";
        return $"{1e6 / bench.Median(Job).Seconds:F0} evaluations a second with the default islands, "
            + $"{1e6 / bench.Median(Job + "islands: [de]", "--workers", "1").Seconds:F0} with one DE island and one worker";
    }

    private static string Growth(Bench bench, int[] sizes, Func<int, string> job) => string.Join("; ", sizes.Select(size =>
        bench.Run(job(size)) is var run
            ? $"{size}: {run.Seconds:F1} s, {run.CpuSeconds:F1} s of processor time, {run.PeakMegabytes:F0} MB"
            : ""));
}
