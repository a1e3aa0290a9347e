using System.IO.Compression;
using System.Text.Json.Nodes;

namespace Islands.Cluster.Tests;

/// <summary>
/// Data that earlier releases stored must open and go on. The fixtures are never made again; a new format adds a folder.
/// </summary>
public class StoredDataTests
{
    public static TheoryData<string> Formats =>
        [.. Directory.GetDirectories(Repository.PathOf("tests/Fixtures")).Select(Path.GetFileName)!];

    [Theory]
    [MemberData(nameof(Formats))]
    public async Task Interrupted_run_of_every_algorithm_opens_and_resumes(string format)
    {
        using var folder = new TempFolder();
        Unpack(format, "run", folder["run/run.db"]);

        (await ToolProcess.Run(folder.Root, "report", "run")).Succeeded();
        (await ToolProcess.Run(folder.Root, "export", "run")).Succeeded();
        var stored = File.ReadLines(folder["run/export/history.csv"]).Skip(1)
            .Select(line => line.Split(',')[0]).Distinct().Count();
        var resumed = await ToolProcess.Run(folder.Root, "resume", "run", "--json");

        Assert.Equal(resumed.Json["islands"]!.AsArray().Count, stored);
        Assert.DoesNotContain("damaged", resumed.Error, StringComparison.Ordinal);
        AssertFinished(resumed.Json, 2_000_000);
        var expected = JsonNode.Parse(File.ReadAllText(Repository.PathOf($"tests/Fixtures/{format}/run.json")))!["resumed"]!;
        Assert.Equal((string?)expected["digest"], (string?)resumed.Json["digest"]);
        Assert.Equal((double)expected["best"]!["value"]!, (double)resumed.Json["best"]!["value"]!);
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public async Task Interrupted_study_resumes_and_keeps_its_rows(string format)
    {
        using var folder = new TempFolder();
        Unpack(format, "study", folder["study/run.db"]);

        (await ToolProcess.Run(folder.Root, "export", "study")).Succeeded();
        (await ToolProcess.Run(folder.Root, "resume", "study")).Succeeded();

        var (before, after) = (File.ReadAllLines(folder["study/export/runs.csv"]), File.ReadAllLines(folder["study/runs.csv"]));
        Assert.InRange(before.Length, 2, 40);
        Assert.Equal(41, after.Length);
        Assert.Subset(after.ToHashSet(), before.ToHashSet());
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public async Task Killed_node_takes_up_its_run_with_the_journal_and_the_program(string format)
    {
        using var folder = new TempFolder();
        Unpack(format, "node", folder["node/node.db"]);
        var address = TestCluster.FreeAddress();
        using var node = ToolProcess.Start(folder.Root, ["node", "--listen", address, "--data", "node"]);
        await node.Until(() => node.Error.Contains("goes on", StringComparison.Ordinal), "the run is taken up");

        var id = (string)(await ToolProcess.Run(folder.Root, "status", "--cluster", address, "--json")).Json["runs"]![0]!["id"]!;
        var result = (await ToolProcess.Run(folder.Root, "attach", id, "--cluster", address, "--out", "run", "--json")).Json;
        (await ToolProcess.Run(folder.Root, "export", "run")).Succeeded();

        AssertFinished(result, 600);
        Assert.NotEmpty(result["front"]!.AsArray());
        Assert.True(File.ReadLines(folder["run/export/evaluations.csv"]).Count() > 600);
    }

    private static void AssertFinished(JsonNode result, long evaluations)
    {
        Assert.Equal("finished", (string?)result["status"]);
        Assert.Equal(evaluations, (long)result["evaluations"]!);
    }

    private static void Unpack(string format, string name, string target)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(target)!);
        using var packed =
            new GZipStream(File.OpenRead(Repository.PathOf($"tests/Fixtures/{format}/{name}.db.gz")), CompressionMode.Decompress);
        using var file = File.Create(target);
        packed.CopyTo(file);
    }
}
