using System.Globalization;
using System.Text.Json.Nodes;

namespace Islands.Cli.Tests.Fitting;

[StartsProcesses]
public sealed class FitRunTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    /// <summary>Each box reaches from 0 to three times the larger of NIST's two starting values.</summary>
    [Theory]
    [InlineData("Bennett5", "b1 * (b2 + x)^(-1 / b3)")]
    [InlineData("BoxBOD", "b1 * (1 - exp(-b2 * x))")]
    [InlineData("Eckerle4", "b1 / b2 * exp(-0.5 * ((x - b3) / b2)^2)")]
    [InlineData("MGH09", "b1 * (x^2 + x * b2) / (x^2 + x * b3 + b4)")]
    [InlineData("MGH10", "b1 * exp(b2 / (x + b3))")]
    [InlineData("Rat42", "b1 / (1 + exp(b2 - b3 * x))")]
    [InlineData("Rat43", "b1 / (1 + exp(b2 - b3 * x))^(1 / b4)")]
    [InlineData("Thurber", "(b1 + b2 * x + b3 * x^2 + b4 * x^3) / (1 + b5 * x + b6 * x^2 + b7 * x^3)")]
    public async Task A_fit_with_no_start_and_no_stop_gives_NISTs_certified_values(string name, string model)
    {
        var lines = File.ReadAllLines(OutsideData.PathOf($"nist/{name}.dat"))
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)).ToArray();
        var parameters = lines.Where(words => words is [['b', _], "=", ..]).ToArray();
        var variables = from words in parameters
                        let limit = 3 * new[] { Number(words[2]), Number(words[3]) }.MaxBy(Math.Abs)
                        select FormattableString.Invariant($"{words[0]}: [{Math.Min(0, limit)}, {Math.Max(0, limit)}]");
        var rows = lines.SkipWhile(words => words is not ["Data:", "y", "x"]).Where(words => words.Length == 2);
        File.WriteAllLines(_folder["data.csv"], rows.Select(words => string.Join(',', words)).Prepend("y,x"));

        var fit = (await Run($$"""
            problem:
              variables: { {{string.Join(", ", variables)}} }
              fit: { data: data.csv, model: "{{model}}", to: y }
            """))["fit"];

        var certified = Number(lines.Single(words => words is ["Residual", "Sum", "of", "Squares:", _])[^1]);
        Assert.Equal(1, (double)fit["rss"] / certified, 5e-7);
        Assert.All(parameters, words => Assert.Equal(1, (double)fit["standard_errors"][words[0]] / Number(words[5]), 0.01));
    }

    [Fact]
    public async Task The_example_finds_what_made_its_data_and_shows_the_errors()
    {
        using var run = (await ToolProcess.Run(
            _folder.Root, "run", Repository.PathOf("examples/curve-fit/job.yaml"), "--seed", "1", "--out", "out")).Succeeded();

        var result = JsonNode.Parse(File.ReadAllText(_folder["out/result.json"]));
        foreach (var (name, truth) in new[] { ("amplitude", 2), ("tau", 1.5), ("frequency", 1.3), ("phase", 0.4) })
        {
            var error = (double)result["fit"]["standard_errors"][name];
            Assert.InRange(error, 0, truth / 20);
            Assert.Equal(truth, (double)result["best"]["variables"][name], 3 * error);
            Assert.Matches($@"{name} += +[0-9.]+ +± 0\.0", run.Output);
        }

        Assert.Equal(116, (int)result["fit"]["degrees_of_freedom"]);
        Assert.Matches("(?s)Data and model.*deflection \\(mm\\).*Residuals", File.ReadAllText(_folder["out/report.html"]));
    }

    [Theory]
    [InlineData(30)]
    [InlineData(600)]
    public async Task A_program_gets_the_errors_of_the_same_formula_for_no_call_beyond_its_budget(int rows)
    {
        const string Variables = "variables: { a: [0, 10], tau: [0.1, 100], c: [-1, 1] }";
        var random = new Random(1);
        File.WriteAllLines(
            _folder["data.csv"],
            Enumerable.Range(0, rows).Select(row => 10.0 * row / rows)
                .Select(t => FormattableString.Invariant($"{t},{(3 * Math.Exp(-t / 2)) + (0.1 * random.NextDouble())}"))
                .Prepend("t,y"));
        _folder.Write("model.py", """
            import math, sys
            rows = [tuple(map(float, row.split(","))) for row in open("data.csv").readlines()[1:]]
            for line in sys.stdin:
                a, tau, c = map(float, line.split())
                with open("calls", "a") as calls:
                    calls.write(".")
                print(*(y - a * math.exp(-t / tau) - c for t, y in rows), flush=True)
            """);

        var formula = await Run($"problem: {{ {Variables}, fit: {{ data: data.csv, model: a * exp(-t / tau) + c, to: y }} }}");
        var program = await Run(
            $"problem: {{ {Variables}, command: python3 model.py, residuals: {rows} }}\nstop: {{ evaluations: 1500 }}");

        Assert.Equal(1500, new FileInfo(_folder["calls"]).Length);
        Assert.Equal(1, (double)program["fit"]["rss"] / (double)formula["fit"]["rss"], 1e-6);
        Assert.All(
            formula["fit"]["standard_errors"].AsObject(),
            error => Assert.Equal(1, (double)program["fit"]["standard_errors"][error.Key] / (double)error.Value, 0.01));
    }

    [Fact]
    public async Task A_simulator_that_prints_residuals_has_its_best_folder_kept()
    {
        _folder.Write("model.tmpl", "BEGIN { print {{a}} - 1, {{a}} - 3 }\n");

        var result = await Run(
            """
            problem:
              variables: { a: [0, 10] }
              command: awk -v OFMT=%.17g -f model.awk
              templates: { model.awk: model.tmpl }
              residuals: 2
            stop: { evaluations: 60 }
            """,
            "--out",
            "out");

        Assert.Equal(1, (double)result["fit"]["standard_errors"]["a"], 1e-3);
        Assert.Contains(result["best"]["x"][0].ToJsonString(), File.ReadAllText(_folder["out/best/model.awk"]));
    }

    [Fact]
    public async Task The_terminal_warns_of_rows_left_out_start_points_beyond_the_budget_and_undetermined_variables()
    {
        _folder.Write("data.csv", "t,y\n1,2\n2,\n3,6.1\n4,7.9\n");
        _folder.Write("job.yaml", """
            problem:
              variables: { a: [0, 10], b: [0, 10] }
              fit: { data: data.csv, model: a * b * t, to: y }
              start: [[1, 2], [2, 1]]
            stop: { evaluations: 1 }
            """);

        using var run = (await ToolProcess.Run(_folder.Root, "run", "job.yaml")).Succeeded();

        Assert.Contains("warning: data.csv: 1 row of 4 is left out", run.Error);
        Assert.Contains("There are 2 start points", run.Error);
        Assert.Contains("warning: The data do not determine 'a', 'b'", run.Error);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private async Task<JsonNode> Run(string job, params string[] more) =>
        (await ToolProcess.Run(_folder.Root, ["run", _folder.Write("job.yaml", job), "--seed", "1", "--json", .. more])).Json;
}
