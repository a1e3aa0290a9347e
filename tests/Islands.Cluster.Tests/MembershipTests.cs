namespace Islands.Cluster.Tests;

public class MembershipTests
{
    [Fact]
    public async Task Joining_node_takes_islands_and_leaving_nodes_hand_theirs_over()
    {
        // The run must outlast three changes of the cluster, so it has more epochs than the others.
        var job = Trials.Cheap.Replace("every: 250", "every: 100", StringComparison.Ordinal);
        using var cluster = await TestCluster.Start(2, "--config", "slow-network");
        var id = await cluster.Submit(Trials.Write(cluster.Folder, job));
        var (coordinator, worker, newcomer) = (await cluster.Coordinator(), await cluster.Worker(), TestCluster.FreeAddress());

        cluster.StartNode(newcomer);
        await cluster.WaitFor(id, run => run.Places.Any(place => place.Node == newcomer), "the newcomer has islands");
        cluster[coordinator].Signal("TERM");
        Assert.Equal(143, (await cluster[coordinator].Exit()).ExitCode);
        await cluster.WaitFor(id, run => run.Places.Any(place => place.Node == worker), "the other seed has taken over");
        cluster[newcomer].Signal("TERM");
        await cluster.WaitFor(id, run => run.Places.All(place => place.Node == worker), "the leaver has no islands");
        var result = await cluster.Attach(id);

        await Trials.AssertSameAsQuiet(job, result);
        Assert.Equal(0, Trials.Recoveries(result));
    }

    [Fact]
    public async Task Strangers_are_refused_with_the_cause_and_take_no_node_down()
    {
        using var cluster = await TestCluster.Start(3);
        (await ToolProcess.Run(cluster.Folder.Root, "certs", "other")).Succeeded();
        var victim = await cluster.Worker();

        var client = await ToolProcess.Run(cluster.Folder.Root, "status", "--cluster", cluster.Seeds[0], "--certs", "other");
        var node = await cluster.StartNode(TestCluster.FreeAddress(), certs: "other").Exit();

        // The members still dial this address, and find the stranger there.
        cluster[victim].Kill();
        var impostor = cluster.StartNode(victim, certs: "other");
        await Wait.Until(() => impostor.Error.Contains("another cluster", StringComparison.Ordinal), "the impostor is told");
        await cluster.WaitForNodes(2);
        var id = await cluster.Submit(Trials.Write(cluster.Folder, Trials.Slow));

        Assert.All([client, node], refused => Assert.Equal(1, refused.ExitCode));
        Assert.All([client, node], refused =>
            Assert.Contains("made for another cluster", refused.Error, StringComparison.Ordinal));
        await Trials.AssertSameAsQuiet(Trials.Slow, await cluster.Attach(id));
        Assert.All(cluster.Seeds.Except([victim]), seed =>
            Assert.DoesNotContain("rejoin", cluster[seed].Error, StringComparison.Ordinal));
    }
}
