using System.Text.Json.Nodes;
using Islands.Core;
using Islands.Core.Objectives;
using Islands.Runtime.Jobs;

namespace Islands.Cli.Tests.Running;

[StartsProcesses]
public sealed class RunTests : IDisposable
{
    private const string EveryAlgorithm = """
        problem: { builtin: bbob, function: 17, instance: 2, dimension: 11 }
        islands: [de, shade, jade, lshade, pso, lnr, didc, mgg, cmaes, bfgs, bat, { algorithm: nrba, optima: 3 }]
        allocation: adaptive
        stop: { evaluations: 150001 }
        seed: 0
        """;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Digest_is_the_same_for_any_workers_and_vector_width_and_without_actors()
    {
        var job = _folder.Write("job.yaml", EveryAlgorithm);
        var read = JobReader.Read(job, [], null);
        var alone =
            Archipelago.Run(read.Spec, ((CheapObjective)read.Objective).CreateEvaluator(), TestContext.Current.CancellationToken);

        JsonNode[] results =
        [
            await Run(job, "--workers", "1"),
            await Run(job, "--workers", "2", "--set", "record=all"),
            (await ToolProcess.Start(_folder.Root, ["run", job, "--json"], environment: new() { ["DOTNET_EnableAVX512"] = "0" })
                .Exit()).Json,
        ];

        Assert.All(results, result => Assert.Equal(alone.Digest, (string?)result["digest"]));
        Assert.All(results, result => Assert.Equal(150_001, (long)result["evaluations"]!));
        Assert.NotEqual(alone.Digest, (string?)(await Run(job, "--seed", "1"))["digest"]);
    }

    [Fact]
    public async Task Result_is_stored_as_it_is_printed_and_never_overwritten()
    {
        var job = _folder.Write(
            "job.yaml",
            "problem: { maximize: 3 - (a - 1)^2 - b, variables: { a: [-2, 2], b: [0.5, 0.5] } }\nstop: { evaluations: 7 }");

        var first = await ToolProcess.Run(_folder.Root, "run", job, "--out", "out", "--json");
        var second = await ToolProcess.Run(_folder.Root, "run", job, "--out", "out");

        var best = first.Json["best"]!;
        Assert.Equal(7, (long)first.Json["evaluations"]!);
        Assert.Equal(2.5 - Math.Pow((double)best["variables"]!["a"]! - 1, 2), (double)best["value"]!, 1e-12);
        Assert.Equal(2, second.ExitCode);
        Assert.Contains("islands resume out", second.Error, StringComparison.Ordinal);
        Assert.Equal(
            first.Output, await File.ReadAllTextAsync(_folder["out/result.json"], TestContext.Current.CancellationToken));
        Assert.Equal(
            ["report.html", "result.json", "run.db"],
            Directory.GetFileSystemEntries(_folder["out"]).Select(Path.GetFileName).Order());
    }

    [Fact]
    public async Task Time_limit_ends_a_run_whose_evaluations_never_return_and_counts_those_that_did()
    {
        _folder.Write(
            "stuck.py",
            "import sys, time\nfor count, line in enumerate(sys.stdin):\n"
            + "    time.sleep(0.002 if count < 3 else 1e6)\n    print(count + 1)");
        var job = _folder.Write(
            "job.yaml",
            "problem: { command: python3 stuck.py, dimension: 2, bounds: [0, 1] }\nislands: [de]\nstop: { time: 8s }");

        var result = await Run(job, "--workers", "2");

        Assert.Equal("time", (string?)result["stop_reason"]);
        Assert.Equal(6, (long)result["evaluations"]!);
        Assert.Equal(1, (double)result["best"]!["value"]!);
    }

    [Fact]
    public async Task First_crash_is_shown_while_the_run_goes_on()
    {
        _folder.Write(
            "once.py", "import os, time\nif not os.path.exists('mark'):\n    open('mark', 'w')\n    1 / 0\ntime.sleep(1e6)");
        var job = _folder.Write("job.yaml", "problem: { command: python3 once.py, dimension: 2, bounds: [0, 1] }");

        using var run = ToolProcess.Start(_folder.Root, ["run", job, "--workers", "1"]);

        await run.Until(() => run.Error.Contains("ZeroDivisionError", StringComparison.Ordinal), "the crash is shown");
    }

