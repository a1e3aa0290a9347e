using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Islands.Cli.Tests.Running;

[StartsProcesses]
public sealed class WorkerDisplayTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_hung_evaluation_is_named_while_it_hangs()
    {
        _folder.Write(
            "sim.sh", "k=0; while read a; do k=$((k+1)); [ $k = 20 ] && echo $a > hung && sleep 300; echo $a; done");
        using var run = Start("problem: { variables: { a: [0, 1] }, command: sh sim.sh }\nislands: [de]", "--workers", "1");

        await run.Until(() => run.Error.Contains("'timeout: ") && run.Error.Contains("for one evaluation"), "the hang is named");
        run.Signal("INT");
        await run.Exit();

        Assert.Matches(@"An evaluation has been running for \d+ s on this machine", run.Error);
        var hung = File.ReadAllText(_folder["hung"]).Trim();
        Assert.Contains($"input: a = {hung}\n", run.Error, StringComparison.OrdinalIgnoreCase);
    }

    [Fact]
    public async Task A_slow_narrow_run_is_told_of_its_idle_workers_its_long_budget_and_its_infeasible_best()
    {
        _folder.Write("sim.sh", "while read a b; do sleep 0.1; echo $a 2; done");
        using var run = Start(
            "problem: { dimension: 2, bounds: [0, 1], constraints: 1, command: sh sim.sh }\n"
                + "islands: [{ algorithm: de, population: 4 }]",
            "--workers", "16");

        string[] awaited = ["'parallel: 16'", "may make 20,000 evaluations", "of 16 workers busy", "(infeasible by 2)"];
        await run.Until(() => awaited.All(run.Error.Contains), "all is said");
        run.Signal("INT");
        await run.Exit();

        var workers = JsonNode.Parse(File.ReadAllText(_folder["out/result.json"]))["workers"];
        Assert.Equal(16, (int)workers["count"]);
        Assert.InRange((double)workers["busy"], 0.001, 0.25);
        Assert.Single(Regex.Matches(run.Error, "Many workers are idle"));
        Assert.Contains("16 workers were busy", run.Output);
        Assert.Contains("(infeasible by 2)", run.Output);
        Assert.Contains("16 workers were busy", File.ReadAllText(_folder["out/report.html"]));
    }

    [Fact]
    public async Task A_search_wider_than_the_cores_suggests_more_workers()
    {
        using var run = await Start(
            "problem: { dimension: 1, bounds: [0, 1], command: cat }\nislands: [de]\nparallel: 4000\nstop: { evaluations: 20 }")
            .Exit();

        Assert.Contains("add --workers 4000", run.Succeeded().Error);
    }

    [Fact]
    public async Task Evaluations_in_place_are_measured_too()
    {
        using var run = await Start(
            "problem: { builtin: rastrigin, dimension: 30 }\nislands: [de]\nstop: { evaluations: 5e5 }",
            "--workers", "2", "--json").Exit();

        // One island can use only one of the two.
        Assert.InRange((double)run.Json["workers"]["busy"], 0.001, 0.5);
        Assert.DoesNotContain("warning", run.Error);
    }

    [Fact]
    public async Task A_study_of_one_slow_run_uses_every_worker_and_gives_the_same_row()
    {
        _folder.Write("sim.sh", "while read a; do echo $ISLANDS_WORKER >> workers; sleep 0.02; echo $a; done");
        _folder.Write("study.yaml", """
            problems: [{ name: line, dimension: 1, bounds: [0, 1], command: sh sim.sh }]
            solvers: { de: { islands: [{ algorithm: de, population: 12, count: 2 }] } }
            runs: 1
            stop: { evaluations: 120 }
            seed: 1
            """);

        using var alone = await ToolProcess.Run(_folder.Root, "study", "study.yaml", "--out", "alone", "--workers", "1");
        using var shared = await ToolProcess.Run(_folder.Root, "study", "study.yaml", "--out", "shared", "--workers", "4");

        alone.Succeeded();
        shared.Succeeded();
        var calls = File.ReadAllLines(_folder["workers"]);
        Assert.Equal(240, calls.Length);
        Assert.Equal(["0", "1", "2", "3"], calls.Distinct().Order());
        Assert.Equal(RowUpToSeconds("alone"), RowUpToSeconds("shared"));

        string[] RowUpToSeconds(string study) => File.ReadAllLines(_folder[$"{study}/runs.csv"])[1].Split(',')[..10];
    }

    private ToolProcess Start(string job, params string[] words) =>
        ToolProcess.Start(_folder.Root, ["run", _folder.Write("job.yaml", job), "--out", "out", "--seed", "1", .. words]);
}
