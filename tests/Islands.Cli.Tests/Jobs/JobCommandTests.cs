using System.Text.Json.Nodes;
using Islands.Core.Algorithms;
using Islands.Problems;
using Islands.Problems.Formulas;

namespace Islands.Cli.Tests.Jobs;

[StartsProcesses]
public sealed class JobCommandTests : IDisposable
{
    // The least area of a cylinder of volume 1000.
    private static readonly double BestCan = 3 * Math.Cbrt(2 * Math.PI * 1e6);

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Eval_answers_each_line_without_a_bounds_check_and_stops_at_a_wrong_one()
    {
        _folder.Write(
            "job.yaml", "problem: { variables: { a: [0, 1], b: [0, 1] }, maximize: a / b, subject_to: [a == b, a >= 1] }");

        using var tool = await ToolProcess.Start(_folder.Root, ["eval", "job.yaml"], "10\t3\r\n\n0 0\n0,5 1\n1 1\n").Exit();

        Assert.Equal((2, "3.3333333333333335 -9 7\nNaN 1 0\n"), (tool.ExitCode, tool.Output));
        Assert.Matches("standard input:4: Expected 2 numbers.*'0,5 1'.*decimal comma", tool.Error);
    }

    [Fact]
    public async Task Eval_shows_why_a_program_failed_and_goes_on()
    {
        _folder.Write("job.yaml", "problem: { dimension: 1, bounds: [0, 1], command: sh sim.sh }");
        _folder.Write("sim.sh", "while read a; do [ $a = 2 ] && { echo no mesh >&2; exit 1; }; echo $a; done");

        using var tool = await ToolProcess.Start(_folder.Root, ["eval", "job.yaml", "--json"], "1\n2\n3\n").Exit();

        Assert.Equal("""{"values":[[1],["NaN"],[3]]}""", tool.Json.ToJsonString());
        Assert.Matches("(?s)line 2: .*status 1.*no mesh", tool.Error);
    }

    [Fact]
    public async Task Every_function_gives_the_same_bits_without_avx512()
    {
        var formulas = Vocabulary.Functions.Select(f => f.Value.Arguments == 1 ? $"{f.Key}(a)" : $"{f.Key}(a, b)")
            .Concat(["if(a < b, a^5, b^-2)", "sum(i, 1, 99, cos(i * a) * b^i)", "1 / min(a, -a)"]);
        _folder.Write(
            "job.yaml",
            $"problem:\n  variables: {{ a: [0, 1], b: [0, 1] }}\n  minimize: [\"{string.Join("\", \"", formulas)}\"]");
        var points = string.Concat(
            Enumerable.Range(-100, 200).Select(i => FormattableString.Invariant($"{i * i * i / 997.0} {i / 7.0}\n")));

        using var wide = await ToolProcess.Start(_folder.Root, ["eval", "job.yaml"], points).Exit();
        using var narrow =
            await ToolProcess.Start(_folder.Root, ["eval", "job.yaml"], points, new() { ["DOTNET_EnableAVX512"] = "0" }).Exit();

        Assert.Equal(200, wide.Succeeded().Output.Count(c => c == '\n'));
        Assert.Equal(wide.Output, narrow.Output);
    }

    [Fact]
    public async Task List_names_every_algorithm_and_problem_with_its_options()
    {
        using var text = await ToolProcess.Run(_folder.Root, "list");
        using var json = await ToolProcess.Run(_folder.Root, "list", "--json");

        string[] names = [.. AlgorithmCatalog.All.Select(entry => entry.Name), .. BuiltinCatalog.All.Select(entry => entry.Name)];
        JsonNode[] entries = [.. json.Json["algorithms"].AsArray(), .. json.Json["problems"].AsArray()];
        Assert.Equal(names, entries.Select(entry => (string)entry["name"]));
        Assert.All(names, name => Assert.Contains($"\n  {name} ", text.Output));
        Assert.Matches(@"\n    cr +.*from 0 to 1; default 0\.9", text.Output);
        Assert.Equal(
            0.9,
            (double)entries.Single(e => (string)e["name"] == "de")["options"].AsArray()
                .Single(o => (string)o["name"] == "cr")["default"]);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task The_job_of_init_runs_at_once_with_or_without_python(bool hasPython)
    {
        using var init =
            await ToolProcess.Start(_folder.Root, ["init"], environment: hasPython ? [] : new() { ["PATH"] = "/nowhere" }).Exit();
        init.Succeeded();
        using var run = await ToolProcess.Run(_folder.Root, "run", "job.yaml", "--json", "--seed", "1");

        Assert.InRange((double)run.Json["best"]["value"], BestCan - 1e-9, BestCan * 1.01);
        Assert.Equal(hasPython, File.ReadAllText(_folder["job.yaml"]).Contains("\n  command:", StringComparison.Ordinal));
        Assert.Contains("$schema=job.schema.json", File.ReadAllText(_folder["job.yaml"]));
        Assert.Equal(File.ReadAllText(Repository.PathOf("docs/job.schema.json")), File.ReadAllText(_folder["job.schema.json"]));
    }

    [Fact]
    public async Task Init_overwrites_nothing()
    {
        _folder.Write("objective.py", "mine");

        using var init = await ToolProcess.Run(_folder.Root, "init");

        Assert.Equal(
            (2, "mine", false), (init.ExitCode, File.ReadAllText(_folder["objective.py"]), File.Exists(_folder["job.yaml"])));
        Assert.Contains("objective.py is already here", init.Error);
    }

    [Fact]
    public async Task The_quickstart_finds_the_best_can()
    {
        using var run = await ToolProcess.Run(_folder.Root, "run", Repository.PathOf("examples/quickstart.yaml"), "--json");

        Assert.InRange((double)run.Json["best"]["value"], BestCan - 1e-9, BestCan * 1.0001);
    }

    [Fact]
    public async Task An_exported_population_starts_another_run()
    {
        _folder.Write("job.yaml", """
            problem: { variables: { value: [0, 1], "=b": [0, 1] }, minimize: "x[1] + x[2]" }
            islands: [{ algorithm: de, population: 10 }]
            stop: { evaluations: 1000 }
            seed: 1
            """);
        using var first = await ToolProcess.Run(_folder.Root, "run", "job.yaml", "--out", "first", "--json");
        using var export = await ToolProcess.Run(_folder.Root, "export", "first", "--format", "csv");
        export.Succeeded();
        var start = Directory.GetFiles(_folder.Root, "population.csv", SearchOption.AllDirectories).Single();

        using var second = await ToolProcess.Run(
            _folder.Root, "run", "job.yaml", "--json", "--set", $"problem.start={start}", "--set", "stop.evaluations=10");

        Assert.Equal(first.Json["best"]["x"].ToJsonString(), second.Json["best"]["x"].ToJsonString());
    }

    [Fact]
    public async Task A_wrong_job_ends_with_status_2_and_all_its_errors_before_anything_runs()
    {
        _folder.Write(
            "job.yaml",
            "problem: { dimension: 1, bounds: [0, 1], command: touch ran }\nislands: [shaed]\nstop: { evaluatons: 5 }");

        using var run = await ToolProcess.Run(_folder.Root, "run", "job.yaml", "--out", "out", "--json");

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Matches(@"\Aerror: job.yaml:2: .*'shade'\?\nerror: job.yaml:3: .*'evaluations'\?\n\z", run.Error);
        Assert.Equal([_folder["job.yaml"]], Directory.GetFileSystemEntries(_folder.Root));
    }
}