    [Fact]
    public async Task One_island_keeps_every_worker_busy()
    {
        // Nobody answers until four copies are evaluating at once.
        _folder.Write("meet.py", """
            import glob, os, sys, time
            for line in sys.stdin:
                open("here-" + os.environ["ISLANDS_WORKER"], "w").close()
                while len(glob.glob("here-*")) < 4:
                    time.sleep(0.01)
                print(1)
            """);
        var job = _folder.Write(
            "job.yaml",
            "problem: { command: python3 meet.py, dimension: 2, bounds: [0, 1] }\nislands: [de]\nstop: { evaluations: 20 }");

        Assert.Equal(20, (long)(await Run(job, "--workers", "4"))["evaluations"]!);
    }

    [Fact]
    public async Task Quick_program_gives_the_result_of_the_same_formula()
    {
        _folder.Write("quick.py", "import sys\nfor line in sys.stdin:\n    print(max(abs(float(x)) for x in line.split()))");

        // A program's repeats are free and a formula's are not, so the search must be one that never comes to a point twice.
        const string Rest = "dimension: 3, bounds: [-1, 2] }\nislands: [cmaes, cmaes]\nstop: { evaluations: 30000 }\nseed: 2";

        var program = await Run(_folder.Write("program.yaml", "problem: { command: python3 quick.py, " + Rest));
        var formula = await Run(
            _folder.Write("formula.yaml", "problem: { minimize: 'max(abs(x[1]), abs(x[2]), abs(x[3]))', " + Rest));

        Assert.Equal((string?)formula["digest"], (string?)program["digest"]);
    }

    [Fact]
    public async Task A_long_front_is_shown_from_end_to_end()
    {
        var job = _folder.Write(
            "job.yaml", "problem: { variables: { a: { bounds: [0, 18], integer: true } }, minimize: [a, -a] }\nseed: 1");

        var run = (await ToolProcess.Run(_folder.Root, "run", job)).Succeeded();

        var shown = run.Output.Split('\n').Where(line => line.Contains("  at  ")).Select(line => line.Split(' ')[^1]);
        Assert.Equal("a 0 2 4 6 8 10 12 14 16 18", string.Join(' ', shown));
    }

    [Fact]
    public async Task Setting_that_diverges_is_warned_of_in_one_line()
    {
        var job = _folder.Write(
            "job.yaml",
            "problem: { builtin: sphere, dimension: 2 }\nislands: [{ algorithm: pso, inertia: 0.99, c1: 3, c2: 3, count: 2 }]");

        var run = (await ToolProcess.Run(_folder.Root, "run", job)).Succeeded();

        Assert.Single(run.Error.Split('\n'), line => line.StartsWith("warning: pso-1", StringComparison.Ordinal)
            && line.Contains("diverge", StringComparison.Ordinal));
        Assert.StartsWith("Best value", run.Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--workers 0", "--workers takes a whole number")]
    [InlineData("--detach", "--detach needs --cluster")]
    [InlineData("--cluster host:port", "HOST:PORT")]
    [InlineData("--seed many", "many")]
    [InlineData("--wrokers 2", "--wrokers")]
    public async Task Wrong_command_line_is_bad_input_and_leaves_nothing_behind(string words, string message)
    {
        var job = _folder.Write("job.yaml", "problem: { builtin: sphere, dimension: 2 }");

        var run = await ToolProcess.Run(_folder.Root, ["run", job, .. words.Split(' ')]);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(message, run.Error, StringComparison.Ordinal);
        Assert.False(Directory.Exists(_folder["runs"]));
    }

    private async Task<JsonNode> Run(string job, params string[] words) =>
        (await ToolProcess.Run(_folder.Root, ["run", job, "--json", .. words])).Json;
}
