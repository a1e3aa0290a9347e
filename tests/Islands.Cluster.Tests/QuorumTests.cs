namespace Islands.Cluster.Tests;

/// <summary>Losses that leave a bare majority of the nodes, or less.</summary>
public sealed class QuorumTests
{
    [Fact]
    public async Task Run_survives_loss_of_all_nodes_and_of_one_data_folder_and_goes_on_without_the_first_seed()
    {
        using var cluster = await TestCluster.Start(3);
        var id = await cluster.Submit(Trials.Write(cluster.Folder, Trials.CheapOnCluster));
        await cluster.WaitForEvaluations(id, Trials.ClusterBudget / 3);

        Array.ForEach(cluster.Seeds, seed => cluster[seed].Kill());
        Directory.Delete(cluster.DataOf(cluster.Seeds[1]), recursive: true);
        var emptied = cluster.StartNode(cluster.Seeds[1]);
        await Wait.Until(() => emptied.Error.Contains("1 of its 3 seeds", StringComparison.Ordinal), "a minority waits");
        cluster.StartNode(cluster.Seeds[2]);
        await cluster.WaitForNodes(2);
        var resumed = await cluster.WaitForEvaluations(id, 1);
        var result = await cluster.Attach(id);

        await Trials.AssertSameAsQuiet(Trials.CheapOnCluster, result);
        Assert.Contains(resumed.Events, news => news.Text.Contains("after a crash", StringComparison.Ordinal)
            && news.Evaluations > 0);
    }

    [Fact]
    public async Task Run_survives_loss_of_a_second_node_of_five_during_recovery()
    {
        using var cluster = await TestCluster.Start(5);
        var id = await cluster.Submit(Trials.Write(cluster.Folder, Trials.CheapOnCluster));
        await cluster.WaitForEvaluations(id, Trials.ClusterBudget / 5);
        var (coordinator, worker) = (await cluster.Coordinator(), await cluster.Worker());

        cluster[worker].Kill();
        await cluster.WaitFor(id, run => run.Events.Count > 0, "recovery begins");
        cluster[coordinator].Kill();

        await Trials.AssertSameAsQuiet(Trials.CheapOnCluster, await cluster.Attach(id));
    }

    [Fact]
    public async Task Either_of_two_nodes_goes_on_alone_with_the_two_node_profile()
    {
        using var cluster = await TestCluster.Start(2, "--config", Repository.PathOf("cluster-config/two-nodes.conf"));
        var id = await cluster.Submit(Trials.Write(cluster.Folder, Trials.CheapOnCluster));
        await cluster.WaitForEvaluations(id, Trials.ClusterBudget / 5);

        cluster[cluster.Seeds.Min(StringComparer.Ordinal)!].Kill();

        await Trials.AssertSameAsQuiet(Trials.CheapOnCluster, await cluster.Attach(id));
    }
}
