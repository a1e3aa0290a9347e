namespace Islands.Benchmarks.Scale;

/// <summary>What nodes gain on a slow objective, and what their messages and checkpoints cost.</summary>
internal static class ManyNodes
{
    public static IEnumerable<(string Name, Func<Bench, string> Measure)> Cases =>
    [
        ("slow objective", bench => SlowObjective(bench).Result),
        ("idle node", bench => Idle(bench).Result),
        ("messages", bench => string.Concat(from nodes in (int[])[2, 4, 8] select $"\n  {Messages(bench, nodes).Result}")),
    ];

    private static async Task<string> SlowObjective(Bench bench)
    {
        bench.Write(
            "sleep.py",
            "import sys, time\nfor line in sys.stdin:\n    time.sleep(0.05)\n"
            + "    print(sum(float(x) ** 2 for x in line.split()))");
        const string Job =
            "problem: { command: python3 sleep.py, dimension: 5, bounds: "
            + "[-5, 5] }\nislands: [de, pso]\nstop: { evaluations: 1200 }\nseed: 1";
        var (one, three) = (await Seconds(1), await Seconds(3));
        return $"1200 evaluations of 50 ms take {one:F1} s on one node and {three:F1} s on three: {one / three:F2} times as fast";

        async Task<double> Seconds(int nodes)
        {
            using var cluster = new LocalCluster(bench, nodes);
            await cluster.UntilWhole();
            return (await cluster.Run(Job)).Seconds;
        }
    }

    private static async Task<string> Idle(Bench bench)
    {
        const int Settling = 60, Watching = 30;
        using var cluster = new LocalCluster(bench, 3);
        await cluster.UntilWhole();
        await Task.Delay(TimeSpan.FromSeconds(Settling));
        var before = cluster.Addresses.Sum(cluster.CpuSeconds);
        await Task.Delay(TimeSpan.FromSeconds(Watching));
        var share = (cluster.Addresses.Sum(cluster.CpuSeconds) - before) / Watching / 3;
        return $"each of three uses {100 * share:F1}% of a core and {cluster.Addresses.Average(cluster.Megabytes):F0} MB";
    }

    /// <summary>
    /// Epochs of one evaluation leave nothing but the messages; frequent snapshots of long epochs, nothing but the checkpoints.
    /// </summary>
    private static async Task<string> Messages(Bench bench, int nodes)
    {
        const int Islands = 64, Epochs = 1500;
        using var cluster = new LocalCluster(bench, nodes);
        await cluster.UntilWhole();
        var coordinator = await cluster.Coordinator();
        await Cost(Epochs, "1h");
        var plain = await Cost(Epochs, "1h");
        var saving = await Cost(100, "1ms");
        var perReport = 1e6 / (Islands * Epochs);
        return $"{nodes} nodes: {Islands * Epochs / plain.Seconds:F0} island epochs a second, "
            + $"each costing the coordinator's node {plain.Own * perReport:F0} us "
            + $"and the others together {plain.Others * perReport:F0} us; "
            + $"snapshots without pause come to {await cluster.SnapshotMegabytes(saving.Id) / saving.Seconds:F0} MB a second";

        async Task<(string Id, double Seconds, double Own, double Others)> Cost(int epochs, string checkpointEvery)
        {
            var (own, all) = (cluster.CpuSeconds(coordinator), cluster.Addresses.Sum(cluster.CpuSeconds));
            var run = await cluster.Run($$"""
                problem: { builtin: rastrigin, dimension: 30 }
                islands: [{ algorithm: de, population: 50, count: {{Islands}} }]
                migration: { every: 1 }
                stop: { evaluations: {{Islands * epochs}} }
                checkpoint_every: {{checkpointEvery}}
                """);
            own = cluster.CpuSeconds(coordinator) - own;
            return (run.Id, run.Seconds, own, cluster.Addresses.Sum(cluster.CpuSeconds) - all - own);
        }
    }
}
