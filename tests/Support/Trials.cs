using System.Collections.Concurrent;
using System.Text.Json.Nodes;

namespace Islands.Tests;

/// <summary>Jobs to disturb, and the result of each when it is left alone.</summary>
internal static class Trials
{
    public const long CheapBudget = 8_000_000;
    public const long ClusterBudget = 3_000_000;
    public const long SlowBudget = 1500;

    /// <summary>Short epochs keep it going for some seconds, however fast the machine computes.</summary>
    public const string Cheap = """
        problem: { builtin: rastrigin, dimension: 20 }
        islands:
          - de
          - shade
          - pso
          - { algorithm: de, strategy: current-to-pbest/1/bin }
          - { algorithm: cmaes, covariance: diagonal }
          - jade
        migration: { topology: two-way-ring, every: 250 }
        stop: { evaluations: 8e6 }
        checkpoint_every: 200ms
        seed: 7
        """;

    public const string Slow = """
        problem:
          command: [python3, slow.py]
          files: [slow.py]
          dimension: 4
          bounds: [-5, 5]
        islands: [{ algorithm: de, population: 20 }, pso]
        stop: { evaluations: 1500 }
        checkpoint_every: 2s
        seed: 11
        """;

    /// <summary>An epoch takes several times as long between nodes, so there this job lasts as long as the cheap one.</summary>
    public static readonly string CheapOnCluster = Cheap.Replace("8e6", $"{ClusterBudget}", StringComparison.Ordinal);

    private static readonly ConcurrentDictionary<string, Lazy<Task<JsonNode>>> QuietResults = new();

    /// <summary>Writes a job, and beside it a slow program that counts its calls in a file.</summary>
    public static string Write(TempFolder folder, string job, double noise = 0, string name = "job.yaml")
    {
        folder.Write("slow.py", FormattableString.Invariant($"""
            import random, sys, time
            for line in sys.stdin:
                with open({folder["calls"].ToJson()}, "a") as calls:
                    calls.write(".")
                time.sleep(0.004)
                print(sum((float(x) - 1) ** 2 for x in line.split()) + {noise} * random.random())
            """));
        return folder.Write(name, job);
    }

    public static long Calls(TempFolder folder) => new FileInfo(folder["calls"]) is { Exists: true } calls ? calls.Length : 0;

    public static Task<JsonNode> Quiet(string job) => QuietResults.GetOrAdd(job, _ => new(async () =>
    {
        using var folder = new TempFolder();
        return (await ToolProcess.Run(folder.Root, "run", Write(folder, job), "--json")).Json;
    })).Value;

    public static async Task AssertSameAsQuiet(string job, JsonNode result)
    {
        var quiet = await Quiet(job);
        Assert.Equal("finished", (string?)result["status"]);
        foreach (var key in new[] { "evaluations", "failed_evaluations", "stop_reason", "digest", "best", "front", "optima" })
        {
            Assert.True(JsonNode.DeepEquals(quiet[key], result[key]), $"{key}: {quiet[key]} when quiet, but {result[key]}");
        }
    }

    public static int Recoveries(JsonNode result) => result["islands"]!.AsArray().Max(island => (int)island!["recoveries"]!);

    private static string ToJson(this string text) => JsonValue.Create(text).ToJsonString();
}
