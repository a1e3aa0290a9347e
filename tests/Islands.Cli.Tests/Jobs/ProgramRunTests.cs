using System.Globalization;

namespace Islands.Cli.Tests.Jobs;

[StartsProcesses]
public sealed class ProgramRunTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public ProgramRunTests() => _folder.Write("job.yaml", """
        problem:
          variables: { a: [0, 1], k: { bounds: [0, 9], integer: true } }
          command: sh sim.sh
        islands: [de, pso]
        stop: { evaluations: 600 }
        seed: 1
        """);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Crashes_cost_exactly_their_own_evaluations_with_any_number_of_workers()
    {
        _folder.Write("sim.sh", "while read a k; do echo $k >> calls; [ $k = 7 ] && kill -9 $$; echo $a; done");

        using var one = await Start("--workers", "1").Exit();
        var calls = File.ReadAllLines(_folder["calls"]);
        using var three = await Start("--workers", "3").Exit();

        Assert.Equal((600, 600), (calls.Length, (int)one.Json["evaluations"]));
        Assert.Contains("7", calls);
        Assert.Equal(calls.Count(k => k == "7"), (int)one.Json["failed_evaluations"]);
        Assert.Equal((string)one.Json["digest"], (string)three.Json["digest"]);
    }

    [Theory]
    [InlineData("echo no licence >&2; exit 3", "no licence")]
    [InlineData("while read a k; do echo diverged; done", "'diverged'")]
    public async Task A_program_that_always_fails_ends_the_run_with_its_own_words(string script, string words)
    {
        _folder.Write("sim.sh", script);

        using var run = await Start("--set", "stop.evaluations=1e9").Exit();

        Assert.Equal(1, run.ExitCode);
        Assert.Contains(words, run.Error);
    }

    [Fact]
    public async Task A_program_that_cannot_start_costs_no_evaluation_and_the_run_resumes_once_it_is_mended()
    {
        _folder.Write("sim.sh", "echo >> starts; echo no licence >&2; exit 3");
        using var broken = await Start("--out", "out", "--workers", "1").Exit();
        var starts = File.ReadAllLines(_folder["starts"]).Length;
        _folder.Write("sim.sh", "while read a k; do echo $a; done");

        using var resumed = await ToolProcess.Run(_folder.Root, "resume", "out", "--json");

        Assert.Equal(1, broken.ExitCode);
        Assert.InRange(starts, 3, 6);
        Assert.Contains("[worker 0] no licence", File.ReadAllText(_folder["out/stderr.log"]));
        Assert.Equal(("finished", 0), ((string)resumed.Json["status"], (int)resumed.Json["failed_evaluations"]));
    }

    [Theory]
    [InlineData("env --ignore-signal=CHLD")]
    [InlineData("unshare --user --map-root-user --pid --fork --mount-proc --kill-child")]
    public async Task A_crashed_programs_output_is_no_value_where_children_leave_no_status(string launcher)
    {
        _folder.Write("sim.sh", "echo $2 >> calls; [ $2 -lt 3 ] && { echo -999; exit 3; }; echo $1");
        string[] words = ["run", "job.yaml", "--json", "--set", "problem.protocol=arguments", "--set", "stop.evaluations=100"];

        using var run = await ToolProcess.Start(_folder.Root, words, launcher: launcher.Split(' ')).Exit();

        Assert.InRange((double)run.Json["best"]["value"], 0, 1);
        Assert.Equal(File.ReadAllLines(_folder["calls"]).Count(k => k is "0" or "1" or "2"), (int)run.Json["failed_evaluations"]);
        Assert.Contains("exited with status 3", (string)run.Json["failure"]["reason"]);
    }

    [Theory]
    [InlineData("auto", true)]
    [InlineData("all", false)]
    public async Task A_run_says_so_if_its_record_breaks_off(string record, bool isCut)
    {
        _folder.Write(
            "job.yaml", "problem: { dimension: 1, bounds: [0, 1], command: cat }\nislands: [{ algorithm: de, population: 500 }]");

        using var run = await Start("--set", "stop.evaluations=30000", "--set", $"record={record}").Exit();

        Assert.Equal(isCut, run.Succeeded().Error.Contains("of the 30,000 evaluations were recorded"));
    }

    [Fact]
    public async Task A_missing_program_is_named()
    {
        using var run = await Start("--set", "problem.command=no-such-solver --fast").Exit();

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("'no-such-solver' was not found", run.Error);
    }

    [Fact]
    public async Task A_time_limit_is_kept_while_evaluations_hang()
    {
        _folder.Write("sim.sh", "for i in 1 2 3; do read a k; echo $a; done; sleep 600");

        using var run = await Start("--set", "stop.time=3s").Exit();

        Assert.Equal(("time", 0), ((string)run.Json["stop_reason"], (int)run.Json["failed_evaluations"]));
    }

    [Theory]
    [InlineData("KILL", "lines")]
    [InlineData("KILL", "arguments")]
    [InlineData("TERM", "lines")]
    public async Task No_child_or_grandchild_outlives_the_run(string signal, string protocol)
    {
        _folder.Write("sim.sh", "trap '' TERM HUP; sleep 600 & echo $$ $! >> ids; wait");
        using var run = Start("--workers", "2", "--set", $"problem.protocol={protocol}");
        await Wait.Until(
            () => File.Exists(_folder["ids"]) && File.ReadAllLines(_folder["ids"]).Length == 2, "both programs are running");
        var ids = File.ReadAllText(_folder["ids"]).Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries);
        Assert.All(ids, id => Assert.True(Processes.IsRunning(id)));

        run.Signal(signal);

        await run.Exit();
        await Wait.Until(() => !ids.Any(Processes.IsRunning), "the programs and their children have ended");
    }

    [Theory]
    [InlineData("Thurber", "(b[0] + x * (b[1] + x * (b[2] + x * b[3]))) / (1 + x * (b[4] + x * (b[5] + x * b[6])))")]
    [InlineData("Rat43", "b[0] / (1 + math.exp(b[1] - b[2] * x)) ** (1 / b[3])")]
    public async Task Five_islands_reach_nists_certified_residual_through_a_python_program(string name, string model)
    {
        var data = OutsideData.PathOf($"nist/{name}.dat");
        var lines = File.ReadAllLines(data).Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)).ToArray();
        var certified = Number(lines.Single(words => words is ["Residual", "Sum", ..])[^1]);

        // Each box reaches from 0 to three times the larger of NIST's two starting values.
        var variables = lines.Where(words => words is [['b', _], "=", _, _, _, _])
            .Select(words => FormattableString.Invariant($"{words[0]}: [0, {3 * Math.Max(Number(words[2]), Number(words[3]))}]"));
        _folder.Write("fit.py", $$"""
            import math, sys
            rows = [tuple(map(float, line.split())) for line in open(sys.argv[1]).readlines()[60:] if line.strip()]
            for line in sys.stdin:
                b = [float(word) for word in line.split()]
                try:
                    print(sum((y - {{model}}) ** 2 for y, x in rows))
                except ArithmeticError:
                    print("nan")
            """);
        _folder.Write("job.yaml", FormattableString.Invariant($$"""
            problem:
              variables: { {{string.Join(", ", variables)}} }
              command: [python3, fit.py, '{{data}}']
            islands: [de, shade, pso, lnr, didc]
            stop: { evaluations: 1e6, target: {{certified * (1 + 1e-7)}} }
            seed: 1
            """));

        using var run = await Start().Exit();

        Assert.Equal(1, (double)run.Json["best"]["value"] / certified, tolerance: 1e-6);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private ToolProcess Start(params string[] options) =>
        ToolProcess.Start(_folder.Root, ["run", "job.yaml", "--json", .. options]);
}
