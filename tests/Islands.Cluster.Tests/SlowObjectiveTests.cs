using Islands.Runtime.Storage;

namespace Islands.Cluster.Tests;

public sealed class SlowObjectiveTests(SharedCluster shared) : OnSharedCluster(shared)
{
    [Fact]
    public async Task Loss_of_the_coordinator_repeats_only_the_evaluations_in_flight_and_all_can_be_fetched()
    {
        const int Workers = 3;
        var id = await Cluster.Submit(Trials.Write(Cluster.Folder, Trials.Slow));
        await Cluster.WaitForEvaluations(id, Trials.SlowBudget / 4);

        Cluster[await Cluster.Coordinator()].Kill();
        var result = await Cluster.Attach(id);

        await Trials.AssertSameAsQuiet(Trials.Slow, result);

        // One for each worker, and one that the coordinator had written but not yet sent, since its disk never comes back.
        Assert.InRange(Trials.Calls(Cluster.Folder), Trials.SlowBudget, Trials.SlowBudget + Workers + 1);
        using var fetched = RunFolder.Open(Cluster.Folder[$"fetched-{id}"]);
        Assert.Equal(Trials.SlowBudget, fetched.Run.Evaluations().Count());
    }

    [Fact]
    public async Task Noisy_objective_survives_a_kill_and_ends_on_its_budget()
    {
        var id = await Cluster.Submit(Trials.Write(Cluster.Folder, Trials.Slow, noise: 0.5));
        await Cluster.WaitForEvaluations(id, Trials.SlowBudget / 4);

        Cluster[await Cluster.Worker()].Kill();
        var result = await Cluster.Attach(id);

        Assert.Equal(Trials.SlowBudget, (long)result["evaluations"]!);
        Assert.Equal(0, (long)result["failed_evaluations"]!);
        Assert.InRange(Trials.Calls(Cluster.Folder), Trials.SlowBudget, Trials.SlowBudget + 1);
    }
}
