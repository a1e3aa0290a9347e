using static Islands.Library.Tests.Calls;

namespace Islands.Library.Tests;

public sealed class AskTellTests
{
    private static readonly OptimizerOptions Options = Small with { Evaluations = 401, Algorithms = CustomAlgorithmTests.Both };

    /// <summary>Whatever the library offers in place of an unknown algorithm, so that a new one is tested too.</summary>
    public static TheoryData<string> Algorithms =>
    [
        .. Assert.Throws<ArgumentException>(() => new AskTellOptimizer(new(Cube), "no-such-algorithm", Options)).Message
            .Split("valid names are ")[1].TrimEnd('.').Split(", "),
    ];

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void Saving_and_restoring_at_every_step_changes_nothing(string algorithm)
    {
        var objectives = algorithm is "demho" or "nsga2" or "moead" or "scalarized" ? 2 : 1;
        var problem = new OptimizationProblem(Cube) { Objectives = objectives };
        var quiet = new AskTellOptimizer(problem, algorithm, Options);
        var restored = new AskTellOptimizer(problem, algorithm, Options);
        for (var step = 0; !quiet.IsFinished; step++)
        {
            var points = quiet.Ask();
            Assert.Equal(points, restored.Ask());
            restored = step % 2 == 0 ? AskTellOptimizer.Restore(restored.Save(), Options.Algorithms) : restored;
            double[][] outputs = [.. points.Select(x => new[] { Sphere(x), x[0] }[..problem.Objectives])];
            quiet.Tell(outputs);
            restored.Tell(outputs);
            restored = step % 2 == 1 ? AskTellOptimizer.Restore(restored.Save(), Options.Algorithms) : restored;
        }

        Assert.Equal((401, "evaluations"), (restored.Evaluations, restored.GetResult().StopReason));
        Assert.Equal(quiet.GetResult().ToJson(), restored.GetResult().ToJson());
        Assert.Empty(restored.Ask());
    }

    [Fact]
    public void A_maximum_is_reached_after_a_long_run_of_failures()
    {
        var search = new AskTellOptimizer(
            new(Cube) { Maximize = true }, "{ algorithm: de, population: 20 }", new() { Target = -1e-6, Seed = 1 });
        while (!search.IsFinished)
        {
            search.Tell(search.Ask().Select(x => search.Evaluations < 300 ? double.NaN : -Sphere(x)));
        }

        var result = search.GetResult();
        Assert.Equal(("target", 300), (result.StopReason, result.FailedEvaluations));
        Assert.InRange(result.Best.Value, -1e-6, 0);
        Assert.Throws<InvalidOperationException>(() => search.Tell([1.0]));
    }

    [Fact]
    public void Wrong_input_is_refused_and_changes_nothing()
    {
        var search = new AskTellOptimizer(new(Cube), "pso");
        var points = search.Ask();
        var saved = search.Save();

        Assert.Throws<ArgumentException>(() => search.Tell([1.0]));
        Assert.Equal(points, search.Ask());
        Assert.Throws<InvalidDataException>(() => AskTellOptimizer.Restore(saved[..^1]));
        Assert.Throws<InvalidDataException>(() => AskTellOptimizer.Restore([]));
        Assert.Throws<ArgumentException>(
            () => AskTellOptimizer.Restore(new AskTellOptimizer(new(Cube), "walker", Options).Save()));
        Assert.Throws<ArgumentException>(() => new AskTellOptimizer(new(Cube), "[de, pso]"));
        Assert.Throws<ArgumentException>(() => new AskTellOptimizer(new(Cube), "de", new() { Time = TimeSpan.FromHours(1) }));
    }
}
