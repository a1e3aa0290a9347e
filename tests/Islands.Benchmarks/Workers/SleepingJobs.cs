using Islands.Benchmarks.Peers;
using Islands.Benchmarks.Scale;
using Islands.Runtime.Storage;
using Islands.Runtime.Summaries;

namespace Islands.Benchmarks.Workers;

/// <summary>Runs the real tool on a program that sleeps, and then gives Rosenbrock's function of 8 variables.</summary>
internal sealed class SleepingJobs(Bench bench, string sleeper)
{
    /// <param name="seconds">The mean time of an evaluation.</param>
    /// <param name="times">Their distribution: uniform or lognormal.</param>
    /// <param name="keys">The job's other lines.</param>
    public string Job(double seconds, string times, params string[] keys) => FormattableString.Invariant($$"""
        problem: { command: ["{{sleeper}}", "{{seconds}}", {{times}}], dimension: 8, bounds: [-5, 5], optimum: 0 }
        seed: 1
        {{string.Join('\n', keys)}}
        """);

    public RunSummary Run(string job, int workers)
    {
        var path = Path.Combine(bench.Folder, $"run-{Guid.NewGuid():N}");
        Shell.Run([bench.Tool, "run", bench.Write("job.yaml", job), "--out", path, "--workers", $"{workers}"]);
        using var folder = RunFolder.Open(path);
        return folder.Run.Summary;
    }

    /// <summary>A short run comes first, since a new node spends its first seconds on compiling its code.</summary>
    public async Task<RunSummary[]> RunOnCluster(string job, int nodes, int workersEach, int times = 1)
    {
        using var cluster = new LocalCluster(bench, nodes, workersEach);
        await cluster.UntilWhole();
        await cluster.Run(Job(0.005, "uniform", "parallel: 12", "stop: { evaluations: 600 }"));
        var runs = new RunSummary[times];
        for (var i = 0; i < times; i++)
        {
            runs[i] = await cluster.Run(job);
            if (runs[i].Status != RunStatus.Finished)
            {
                throw new BenchmarkException($"The run is {runs[i].Status}. {runs[i].Error}");
            }
        }

        return runs;
    }
}
