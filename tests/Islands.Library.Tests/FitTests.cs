namespace Islands.Library.Tests;

public sealed class FitTests : IDisposable
{
    private static readonly double[] Measured = [1.1, 2.8, 5, 7.2, 8.9];

    private static readonly OptimizationProblem Line = new([new("a", -10, 10), new("b", -10, 10)]) { Residuals = 5 };

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Residuals_from_a_function_give_the_textbooks_standard_errors()
    {
        var result = await Optimizer.RunAsync(
            Line, ObjectiveFunction.From(Residuals), new() { Evaluations = 1000, Seed = 1 }, null,
            TestContext.Current.CancellationToken);

        Assert.Equal(0.1, result.Best.Value, 1e-9);
        Assert.Equal(3, result.Fit.DegreesOfFreedom);
        Assert.Equal(Math.Sqrt(0.1 / 3 / 10), result.Fit.StandardErrors["b"], 1e-5);
        Assert.Equal(-2 / Math.Sqrt(6), result.Fit.Correlations["a"]["b"], 1e-4);
    }

    [Fact]
    public void A_loop_of_ones_own_tells_residuals()
    {
        var search = new AskTellOptimizer(Line, "cmaes", new() { Evaluations = 1000, Seed = 1 });
        while (!search.IsFinished)
        {
            search.Tell(search.Ask().Select(Residuals));
        }

        Assert.Equal(0.1, search.GetResult().Best.Value, 1e-9);
    }

    [Fact]
    public async Task A_folder_is_not_resumed_with_other_data()
    {
        var job = _folder.Write("job.yaml", "problem: { variables: { a: [0, 9] }, fit: { data: data.csv, model: a, to: y } }");
        _folder.Write("data.csv", "y\n1\n3\n");
        var result = await Run();
        _folder.Write("data.csv", "y\n1\n4\n");

        Assert.Equal(1, result.Fit.StandardErrors["a"], 1e-6);
        Assert.Contains("its data are different", (await Assert.ThrowsAsync<ArgumentException>(Run)).Message);

        Task<OptimizationResult> Run() => Optimizer.RunJobAsync(
            job, new() { Evaluations = 500, Seed = 1, Folder = _folder["out"] }, null, TestContext.Current.CancellationToken);
    }

    private static double[] Residuals(double[] x) => [.. Measured.Select((y, t) => y - x[0] - (x[1] * t))];
}
