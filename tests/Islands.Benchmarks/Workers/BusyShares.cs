using Islands.Benchmarks.Peers;
using Islands.Runtime.Summaries;

namespace Islands.Benchmarks.Workers;

/// <summary>How much of the workers' time goes into evaluations, with real processes.</summary>
/// <param name="jobs">Runs them.</param>
/// <param name="each">The evaluations for each worker.</param>
/// <param name="keys">More lines for every job.</param>
internal sealed class BusyShares(SleepingJobs jobs, int each, string[] keys)
{
    private const double Seconds = 0.3;
    private const int Repeats = 7;

    public IEnumerable<(string Name, Func<string> Measure)> Cases =>
    [
        ("left out", () => Busy(jobs.Run(Job(Seconds, "uniform", null, 8), 32))),
        ("number", () => Busy(jobs.Run(Job(Seconds, "uniform", "32", 32), 32))),
        ("digests", Digests),
        ("auto uniform", () => Busy(jobs.Run(Job(Seconds, "uniform", "auto", 32), 32))),
        ("auto lognormal", () => Busy(jobs.Run(Job(Seconds, "lognormal", "auto", 32), 32))),
        ("four nodes", () => Busy(jobs.RunOnCluster(Job(2, "uniform", "128", 128), nodes: 4, workersEach: 32).Result[0])),
        ("three nodes", ThreeNodes),
    ];

    private static string Busy(RunSummary run) =>
        $"{run.Workers.Count} workers are busy {100 * run.Workers.Busy:F1}% of {run.Seconds:F1} s, "
        + $"for {run.Outcome.Evaluations} evaluations and a best of {run.Outcome.Best.Value:G3}";

    private static RunSummary Median(RunSummary[] runs) => runs.OrderBy(run => run.Seconds).ElementAt(runs.Length / 2);

    private string Job(double seconds, string times, string parallel, int workers) => jobs.Job(
        seconds, times, [parallel is null ? "" : $"parallel: {parallel}", $"stop: {{ evaluations: {each * workers} }}", .. keys]);

    /// <summary>The digest does not depend on the times, so shorter ones do.</summary>
    private string Digests()
    {
        int[] counts = [5, 32, 48];
        var digests = Array.ConvertAll(counts, workers => jobs.Run(Job(0.03, "uniform", "32", 32), workers).Outcome.Digest);
        return digests.Distinct().Count() == 1
            ? $"parallel: 32 gives {digests[0]} with 5, 32 and 48 workers"
            : throw new BenchmarkException($"With 5, 32 and 48 workers the digests differ: {string.Join(", ", digests)}.");
    }

    /// <summary>A node's first run is given apart, since its busiest code is compiled again during that one.</summary>
    private string ThreeNodes()
    {
        var job = Job(0.05, "uniform", "12", 12);
        var one = jobs.RunOnCluster(job, nodes: 1, workersEach: 4, Repeats).Result;
        var three = jobs.RunOnCluster(job, nodes: 3, workersEach: 4, Repeats).Result;
        if (one.Concat(three).DistinctBy(run => run.Outcome.Digest).Count() > 1)
        {
            throw new BenchmarkException("One node and three give different digests.");
        }

        return $"{Median(one).Seconds / Median(three).Seconds:F2} times as fast as one at the median of {Repeats} runs, "
            + $"and {one[0].Seconds / three[0].Seconds:F2} in the first"
            + string.Concat(one.Concat(three).Select(run => $"\n  {Busy(run)}"));
    }
}
