namespace Islands.Cluster.Tests;

public sealed class WorkloadTests(SharedCluster shared) : OnSharedCluster(shared)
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
        stop: { evaluations: 7.5e5 }
        checkpoint_every: 200ms
        seed: 4
        """;

    private const string ManyObjectives = """
        problem: { builtin: dtlz2, objectives: 3 }
        islands: [{ algorithm: demho, population: 30, count: 3 }]
        migration: { every: 60 }
        stop: { evaluations: 4.5e5 }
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
    [InlineData(Niching, 75_000)]
    [InlineData(ManyObjectives, 45_000)]
    public async Task Large_parcels_optima_and_fronts_survive_a_kill(string job, long killAt)
    {
        var id = await Cluster.Submit(Trials.Write(Cluster.Folder, job));
        await Cluster.WaitForEvaluations(id, killAt);

        Cluster[await Cluster.Coordinator()].Kill();
        var result = await Cluster.Attach(id);

        await Trials.AssertSameAsQuiet(job, result);
        Assert.True(Trials.Recoveries(result) > 0);
    }

    [Fact]
    public async Task Study_killed_on_three_nodes_has_the_rows_of_a_quiet_one()
    {
        Cluster.Folder.Write("study.yaml", Study);
        var id = (string)(await Cluster.Run("study", "study.yaml", "--out", "killed", "--detach", "--json")).Json["id"]!;
        await Cluster.WaitFor(id, run => run.Study?.Done >= 20, "some runs are done");

        Cluster[await Cluster.Coordinator()].Kill();
        (await ToolProcess.Run(Cluster.Folder.Root, "study", "study.yaml", "--out", "quiet")).Succeeded();
        (await Cluster.Run("attach", id, "--out", "killed")).Succeeded();

        Assert.Equal(201, Rows("quiet").Length);
        Assert.Equal(Rows("quiet"), Rows("killed"));

        string[] Rows(string folder) =>
        [
            .. File.ReadLines(Cluster.Folder[$"{folder}/runs.csv"])
                .Select(line => string.Join(',', line.Split(',').Where((_, column) => column != 10))),
        ];
    }
}
