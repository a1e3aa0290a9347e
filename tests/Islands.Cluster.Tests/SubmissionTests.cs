using Islands.Runtime.Cluster;
using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Summaries;

namespace Islands.Cluster.Tests;

/// <summary>What a cluster takes from its clients, and what it refuses.</summary>
public sealed class SubmissionTests
{
    [Fact]
    public async Task Run_moves_from_a_laptop_to_a_cluster_and_back_beside_another_run()
    {
        using var cluster = await TestCluster.Start(2);
        var other = await cluster.Submit(Trials.Write(cluster.Folder, Trials.CheapOnCluster, name: "other.yaml"));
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
        await Trials.AssertSameAsQuiet(Trials.CheapOnCluster, await cluster.Attach(other));
    }

    [Fact]
    public async Task Node_without_the_program_is_named_and_the_others_do_the_work()
    {
        using var cluster = await TestCluster.Start(1);
        var bare = TestCluster.FreeAddress();
        cluster.StartNode(bare, environment: new() { ["PATH"] = cluster.Folder.Root });
        await cluster.WaitForNodes(2);

        var partly = await cluster.Run("run", Trials.Write(cluster.Folder, Trials.Slow), "--json");
        var nowhere = await cluster.Run("run", "job.yaml", "--set", "problem.command=no-such-program");

        await Trials.AssertSameAsQuiet(Trials.Slow, partly.Json);
        Assert.Matches($"{bare}.*python3", partly.Error);
        Assert.Equal(1, nowhere.ExitCode);
        Assert.Contains("no-such-program", nowhere.Error, StringComparison.Ordinal);
        await cluster.WaitForNodes(2);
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
