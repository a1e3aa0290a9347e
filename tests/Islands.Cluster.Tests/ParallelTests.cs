using System.Text.Json.Nodes;

namespace Islands.Cluster.Tests;

public sealed class ParallelTests(SharedCluster shared) : OnSharedCluster(shared)
{
    private const long Budget = ParallelTrials.Budget;

    [Theory]
    [InlineData("listed")]
    [InlineData("default")]
    [InlineData("front")]
    public async Task A_number_gives_the_local_answer_while_a_node_is_lost_and_joins_again(string kind)
    {
        var result = await LoseANodeAndLetItJoin(kind, "8");

        await Trials.AssertSameAsQuiet(ParallelTrials.Job(kind, "8"), result);
        Assert.InRange(Trials.Calls(Cluster.Folder), Budget, Budget + 1);
    }

    [Fact]
    public async Task With_auto_a_lost_node_costs_only_its_evaluation_in_flight()
    {
        var result = await LoseANodeAndLetItJoin("default", "auto");

        Assert.Equal(Budget, (long)result["evaluations"]);
        Assert.InRange(Trials.Calls(Cluster.Folder), Budget, Budget + 1);
    }

    [Fact]
    public async Task A_study_of_one_slow_run_uses_every_node_and_gives_the_local_row_through_a_kill()
    {
        var places = Cluster.Folder.Write("places", "");
        var gate = Cluster.Folder.Write(ParallelTrials.Gate, "");
        Cluster.Folder.Write("sim.sh", $"""
            while read a; do
              pwd >> '{places}'
              sleep 0.01
              while [ -e '{gate}' ] && [ $(wc -l < '{places}') -gt 30 ]; do sleep 0.1; done
              echo $a
            done
            """);
        Cluster.Folder.Write("study.yaml", """
            problems: [{ name: line, dimension: 1, bounds: [0, 1], command: sh sim.sh }]
            solvers: { de: { islands: [de], parallel: 6 } }
            runs: 1
            stop: { evaluations: 120 }
            seed: 1
            """);

        var study = Cluster.Run("study", "study.yaml", "--out", "shared");
        await Wait.Until(
            () => File.ReadAllLines(places) is { Length: > 30 } calls && calls.Distinct().Count() == 3, "every node evaluates");
        Cluster[await Cluster.Worker()].Kill();
        File.Delete(gate);
        (await study).Succeeded();
        (await ToolProcess.Run(Cluster.Folder.Root, "study", "study.yaml", "--out", "alone", "--workers", "1")).Succeeded();

        Assert.Equal(RowUpToSeconds("alone"), RowUpToSeconds("shared"));

        string[] RowUpToSeconds(string name) => File.ReadAllLines(Cluster.Folder[$"{name}/runs.csv"])[1].Split(',')[..10];
    }

    /// <summary>The programs wait at a gate while the node is away, so that the run is still going when it is back.</summary>
    private async Task<JsonNode> LoseANodeAndLetItJoin(string kind, string parallel)
    {
        var id = await Cluster.Submit(Trials.Write(Cluster.Folder, ParallelTrials.Job(kind, parallel, Cluster.Folder.Root)));
        await Wait.Until(() => Trials.Calls(Cluster.Folder) >= Budget / 4, "a quarter of the budget is spent");

        Cluster.Folder.Write(ParallelTrials.Gate, "");
        var lost = await Cluster.Worker();
        Cluster[lost].Kill();
        await Cluster.WaitFor(id, run => run.Workers?.Count == 2, "the node is given up");
        Cluster.StartNode(lost);
        await Cluster.WaitFor(id, run => run.Workers?.Count == 3, "the node has joined");
        var status = (await Cluster.Run("status", "--json")).Json["runs"].AsArray().Single(run => (string)run["id"] == id);
        File.Delete(Cluster.Folder[ParallelTrials.Gate]);

        Assert.Equal(3, (int)status["workers"]["count"]);
        return await Cluster.Attach(id);
    }
}
