namespace Islands.Cluster.Tests;

public sealed class NodeLossTests(SharedCluster shared) : OnSharedCluster(shared)
{
    [Fact]
    public async Task Run_survives_loss_of_a_worker_node()
    {
        var id = await Cluster.Submit(Trials.Write(Cluster.Folder, Trials.CheapOnCluster));
        var before = await Cluster.WaitForEvaluations(id, Trials.ClusterBudget / 5);
        var victim = await Cluster.Worker();

        Cluster[victim].Kill();
        var result = await Cluster.Attach(id);

        await Trials.AssertSameAsQuiet(Trials.CheapOnCluster, result);
        Assert.Equal(Trials.ClusterBudget, (long)result["evaluations"]!);
        Assert.Equal(3, before.Places.DistinctBy(place => place.Node).Count());
        Assert.DoesNotContain(result["islands"]!.AsArray(), island => (string?)island!["node"] == victim);
        Assert.True(Trials.Recoveries(result) > 0);
    }

    [Fact]
    public async Task Run_and_its_follower_survive_loss_of_the_coordinator()
    {
        // The longer job, since the follower must start before it ends.
        var coordinator = await Cluster.Coordinator();
        var id = await Cluster.Submit(Trials.Write(Cluster.Folder, Trials.Cheap));
        using var follower =
            ToolProcess.Start(Cluster.Folder.Root, ["attach", id, "--json", "--cluster", coordinator, "--certs", "certs"]);
        await Wait.Until(() => follower.Error.Contains("Following", StringComparison.Ordinal), "the run is followed");
        await Cluster.WaitForEvaluations(id, Trials.CheapBudget / 5);

        Cluster[coordinator].Kill();
        var result = (await follower.Exit()).Json;

        await Trials.AssertSameAsQuiet(Trials.Cheap, result);
        Assert.True(Trials.Recoveries(result) > 0);
    }

    [Fact]
    public async Task Paused_coordinator_is_given_up_and_rejoins_when_continued()
    {
        var id = await Cluster.Submit(Trials.Write(Cluster.Folder, Trials.CheapOnCluster));
        await Cluster.WaitForEvaluations(id, Trials.ClusterBudget / 10);
        var sleeper = await Cluster.Coordinator();
        var witness = Cluster[await Cluster.Worker()];

        Cluster[sleeper].Signal("STOP");
        await Wait.Until(() => witness.Error.Contains($"{sleeper} is gone", StringComparison.Ordinal), "the node is given up");
        Cluster[sleeper].Signal("CONT");
        await Wait.Until(() => Cluster[sleeper].Error.Contains("will rejoin", StringComparison.Ordinal), "the node learns of it");
        await Cluster.WaitForNodes(3);

        await Trials.AssertSameAsQuiet(Trials.CheapOnCluster, await Cluster.Attach(id));
    }

    [Fact]
    public async Task Coordinator_that_slept_through_a_takeover_does_not_tell_of_the_cluster_as_it_was()
    {
        var (sleeper, witness) = (await Cluster.Coordinator(), await Cluster.Worker());
        var job = Cluster.Folder.Write("job.yaml", "problem: { builtin: sphere, dimension: 2 }\nstop: { evaluations: 10 }");
        Task<ToolProcess> Ask(string node, params string[] words) =>
            ToolProcess.Run(Cluster.Folder.Root, [.. words, "--json", "--cluster", node, "--certs", Cluster.Folder["certs"]]);

        Cluster[sleeper].Signal("STOP");
        await Wait.Until(
            () => Cluster.Seeds.Any(node => node != sleeper && Cluster[node].Error.Contains("This node is the coordinator")),
            "another node takes over");
        var id = (string)(await Ask(witness, "run", job, "--detach")).Json["id"];
        Cluster[sleeper].Signal("CONT");
        var status = (await Ask(sleeper, "status")).Json;

        Assert.Contains(id, status["runs"].AsArray().Select(run => (string)run["id"]));
        await Cluster.Attach(id);
        await Cluster.WaitForNodes(3);
    }
}
