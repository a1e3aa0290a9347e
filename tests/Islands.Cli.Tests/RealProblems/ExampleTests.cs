using System.Text.Json.Nodes;

namespace Islands.Cli.Tests.RealProblems;

[StartsProcesses]
public sealed class ExampleTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [Fact]
    public async Task The_spring_reaches_its_best_known_weight()
    {
        var best = (await Run("spring.yaml"))["best"];
        Assert.True((bool)best["feasible"]);
        Assert.Equal(0.012665, (double)best["value"], 0.012665e-4);
    }

    [Fact]
    public async Task The_vessel_reaches_its_best_known_cost_with_whole_thicknesses()
    {
        var best = (await Run("pressure-vessel.yaml"))["best"];
        Assert.True((bool)best["feasible"]);
        Assert.Equal(6059.714, (double)best["value"], 0.6);
        Assert.Equal(("13", "7"), (best["variables"]["shell"].ToJsonString(), best["variables"]["head"].ToJsonString()));
    }

    [Fact]
    public async Task The_fit_through_Python_recovers_the_rates_that_made_the_data()
    {
        var fitted = (await Run("ode-fit/job.yaml"))["best"]["variables"];
        Assert.Equal(0.3, (double)fitted["forming"], 0.01);
        Assert.Equal(0.02, (double)fitted["pairing"], 0.001);
        Assert.Equal(50, (double)fitted["initial"], 1.0);
    }

    [Fact]
    public async Task Five_objectives_get_a_mixed_ensemble_and_a_front_within_the_goals()
    {
        var result = await Run("five-objectives.yaml");
        var front = result["front"].AsArray()
            .Select(point => (Values: Numbers(point["values"]), X: Numbers(point["x"]))).ToArray();
        var algorithms = result["islands"].AsArray().Select(island => (string)island["algorithm"]).ToHashSet();
        Assert.Superset(new HashSet<string> { "demho", "moead" }, algorithms);
        Assert.True(front.Length >= 50);
        Assert.All(
            front,
            point => Assert.All(point.Values.Zip([50, 10, 8, 160, 1.4]), pair => Assert.InRange(pair.First, 0, pair.Second)));
        Assert.All(front, point => Assert.True(point.X[0] / point.X[2] <= 35 && point.X[1] / point.X[3] <= 60));
        Assert.All(
            front, point => Assert.Single(front, other => other.Values.Zip(point.Values).All(pair => pair.First <= pair.Second)));
    }

    [Fact]
    public async Task All_four_minima_are_listed_and_polished()
    {
        var optima = (await Run("all-minima.yaml"))["optima"].AsArray();
        Assert.Equal([-3.779, -2.805, 3, 3.584], optima.Select(optimum => Math.Round((double)optimum["x"][0], 3)).Order());
        Assert.All(optima, optimum => Assert.InRange((double)optimum["value"], 0, 1e-10));
    }

    public void Dispose() => _folder.Dispose();

    private static double[] Numbers(JsonNode list) => [.. list.AsArray().Select(number => (double)number)];

    private async Task<JsonNode> Run(string example) =>
        (await ToolProcess.Run(_folder.Root, "run", Repository.PathOf($"examples/{example}"), "--seed", "1", "--json")).Json;
}
