using System.Diagnostics;
using Islands.Benchmarks.Peers;
using Islands.Runtime.Summaries;
using MathNet.Numerics.Statistics;

namespace Islands.Benchmarks.Scale;

/// <summary>Kills the nodes of one run at random, and compares its digest with that of a quiet local run.</summary>
internal static class Soak
{
    private const int Kills = 50;

    public static async Task RunAsync(Bench bench, long evaluations)
    {
        var job = $$"""
            problem: { builtin: rastrigin, dimension: 30 }
            islands: [{ algorithm: de, restart: true, count: 2 }, { algorithm: shade, restart: true, count: 2 }, { algorithm: pso, count: 2 }]
            migration: { every: 500 }
            stop: { evaluations: {{evaluations}} }
            checkpoint_every: 500ms
            seed: 1
            """;
        using var cluster = new LocalCluster(bench, 3);
        await cluster.UntilWhole();
        var id = await cluster.Submit(job);
        await Task.Delay(2000);
        var random = new Random(1);
        var kills = new List<Kill>();
        string spared = null;
        while (kills.Count < Kills && await cluster.Look(id) is { Status: RunStatus.Running } before)
        {
            // From the thirtieth kill on one node is spared, since a process that is killed every minute could not show a leak.
            var coordinator = await cluster.Coordinator();
            spared ??= kills.Count == 30 ? coordinator : null;
            var victim = random.GetItems(cluster.Addresses.Where(address => address != spared).ToArray(), 1)[0];
            kills.Add(await KillAsync(cluster, id, victim, coordinator, before));
            Console.Error.WriteLine($"{kills.Count}, at {before.Outcome.Evaluations}: {kills[^1]}");
            cluster.Start(victim);
            await cluster.UntilWhole();
            await LocalCluster.Until(
                async () => await cluster.Look(id) is var run
                    && (run.Status != RunStatus.Running || run.Places.Any(place => place.Node == victim)),
                "the node has islands again");
            await Task.Delay(random.Next(500, 1500));
        }

        var soaked = (await cluster.End(id)).Outcome;
        var quiet = (string)bench.Run(job).Result["digest"];
        var (times, late) = (kills.Select(kill => kill.Seconds).ToArray(), kills.Skip(30).DefaultIfEmpty(kills[^1]).ToArray());
        Console.WriteLine($"""
            Kills: {kills.Count}, {kills.Count(kill => kill.WasCoordinator)} of them of the coordinator's node
            Evaluations: {soaked.Evaluations} of {evaluations}; digest {soaked.Digest}, and {quiet} when quiet
            Islands running again after: median {times.Median():F1} s, longest {times.Max():F1} s
            Work repeated: {kills.Average(kill => kill.Repeated):F0} evaluations a kill, {100.0 * kills.Sum(kill => kill.Repeated) / evaluations:F1}% of the run
            Memory of the spared coordinator, MB: {string.Join(" ", late.Where((_, i) => i % 4 == 0).Select(kill => $"{kill.Megabytes:F0}"))}
            Largest data folder, MB: {string.Join(" ", kills.Where((_, i) => i % 8 == 0).Select(kill => $"{kill.DiskMegabytes:F1}"))}
            """);
        if (soaked.Digest != quiet || soaked.Evaluations != evaluations || kills.Count < Kills)
        {
            throw new BenchmarkException(kills.Count < Kills
                ? "The run ended too soon: raise --evaluations."
                : "The soaked run differs from the quiet one.");
        }
    }

    private static async Task<Kill> KillAsync(
        LocalCluster cluster, string id, string victim, string coordinator, RunSummary before)
    {
        var (memory, disk) = (cluster.Megabytes(coordinator), cluster.Addresses.Max(cluster.DiskMegabytes));
        var clock = Stopwatch.StartNew();
        cluster.Kill(victim);
        var (most, least) = (before.Outcome.Evaluations, long.MaxValue);
        await LocalCluster.Until(
            async () =>
            {
                var run = await cluster.Look(id);
                var hasMoved = run.Places.All(place => place.Node != victim && place.Node != "");
                (most, least) = hasMoved
                    ? (most, Math.Min(least, run.Outcome.Evaluations))
                    : (Math.Max(most, run.Outcome.Evaluations), least);
                return run.Status != RunStatus.Running || run.Outcome.Evaluations > least;
            },
            "the islands run again");
        return new Kill(victim == coordinator, clock.Elapsed.TotalSeconds, Math.Max(0, most - least), memory, disk);
    }

    private sealed record Kill(bool WasCoordinator, double Seconds, long Repeated, double Megabytes, double DiskMegabytes);
}
