using System.Text.Json.Nodes;

namespace Islands.Cluster.Tests;

public sealed class SimulatorTests(SharedCluster shared) : OnSharedCluster(shared)
{
    [Fact]
    public async Task The_circuit_survives_loss_of_the_coordinator_and_its_folders_are_fetched()
    {
        const int Budget = 300;
        string[] job =
            ["run", Repository.PathOf("examples/circuit/job.yaml"), "--seed", "1", "--set", "problem.keep=all", "--json"];
        var id = (string)(await Cluster.Run([.. job, "--detach"])).Json["id"]!;
        await Cluster.WaitForEvaluations(id, Budget / 10);

        Cluster[await Cluster.Coordinator()].Kill();
        var result = await Cluster.Attach(id);
        var quiet = (await ToolProcess.Run(Cluster.Folder.Root, [.. job, "--out", "quiet"])).Json;

        Assert.Equal((string?)quiet["digest"], (string?)result["digest"]);
        Assert.True((bool)result["best"]!["feasible"]!);
        Assert.True(JsonNode.DeepEquals(quiet["best"], result["best"]));
        Assert.Equal(Read("quiet/best/bode.txt"), Read($"fetched-{id}/best/bode.txt"));
        Assert.Equal(
            Budget - (int)result["failed_evaluations"]!,
            Directory.GetDirectories(Cluster.Folder[$"fetched-{id}/evaluations"]).Length);
    }

    [Fact]
    public async Task A_node_on_which_the_program_cannot_start_is_named_and_costs_no_evaluation()
    {
        var broken = await Cluster.Worker();
        Cluster.Folder.Write("sim.sh", $"""
            case $ISLANDS_SCRATCH in {Cluster.DataOf(broken)}/*)
              echo "ModuleNotFoundError: No module named 'mesh'" >&2; exit 1;; esac
            echo $1
            """);
        Cluster.Folder.Write("job.yaml", """
            problem: { variables: { a: [0, 1] }, command: sh sim.sh, protocol: arguments }
            islands: [de, pso, de]
            stop: { evaluations: 150 }
            """);

        using var run = await Cluster.Run("run", "job.yaml", "--json", "--out", "out");

        Assert.Equal((150, 0), ((int)run.Json["evaluations"]!, (int)run.Json["failed_evaluations"]!));
        Assert.Contains($"Node {broken} is benched", run.Error);
        Assert.Contains("No module named 'mesh'", Read("out/stderr.log"));
    }

    private string Read(string file) => File.ReadAllText(Cluster.Folder[file]);
}
