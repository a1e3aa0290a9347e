namespace Islands.Cluster.Tests;

public class NodeLossTests
{
    [Fact]
    public async Task Run_survives_loss_of_a_worker_node()
    {
        using var cluster = await TestCluster.Start(3);
        var id = await cluster.Submit(Trials.Write(cluster.Folder, Trials.Cheap));
        var before = await cluster.WaitForEvaluations(id, Trials.CheapBudget / 5);
        var victim = await cluster.Worker();

        cluster[victim].Kill();
        var result = await cluster.Attach(id);

        await Trials.AssertSameAsQuiet(Trials.Cheap, result);
        Assert.Equal(Trials.CheapBudget, (long)result["evaluations"]!);
        Assert.Equal(3, before.Places.DistinctBy(place => place.Node).Count());
        Assert.DoesNotContain(result["islands"]!.AsArray(), island => (string?)island!["node"] == victim);
        Assert.True(Trials.Recoveries(result) > 0);
    }

    [Fact]
    public async Task Run_and_its_follower_survive_loss_of_the_coordinator()
    {
        using var cluster = await TestCluster.Start(3);
        var coordinator = await cluster.Coordinator();
        var id = await cluster.Submit(Trials.Write(cluster.Folder, Trials.Cheap));
        using var follower =
            ToolProcess.Start(cluster.Folder.Root, ["attach", id, "--json", "--cluster", coordinator, "--certs", "certs"]);
        await Wait.Until(() => follower.Error.Contains("Following", StringComparison.Ordinal), "the run is followed");
        await cluster.WaitForEvaluations(id, Trials.CheapBudget / 5);

        cluster[coordinator].Kill();
        var result = (await follower.Exit()).Json;

        await Trials.AssertSameAsQuiet(Trials.Cheap, result);
        Assert.True(Trials.Recoveries(result) > 0);
    }

    [Fact]
    public async Task Run_survives_loss_of_all_nodes_and_of_one_data_folder_and_goes_on_without_the_first_seed()
    {
        using var cluster = await TestCluster.Start(3);
        var id = await cluster.Submit(Trials.Write(cluster.Folder, Trials.Cheap));
        await cluster.WaitForEvaluations(id, Trials.CheapBudget / 3);

        Array.ForEach(cluster.Seeds, seed => cluster[seed].Kill());
        Directory.Delete(cluster.DataOf(cluster.Seeds[1]), recursive: true);
        var emptied = cluster.StartNode(cluster.Seeds[1]);
        await Wait.Until(() => emptied.Error.Contains("1 of its 3 seeds", StringComparison.Ordinal), "a minority waits");
        cluster.StartNode(cluster.Seeds[2]);
        await cluster.WaitForNodes(2);
        var resumed = await cluster.WaitForEvaluations(id, 1);
        var result = await cluster.Attach(id);

        await Trials.AssertSameAsQuiet(Trials.Cheap, result);
        Assert.Contains(resumed.Events, news => news.Text.Contains("after a crash", StringComparison.Ordinal)
            && news.Evaluations > 0);
    }

    [Fact]
    public async Task Run_survives_loss_of_a_second_node_of_five_during_recovery()
    {
        using var cluster = await TestCluster.Start(5);
        var id = await cluster.Submit(Trials.Write(cluster.Folder, Trials.Cheap));
        await cluster.WaitForEvaluations(id, Trials.CheapBudget / 5);
        var (coordinator, worker) = (await cluster.Coordinator(), await cluster.Worker());

        cluster[worker].Kill();
        await cluster.WaitFor(id, run => run.Events.Count > 0, "recovery begins");
        cluster[coordinator].Kill();

        await Trials.AssertSameAsQuiet(Trials.Cheap, await cluster.Attach(id));
    }

    [Fact]
    public async Task Paused_coordinator_is_given_up_and_rejoins_when_continued()
    {
        using var cluster = await TestCluster.Start(3);
        var id = await cluster.Submit(Trials.Write(cluster.Folder, Trials.Cheap));
        await cluster.WaitForEvaluations(id, Trials.CheapBudget / 10);
        var sleeper = await cluster.Coordinator();
        var witness = cluster[await cluster.Worker()];

        cluster[sleeper].Signal("STOP");
        await Wait.Until(() => witness.Error.Contains($"{sleeper} is gone", StringComparison.Ordinal), "the node is given up");
        cluster[sleeper].Signal("CONT");
        await Wait.Until(() => cluster[sleeper].Error.Contains("will rejoin", StringComparison.Ordinal), "the node learns of it");
        await cluster.WaitForNodes(3);

        await Trials.AssertSameAsQuiet(Trials.Cheap, await cluster.Attach(id));
    }

    [Fact]
    public async Task Either_of_two_nodes_goes_on_alone_with_the_two_node_profile()
    {
        using var cluster = await TestCluster.Start(2, "--config", Repository.PathOf("cluster-config/two-nodes.conf"));
        var id = await cluster.Submit(Trials.Write(cluster.Folder, Trials.Cheap));
        await cluster.WaitForEvaluations(id, Trials.CheapBudget / 5);

        cluster[cluster.Seeds.Min(StringComparer.Ordinal)!].Kill();

        await Trials.AssertSameAsQuiet(Trials.Cheap, await cluster.Attach(id));
    }
}
