using System.Runtime.Intrinsics;
using System.Text.Json;
using MathNet.Numerics.Statistics;

namespace Islands.Benchmarks.Peers;

/// <summary>
/// Measures us and our rivals in turn, so that both meet the same load, and prints a Markdown table of medians.
/// </summary>
internal static class SideBySide
{
    private const int LongToShort = 5;

    public static void Run(string filter, string tool, int rounds)
    {
        var contests = Contest.All.Where(contest => contest.Name.Contains(filter, StringComparison.OrdinalIgnoreCase)).ToArray();
        if (contests.Length == 0)
        {
            throw new BenchmarkException(
                $"No case has '{filter}' in its name: {string.Join("; ", Contest.All.Select(c => c.Name))}.");
        }

        var toolchain = new Toolchain(tool);
        VectorWidth[] widths = Vector512.IsHardwareAccelerated ? [VectorWidth.Avx512, VectorWidth.Avx2] : [VectorWidth.Avx2];
        var rows = contests.SelectMany(contest => Hold(contest, toolchain, widths, rounds)).ToArray();
        Console.WriteLine(
            $"Nanoseconds of processor time for each evaluation: the median of {rounds}, with the range of ours.\n");
        Console.WriteLine("| Work | Vectors | Islands | Against | Theirs | Times as fast | Goal | |");
        Console.WriteLine("|---|---|---|---|---|---|---|---|");
        Array.ForEach(rows, Console.WriteLine);
    }

    private static IEnumerable<string> Hold(Contest contest, Toolchain toolchain, VectorWidth[] widths, int rounds)
    {
        var ours = new List<(VectorWidth Width, double Time)>();
        var theirs = new List<(Rival Rival, VectorWidth Width, double Time)>();
        for (var round = 1; round <= rounds; round++)
        {
            Console.Error.WriteLine($"{contest.Name}: round {round} of {rounds}");
            foreach (var width in widths)
            {
                var due = contest.Rivals.Where(rival => rival.DependsOnWidth || width == widths[0]);
                theirs.AddRange(due.Select(rival => (rival, width, rival.Measure(toolchain, width))));
                ours.Add((width, MeasureOurs(contest, toolchain, width)));
            }
        }

        return from rival in contest.Rivals
               from width in widths
               let our = ours.Where(run => run.Width == width).Select(run => run.Time)
               let their = theirs.Where(run => run.Rival == rival && (run.Width == width || !rival.DependsOnWidth))
                   .Select(run => run.Time)
               let ratio = their.Median() / our.Median()
               select $"| {contest.Name} | {(width == VectorWidth.Avx512 ? "AVX-512" : "AVX2")} "
                   + $"| {our.Median():F1} ({our.Min():F0} to {our.Max():F0}) | {rival.Name} | {their.Median():F1} | {ratio:F2} "
                   + $"| {rival.Goal:0.##} | {(rival.Goal is null ? "" : ratio >= rival.Goal ? "met" : "missed")} |";
    }

    /// <summary>
    /// The difference between two budgets takes out start-up and the report, and leaves in actors and checkpoints.
    /// </summary>
    private static double MeasureOurs(Contest contest, Toolchain toolchain, VectorWidth width)
    {
        var (shorter, longer) = (contest.Evaluations / LongToShort, contest.Evaluations);
        return 1e9 * (CpuSeconds(longer) - CpuSeconds(shorter)) / (longer - shorter);

        double CpuSeconds(long evaluations)
        {
            var folder = Directory.CreateTempSubdirectory("islands-benchmark-");
            try
            {
                // These runs end before the default period of checkpoints, so they take them more often.
                var job = Path.Combine(folder.FullName, "job.yaml");
                File.WriteAllText(job, $$"""
                    problem: {{contest.Problem}}
                    islands: [{{contest.Island}}]
                    stop: { evaluations: {{evaluations}} }
                    checkpoint_every: 1s
                    seed: 1
                    """);
                var run = Shell.Run(
                    [toolchain.Islands(), "run", job, "--out", Path.Combine(folder.FullName, "run"), "--workers", "1", "--json"],
                    ("DOTNET_EnableAVX512", width == VectorWidth.Avx512 ? "1" : "0"));
                using var result = JsonDocument.Parse(run.Output);
                return result.RootElement.GetProperty("evaluations").GetInt64() == evaluations
                    ? run.CpuSeconds
                    : throw new BenchmarkException($"{contest.Name} did not spend its budget:\n{run.Output}");
            }
            finally
            {
                folder.Delete(recursive: true);
            }
        }
    }
}
