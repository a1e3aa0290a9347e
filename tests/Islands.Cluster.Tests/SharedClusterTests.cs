using Islands.Runtime.Cluster;
using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Summaries;

namespace Islands.Cluster.Tests;

public class SharedClusterTests
{
    private const string Large = """
        problem: { builtin: sphere, dimension: 2000 }
        islands: [{ algorithm: de, population: 30, count: 3 }]
        migration: { every: 600, migrants: 10, archive_members: 5 }
        stop: { evaluations: 6e5 }
        checkpoint_every: 500ms
        seed: 3
        """;

    private const string Niching = """
        problem: { builtin: himmelblau }
        islands: [{ algorithm: nrba, optima: 4, count: 2 }, bat]
        migration: { every: 100 }
        stop: { evaluations: 1.5e6 }
        checkpoint_every: 200ms
        seed: 4
        """;

    private const string ManyObjectives = """
        problem: { builtin: dtlz2, objectives: 3 }
        islands: [{ algorithm: demho, population: 30, count: 3 }]
        migration: { every: 60 }
        stop: { evaluations: 9e5 }
        checkpoint_every: 200ms
        seed: 5
        """;

    private const string Study = """
        problems:
          - { builtin: bbob, function: 15..18, instance: 1, dimension: 10 }
        solvers:
          de: { islands: [de] }
          pso: { islands: [pso] }
        runs: 25
        stop: { evaluations: 5e5 }
        seed: 1
        """;

    [Theory]
    [InlineData(Large, 100_000)]
    [InlineData(Niching, 150_000)]
    [InlineData(ManyObjectives, 90_000)]
    public async Task Large_parcels_optima_and_fronts_survive_a_kill(string job, long killAt)
    {
        using var cluster = await TestCluster.Start(3);
        var id = await cluster.Submit(Trials.Write(cluster.Folder, job));
        await cluster.WaitForEvaluations(id, killAt);

        cluster[await cluster.Coordinator()].Kill();
        var result = await cluster.Attach(id);

        await Trials.AssertSameAsQuiet(job, result);
        Assert.True(Trials.Recoveries(result) > 0);
    }

    [Fact]
    public async Task Study_killed_on_three_nodes_has_the_rows_of_a_quiet_one()
    {
        using var cluster = await TestCluster.Start(3);
        cluster.Folder.Write("study.yaml", Study);
        var id = (string)(await cluster.Run("study", "study.yaml", "--out", "killed", "--detach", "--json")).Json["id"]!;
        await cluster.WaitFor(id, run => run.Study?.Done >= 20, "some runs are done");

        cluster[await cluster.Coordinator()].Kill();
        (await ToolProcess.Run(cluster.Folder.Root, "study", "study.yaml", "--out", "quiet")).Succeeded();
        (await cluster.Run("attach", id, "--out", "killed")).Succeeded();

        Assert.Equal(201, Rows("quiet").Length);
        Assert.Equal(Rows("quiet"), Rows("killed"));

        string[] Rows(string folder) =>
        [
            .. File.ReadLines(cluster.Folder[$"{folder}/runs.csv"])
                .Select(line => string.Join(',', line.Split(',').Where((_, column) => column != 10))),
        ];
    }

    [Fact]
    public async Task Run_moves_from_a_laptop_to_a_cluster_and_back_beside_another_run()
    {
        using var cluster = await TestCluster.Start(2);
        var other = await cluster.Submit(Trials.Write(cluster.Folder, Trials.Cheap, name: "other.yaml"));
        using var local = ToolProcess.Start(
            cluster.Folder.Root, ["run", Trials.Write(cluster.Folder, Trials.Slow), "--out", "moved", "--workers", "1"]);
        await Wait.Until(() => Trials.Calls(cluster.Folder) > 100, "the local run is under way");
        local.Signal("TERM");
        await local.Exit();

        var id = (string)(await cluster.Run("resume", "moved", "--detach", "--json")).Json["id"]!;
        await cluster.WaitForEvaluations(id, Trials.Calls(cluster.Folder) + 50);
        await cluster.Client.AskAsync(new Stop(id, RunStatus.Cancelled));
        var cancelled = await cluster.Run("cancel", id, "--json");
        var status = (await cluster.Run("status", "--json")).Json;
        var fetched = await cluster.Run("attach", id, "--out", "moved", "--json");
        var result = (await ToolProcess.Run(cluster.Folder.Root, "resume", "moved", "--json")).Json;

        Assert.Equal("cancelled", (string?)cancelled.Json["status"]);
        Assert.Equal([other, id], status["runs"]!.AsArray().Select(run => (string?)run!["id"]));
        Assert.Contains("\"cancelled\"", fetched.Output, StringComparison.Ordinal);
        await Trials.AssertSameAsQuiet(Trials.Slow, result);
        Assert.InRange(Trials.Calls(cluster.Folder), Trials.SlowBudget, Trials.SlowBudget + 3);
        await Trials.AssertSameAsQuiet(Trials.Cheap, await cluster.Attach(other));
    }

    [Fact]
    public async Task Another_version_is_refused_with_both_versions_named()
    {
        using var cluster = await TestCluster.Start(1);
        var node = Endpoint.Parse(cluster.Seeds[0], "");

        var refusal = await Assert.ThrowsAsync<MismatchException>(() =>
            ClientSession.OpenAsync(
                node, Certificates.Load(cluster.Folder["certs"]), new Handshake("9.0.0 (protocol 9)"), Wait.Limit));

        Assert.Contains(Handshake.OwnVersion, refusal.Message, StringComparison.Ordinal);
        await Wait.Until(
            () => cluster[cluster.Seeds[0]].Error.Contains("9.0.0 (protocol 9)", StringComparison.Ordinal), "the node logs it");
        await cluster.WaitForNodes(1);
    }
}
