using Islands.Runtime.Storage;

namespace Islands.Cluster.Tests;

public class SlowObjectiveTests
{
    [Fact]
    public async Task Loss_of_the_coordinator_repeats_only_the_evaluations_in_flight_and_all_can_be_fetched()
    {
        const int Workers = 3;
        using var cluster = await TestCluster.Start(Workers);
        var id = await cluster.Submit(Trials.Write(cluster.Folder, Trials.Slow));
        await cluster.WaitForEvaluations(id, Trials.SlowBudget / 4);

        cluster[await cluster.Coordinator()].Kill();
        var result = await cluster.Attach(id);

        await Trials.AssertSameAsQuiet(Trials.Slow, result);

        // One for each worker, and one that the coordinator had written but not yet sent, since its disk never comes back.
        Assert.InRange(Trials.Calls(cluster.Folder), Trials.SlowBudget, Trials.SlowBudget + Workers + 1);
        using var fetched = RunFolder.Open(cluster.Folder[$"fetched-{id}"]);
        Assert.Equal(Trials.SlowBudget, fetched.Run.Evaluations().Count());
    }

    [Fact]
    public async Task Noisy_objective_survives_a_kill_and_ends_on_its_budget()
    {
        using var cluster = await TestCluster.Start(3);
        var id = await cluster.Submit(Trials.Write(cluster.Folder, Trials.Slow, noise: 0.5));
        await cluster.WaitForEvaluations(id, Trials.SlowBudget / 4);

        cluster[await cluster.Worker()].Kill();
        var result = await cluster.Attach(id);

        Assert.Equal(Trials.SlowBudget, (long)result["evaluations"]!);
        Assert.Equal(0, (long)result["failed_evaluations"]!);
        Assert.InRange(Trials.Calls(cluster.Folder), Trials.SlowBudget, Trials.SlowBudget + 1);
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
}
