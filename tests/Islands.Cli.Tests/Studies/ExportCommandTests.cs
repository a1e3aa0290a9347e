namespace Islands.Cli.Tests.Studies;

[StartsProcesses]
public sealed class ExportCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_run_exports_every_evaluation_and_its_points_start_another()
    {
        _folder.Write("job.yaml", """
            problem:
              maximize: sqrt(value) - (rate - 0.01)^2
              subject_to: [value <= 3]
              variables: { value: [-1, 4], rate: { bounds: [1e-4, 1], scale: log } }
            islands: [{ algorithm: de, population: 10, name: '=a' }, { algorithm: pso, population: 7 }]
            stop: { evaluations: 400 }
            record: all
            seed: 1
            """);
        var result = (await Run("run", "job.yaml", "--out", "out", "--json")).Json;
        var best = (double)result["best"]["value"];
        (await Run("export", "out", "--format", "csv")).Succeeded();

        var evaluations = Csv.Read(_folder["out/export/evaluations.csv"]);
        Assert.Equal(
            ["value", "rate", "value_", "constraint_1", "failure", "seconds", "island", "number", "evaluation", "time", "node"],
            evaluations[0].Keys);
        Assert.Equal(400, evaluations.Count);
        Assert.Equal((int)result["failed_evaluations"], evaluations.Count(row => row["failure"] != ""));
        Assert.All(evaluations, row => Assert.Equal(row.Number("value") < 0, row["failure"] != ""));
        Assert.Equal(best, evaluations.Where(row => row.Number("constraint_1") <= 0).Max(row => row.Number("value_")));
        Assert.Equal(["'=a", "pso-1"], Csv.Read(_folder["out/export/history.csv"]).Select(row => row["island"]).Distinct());
        Assert.Equal(17, Csv.Read(_folder["out/export/population.csv"]).Count);

        foreach (var (file, points) in new[] { ("best", 1), ("evaluations", 400) })
        {
            var again = await Run(
                "run", "job.yaml", "--json", "--out", file, "--set", $"problem.start=out/export/{file}.csv", "--set",
                $"stop.evaluations={points}");
            Assert.Equal(best, (double)again.Json["best"]["value"]);
        }
    }

    [Theory]
    [InlineData("problem: { builtin: dtlz2, objectives: 2 }", "front", "value_2")]
    [InlineData("problem: { builtin: himmelblau }\nislands: [{ algorithm: nrba, optima: 4 }]", "optima", "value")]
    public async Task A_front_or_optima_are_exported_as_in_the_result(string job, string name, string column)
    {
        _folder.Write("job.yaml", job + "\nstop: { evaluations: 3000 }\nseed: 1");
        var points = (await Run("run", "job.yaml", "--out", "out", "--json")).Json[name].AsArray();
        (await Run("export", "out", "--out", "csv")).Succeeded();
        Assert.NotEmpty(points);
        Assert.Equal(
            points.Select(point => ((double)point["x"][1], (double)(point["value"] ?? point["values"][1]))),
            Csv.Read(_folder[$"csv/{name}.csv"]).Select(row => (row.Number("x[2]"), row.Number(column))));

        var coco = await Run("export", "out", "--format", "coco");
        Assert.Equal((2, false), (coco.ExitCode, Path.Exists(_folder["out/coco"])));
    }

    [Fact]
    public async Task A_single_bbob_run_exports_for_cocopp()
    {
        _folder.Write(
            "job.yaml", "problem: { builtin: bbob, function: 2, instance: 7, dimension: 5 }\nstop: { evaluations: 500 }");
        (await Run("run", "job.yaml", "--out", "out")).Succeeded();
        (await Run("export", "out", "--format", "coco")).Succeeded();
        Assert.Contains(
            "bbobexp_f2_DIM5.dat, 7:500|", File.ReadAllText(_folder["out/coco/islands/bbobexp_f2.info"]),
            StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("csv", "is not the folder of a run or a study")]
    [InlineData("xlsx", "--format is csv or coco")]
    public async Task Bad_input_is_named(string format, string expected)
    {
        var export = await Run("export", ".", "--format", format);
        Assert.Equal(2, export.ExitCode);
        Assert.Contains(expected, export.Error, StringComparison.Ordinal);
    }

    private Task<ToolProcess> Run(params string[] arguments) => ToolProcess.Run(_folder.Root, arguments);
}
