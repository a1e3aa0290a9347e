using System.Diagnostics;
using System.Text.Json.Nodes;
using Islands.Benchmarks.Peers;

namespace Islands.Benchmarks.Scale;

internal sealed record Timing(JsonNode Result, double WallSeconds, double CpuSeconds, double PeakMegabytes)
{
    /// <summary>The run's own clock, which leaves out the start of the process.</summary>
    public double Seconds => (double)Result["seconds"];
}

/// <summary>A scratch folder in which jobs are run with the real tool.</summary>
internal sealed class Bench(string tool) : IDisposable
{
    public string Tool => tool;

    public string Folder { get; } = Directory.CreateTempSubdirectory("islands-benchmark-").FullName;

    public string Write(string name, string text)
    {
        File.WriteAllText(Path.Combine(Folder, name), text);
        return Path.Combine(Folder, name);
    }

    public Timing Run(string job, params string[] words)
    {
        var (output, peak) = (Path.Combine(Folder, "run"), Path.Combine(Folder, "peak"));
        var clock = Stopwatch.StartNew();
        var run = Shell.Run(
            ["/usr/bin/time", "-f", "%M", "-o", peak, tool, "run", Write("job.yaml", job), "--out", output, "--json", .. words]);
        clock.Stop();
        Directory.Delete(output, recursive: true);
        return new Timing(
            JsonNode.Parse(run.Output),
            clock.Elapsed.TotalSeconds,
            run.CpuSeconds,
            (double)JsonNode.Parse(File.ReadAllText(peak)) / 1024);
    }

    /// <summary>The run with the median time of three.</summary>
    public Timing Median(string job, params string[] words) =>
        Enumerable.Range(0, 3).Select(_ => Run(job, words)).OrderBy(run => run.WallSeconds).ElementAt(1);

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
