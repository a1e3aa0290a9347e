using System.Globalization;
using System.Text.Json.Nodes;

namespace Islands.Cli.Tests.Jobs;

[StartsProcesses]
public sealed class ReuseTests : IDisposable
{
    private const string Model = """
        import sys
        for line in sys.stdin:
            a, b = map(float, line.split())
            print(a, b, file=open("calls.txt", "a"))
            print((a - 7) ** 2 + (b - 2) ** 2, a + b, flush=True)
        """;

    private readonly TempFolder _folder = new();

    public ReuseTests() => _folder.Write("model.py", Model);

    private string[] Calls => File.ReadAllLines(_folder["calls.txt"]);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_small_grid_is_called_once_for_each_point_in_a_run_and_in_a_study()
    {
        var result = await Run("first", Problem(upper: 6), "");

        Assert.Equal(("exhausted", 24), ((string)result["stop_reason"], (int)result["evaluations"]));
        Assert.Equal((24, 24), (Calls.Length, Calls.Distinct().Count()));

        _folder.Write("study.yaml", $"problems: [{Problem(upper: 8)}]\nruns: 2\nreuse: first\nseed: 1");
        (await ToolProcess.Run(_folder.Root, "study", "study.yaml", "--out", "study")).Succeeded();
        Assert.Equal(24 + (2 * 8), Calls.Length);
    }

    [Fact]
    public async Task Earlier_evaluations_are_free_and_are_judged_by_the_present_formulas_and_bounds()
    {
        await Run("first", Problem(upper: 6), "");
        (await ToolProcess.Run(_folder.Root, "export", "first")).Succeeded();

        var wider = await Run("wider", Problem(upper: 8), "reuse: [first]");

        Assert.Equal((24, 8, 0), ((int)wider["reused_evaluations"], (int)wider["evaluations"], (double)wider["best"]["value"]));
        Assert.Equal((32, 32), (Calls.Length, Calls.Distinct().Count()));

        var narrower = await Run("narrower", Problem(upper: 5, limit: 6), "reuse: first/export/evaluations.csv");

        Assert.Equal((20, 0), ((int)narrower["reused_evaluations"], (int)narrower["evaluations"]));
        Assert.Equal("[5,1]", narrower["best"]["x"].ToJsonString());
        Assert.Equal(32, Calls.Length);
    }

    [Fact]
    public async Task A_table_that_lacks_an_output_is_refused_by_name()
    {
        _folder.Write("old.csv", "a,b,cost\n1,1,37\n");
        _folder.Write("job.yaml", $"problem: {Problem(upper: 6)}\nreuse: old.csv");

        var run = await ToolProcess.Run(_folder.Root, "run", "job.yaml");

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("'old.csv' cannot be reused: it has no values of 'total'", run.Error);
    }

    private static string Problem(int upper, int limit = 100) => string.Create(
        CultureInfo.InvariantCulture,
        $$"""
        { variables: { a: { bounds: [1, {{upper}}], integer: true }, b: { bounds: [1, 4], integer: true } },
            command: python3 model.py, outputs: [cost, total], minimize: cost, subject_to: [total <= {{limit}}] }
        """);

    private async Task<JsonNode> Run(string name, string problem, string rest)
    {
        _folder.Write("job.yaml", $"problem: {problem}\nseed: 1\n{rest}");
        return (await ToolProcess.Run(_folder.Root, "run", "job.yaml", "--out", name, "--json")).Json;
    }
}
