using Islands.Runtime.Storage;
using Islands.Runtime.Studies;
using Islands.Runtime.Studies.Comparing;

namespace Islands.Cli.Tests.Studies;

[StartsProcesses]
public sealed class StudyCommandTests : IDisposable
{
    private const string Small = """
        problems: [{ builtin: bbob, function: [1, 15], instance: 2, dimension: 3 }]
        solvers: { default: {}, pair: { islands: [shade, pso] } }
        runs: 3
        stop: { evaluations: 3000, error: 1e-8 }
        seed: 5
        """;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Rows_do_not_depend_on_workers_and_a_seed_repeats_its_row()
    {
        _folder.Write("study.yaml", Small);
        var text = (await Run("study", "study.yaml", "--out", "one", "--workers", "1")).Succeeded().Output;
        var json = (await Run("study", "study.yaml", "--out", "five", "--workers", "5", "--json")).Json;
        Assert.Equal(RowsWithoutSeconds("one"), RowsWithoutSeconds("five"));
        Assert.All(
            ["win/tie/loss", "Friedman rank", "ERT", "median", "separable"],
            word => Assert.Contains(word, text, StringComparison.Ordinal));
        Assert.All(
            ["comparison.csv", "comparison.md", "comparison.tex", "result.json"],
            name => Assert.True(File.Exists(_folder[$"one/{name}"])));

        var rows = Csv.Read(_folder["one/runs.csv"]);
        Assert.Equal(("finished", 12, 5), ((string)json["status"], (int)json["runs"], (int)json["seed"]));
        Assert.Equal(rows[9..].Average(row => row.Number("error")), (double)json["problems"][1]["results"][1]["mean"], 1e-12);

        _folder.Write(
            "job.yaml", "problem: { builtin: bbob, instance: 2, dimension: 3 }\nstop: { evaluations: 3000, error: 1e-8 }");
        foreach (var (row, islands) in new[] { (rows[1], "null"), (rows[10], "[shade, pso]") })
        {
            var single = (await Run(
                "run", "job.yaml", "--json", "--seed", row["seed"], "--set", $"problem.function={row["function"]}", "--set",
                $"islands={islands}")).Json;
            Assert.Equal(
                (row.Number("best"), row["evaluations"], row["evaluations_to_target"]),
                ((double)single["best"]["value"], $"{single["evaluations"]}", $"{single["evaluations_to_target"]}"));
        }
    }

    [Fact]
    public async Task A_killed_study_resumes_to_the_quiet_rows_and_repeats_no_finished_run()
    {
        // One copy of the program starts for each run. From the sixth on, it waits for as long as the gate is shut.
        _folder.Write("model.sh", """
            echo >> starts
            while [ -e gate ] && [ $(wc -l < starts) -gt 5 ]; do sleep 0.05; done
            while read x y; do echo $x; done
            """);
        _folder.Write("study.yaml", """
            problems: [{ command: [sh, model.sh], dimension: 2, bounds: [1, 2], optimum: 1 }]
            solvers: { de: { islands: de }, pso: { islands: pso } }
            runs: 6
            stop: { evaluations: 120 }
            seed: 2
            """);
        _folder.Write("gate", "");
        using (var study = ToolProcess.Start(_folder.Root, ["study", "study.yaml", "--out", "killed", "--workers", "1"]))
        {
            await Wait.Until(() => Starts() == 6 && StoredRows("killed").Count == 5, "five runs are stored");
        }

        var before = StoredRows("killed");
        File.Delete(_folder["gate"]);
        (await Run("resume", "killed", "--workers", "1")).Succeeded();
        Assert.Equal(13, Starts());
        Assert.Subset(
            Csv.Read(_folder["killed/runs.csv"]).Select(row => row.Number("seconds")).ToHashSet(),
            before.Select(row => row.Seconds).ToHashSet());

        (await Run("study", "study.yaml", "--out", "quiet")).Succeeded();
        Assert.Equal(RowsWithoutSeconds("quiet"), RowsWithoutSeconds("killed"));
        Assert.Equal(File.ReadAllText(_folder["quiet/comparison.md"]), File.ReadAllText(_folder["killed/comparison.md"]));
    }

    [Fact]
    public async Task A_wrong_study_leaves_no_folder()
    {
        _folder.Write("study.yaml", Small.Replace("[1, 15]", "20..25"));
        var study = await Run("study", "study.yaml", "--out", "out");
        Assert.Equal((2, false), (study.ExitCode, Path.Exists(_folder["out"])));
        Assert.Contains("study.yaml:1:", study.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_study_in_which_every_evaluation_fails_has_failed()
    {
        _folder.Write("study.yaml", "problems: [{ minimize: sqrt(a), variables: { a: [-2, -1] } }]\nruns: 2");
        var study = await Run("study", "study.yaml", "--out", "out");
        Assert.Equal(1, study.ExitCode);
        Assert.Contains("Every evaluation failed", study.Error, StringComparison.Ordinal);
        Assert.Equal(["", ""], Csv.Read(_folder["out/runs.csv"]).Select(row => row["best"]));
    }

    [Fact]
    public async Task The_example_runs_and_exports()
    {
        var example = Repository.PathOf("examples/study.yaml");
        (await Run("study", example, "--out", "out", "--set", "runs=2", "--set", "stop.evaluations=900")).Succeeded();
        Assert.Equal(3, (await Run("export", "out", "--format", "coco", "--json")).Json["files"].AsArray().Count);
        Assert.Equal(15, Directory.GetFiles(_folder["out/coco"], "*.info", SearchOption.AllDirectories).Length);

        (await Run("export", "out")).Succeeded();
        var runs = Csv.Read(_folder["out/runs.csv"]);
        Assert.Equal(runs.Select(row => row["best"]), Csv.Read(_folder["out/export/best.csv"]).Select(row => row["best"]));
        Assert.Equal(runs[^1]["error"], Csv.Read(_folder["out/export/trace.csv"])[^1]["error"]);
        Assert.True(Csv.Read(_folder["out/export/history.csv"])[0].Number("r_s") > 0);
    }

    private Task<ToolProcess> Run(params string[] arguments) => ToolProcess.Run(_folder.Root, arguments);

    private long Starts() => new FileInfo(_folder["starts"]) is { Exists: true } starts ? starts.Length : 0;

    private IReadOnlyList<StudyRow> StoredRows(string name)
    {
        using var folder = RunFolder.Open(_folder[name]);
        return StudyResults.Of(folder.Run).Rows;
    }

    private string[] RowsWithoutSeconds(string name) =>
        [.. Csv.Read(_folder[$"{name}/runs.csv"]).Select(row => string.Join(',', row.Where(cell => cell.Key != "seconds")))];
}
