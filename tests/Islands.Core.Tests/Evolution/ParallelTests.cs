using Islands.Core.Algorithms;
using Islands.Core.Contracts;
using Islands.Core.Ensembles;
using Islands.Core.Tests.Algorithms;
using Islands.Core.Tests.Planning;

namespace Islands.Core.Tests.Evolution;

public sealed class ParallelTests
{
    private static readonly Trial Sphere = Trial.Sphere(4);

    public static TheoryData<string> Algorithms => [.. AlgorithmCatalog.All.Select(entry => entry.Name)];

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void Every_algorithm_fills_the_window_and_meets_the_budget_exactly(string name)
    {
        foreach (var budget in new[] { 1, 70, 3001 })
        {
            List<double[]> points = [];
            var trial = Suiting(name).Logging(points);
            var spec = trial.Spec(new StopOptions { Evaluations = budget }, Wide(name, new Parallelism(32)));
            List<int> offered = [];

            var outcome = Archipelago.Run(
                spec,
                island =>
                {
                    offered.Add(island.OpenCount);
                    return island.Evolve(trial, CancellationToken.None);
                },
                isCheap: true,
                CancellationToken.None);

            Assert.Equal((budget, budget), (points.Count, outcome.Evaluations));
            Assert.All(offered.Take((budget / 96) - 2), count => Assert.InRange(count, 64, 192));
            Assert.All(points, x => Assert.All(x, value => Assert.InRange(value, -5, 5)));
        }
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void Saving_with_open_points_changes_nothing(string name)
    {
        var trial = Suiting(name);
        var solver = Wide(name, new Parallelism(7), count: 2) with { Migration = new() { ShareEvaluations = true } };
        var spec = trial.Spec(new StopOptions { Evaluations = 700 }, solver);
        var run = new SteppedRun(spec, trial);
        while (!run.Planner.IsFinished)
        {
            run.Step();
            run = run.Restored();
        }

        Assert.Equal(Archipelago.Run(spec, trial, TestContext.Current.CancellationToken).Digest, run.Finish().Digest);
    }

    [Theory]
    [InlineData(16, false)]
    [InlineData(0, true)]
    public void A_wide_default_ensemble_meets_a_target(int workers, bool isAuto)
    {
        var solver = DefaultEnsemble.For(Sphere.Problem.CreateSpace(), 5000, new Parallelism(workers, isAuto));

        var outcome = Sphere.Run(new StopOptions { Evaluations = 5000, Target = 1e-9 }, solver);

        Assert.Equal(StopReason.Target, outcome.StopReason);
        Assert.InRange(outcome.EvaluationsToTarget!.Value, 1, outcome.Evaluations);
    }

    [Fact]
    public void A_run_of_so_many_generations_ends_with_points_still_open()
    {
        var outcome = Sphere.Run(new StopOptions { Generations = 5 }, Wide("de", new Parallelism(64), count: 2));

        Assert.Equal(StopReason.Generations, outcome.StopReason);
        Assert.All(outcome.Islands, island => Assert.Equal(5, island.Generations));
    }

    [Fact]
    public void Spare_points_are_real_search()
    {
        double Median(int workers) => Enumerable.Range(1, 9)
            .Select(seed => Sphere.Run(new StopOptions { Generations = 20 }, Wide("de", new(workers)), seed).Best!.Value)
            .Order().ElementAt(4);

        Assert.True(Median(workers: 64) < Median(workers: 0) / 10);
    }

    private static Solver Wide(string name, Parallelism parallel, int count = 1) =>
        Solver.Of(Enumerable.Repeat(Variants.ByName[name] with { Restart = true }, count)) with { Parallel = parallel };

    private static Trial Suiting(string name) => Variants.ByName[name].Unsuitability(Sphere.Problem.CreateSpace()) is null
        ? Sphere
        : new Trial(Sphere.Problem with { Objectives = 2 }, x => [Sphere.Function(x)[0], x[0]]);
}
