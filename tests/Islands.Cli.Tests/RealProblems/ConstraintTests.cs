using System.Text.Json.Nodes;

namespace Islands.Cli.Tests.RealProblems;

[StartsProcesses]
public sealed class ConstraintTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [Fact]
    public async Task With_no_feasible_point_the_least_violating_one_is_marked_with_each_violation()
    {
        var best = await BestOf("""
            problem:
              variables: { a: [0, 1], b: [0, 1] }
              minimize: a + b
              subject_to:
                - a >= 3
                - a + b <= 10
                - b == 1.5
            """);
        Assert.False((bool)best["feasible"]);
        Assert.Equal(2, (double)best["value"], 1e-6);
        Assert.Equal([2, 0, 0.4999], best["violations"].AsArray().Select(violation => Math.Round((double)violation, 5)));
    }

    [Theory]
    [InlineData("exact", 2, -4)]
    [InlineData("quadratic", 20.0 / 9, -40.0 / 9)]
    public async Task An_exact_penalty_ends_on_the_limit_and_a_quadratic_one_just_past_it(string form, double x, double value)
    {
        var best = await BestOf($$"""
            problem:
              variables: { a: [-3, 3] }
              minimize: -a^2
              subject_to:
                - a >= -1
                - a <= 2
              penalty: { form: {{form}}, weight: 10 }
            """);
        Assert.Equal(x, (double)best["x"][0], 1e-5);
        Assert.Equal(value, (double)best["value"], 1e-5);
        Assert.Equal(x - 2, (double)best["violations"][1], 1e-5);
    }

    [Fact]
    public async Task Equalities_on_unlike_scales_are_met_at_the_optimum()
    {
        var best = await BestOf("""
            problem:
              dimension: 6
              bounds: [0, 10]
              minimize: sum(i, 1, n, x[i]^2)
              subject_to:
                - 1e6 * (x[1] + x[2] + x[3]) == 6e6
                - x[3] + x[4] + x[5] == 6
                - x[1] * x[6] == 0
            stop: { evaluations: 600 }
            """);
        Assert.True((bool)best["feasible"]);

        // The tolerance of the second equality is worth 3e-4.
        Assert.Equal(18 - 3e-4, (double)best["value"], 1e-6);
    }

    public void Dispose() => _folder.Dispose();

    private async Task<JsonNode> BestOf(string job) =>
        (await ToolProcess.Run(_folder.Root, "run", _folder.Write("job.yaml", job), "--seed", "1", "--json")).Json["best"];
}
