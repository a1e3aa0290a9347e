using Islands.Core.Algorithms;
using Islands.Core.Algorithms.Differential;
using Islands.Core.Algorithms.Genetic;
using Islands.Core.Algorithms.Swarms;
using Islands.Core.Contracts;
using Islands.Core.Results;
using Islands.Problems;
using Islands.Problems.Builtins;
using Islands.Problems.Suites;

namespace Islands.Core.Tests.Algorithms;

/// <summary>A quick part of the published tables. The seeds are 1, 2, 3 and so on.</summary>
public sealed class PublishedFigureTests
{
    private static readonly Dictionary<string, IslandOptions> Swarms = new()
    {
        ["conventional"] = new PsoOptions(),
        ["sustainable"] = new PsoOptions { Preset = PsoPreset.Sustainable },
        ["sustainable unlinked"] = new PsoOptions { Preset = PsoPreset.Sustainable, Linked = false },
        ["lnr"] = new LnrOptions(),
        ["lnr 1.7"] = new LnrOptions { C1 = 1.7, C2 = 1.7 },
    };

    /// <summary>
    /// Koguma (2014), Tables 3.5, 3.9, 5.4 and 5.8. The tolerance is four standard errors of a mean of 100 runs.
    /// </summary>
    [Theory]
    [InlineData("sustainable", "sphere", 1.15e-4, 4.6e-5)]
    [InlineData("sustainable unlinked", "sphere", 5.69, 1.3)]
    [InlineData("conventional", "rastrigin", 24.0, 3.5)]
    [InlineData("sustainable", "rastrigin", 7.66, 1.2)]
    [InlineData("lnr 1.7", "sphere", 3.03, 0.7)]
    [InlineData("lnr", "rastrigin", 11.6, 2.4)]
    public void Swarms_reach_the_published_mean(string swarm, string function, double mean, double tolerance)
    {
        var outcomes = Run(Swarms[swarm], Classic(function, 20), new() { Generations = 5000 }, 100, (-5, 5));

        Assert.Equal(mean, outcomes.Average(outcome => outcome.Best.Value), tolerance);
    }

    /// <summary>Kimura and Konagaya, Table 3: from a tiny box beside the optimum, in 5180 generations.</summary>
    [Fact]
    public void Didc_solves_the_offset_sphere_in_the_published_time()
    {
        var stop = new StopOptions { Generations = 25_000, Target = 1e-3 };

        var outcomes = Run(new DidcOptions(), Classic("sphere", 10), stop, 20, (5.11, 5.12), true);

        Assert.All(outcomes, outcome => Assert.Equal(StopReason.Target, outcome.StopReason));
        Assert.Equal(5180, outcomes.Average(outcome => outcome.EvaluationsToTarget.Value / 50.0), 518.0);
    }

    /// <summary>Yamamura (2015), Table 4.1: on CEC 2015 F2 the archive is worth four orders of magnitude.</summary>
    [Theory]
    [InlineData(nameof(ArchivePolicy.Standard), 200, 3e4)]
    [InlineData(nameof(ArchivePolicy.None), 2e7, 4e8)]
    [InlineData(nameof(ArchivePolicy.Box), 0, 0.01)]
    public void Archives_give_the_expected_median_error(string policy, double least, double most)
    {
        var problem =
            new Cec2015Options { Function = 2, Dimension = 30, Data = OutsideData.PathOf("cec2015/input_data") }.Create();
        var options = new DeOptions
        {
            Strategy = "current-to-pbest/1/bin",
            Cr = 0.5,
            Population = 30,
            Archive = Enum.Parse<ArchivePolicy>(policy),
        };

        var errors = Run(options, problem, new(), 25, (-100, 100)).Select(run => run.Best.Value - problem.Problem.Optimum.Value);

        Assert.InRange(errors.Order().ElementAt(12), least, most);
    }

    private static Builtin Classic(string name, int dimension) =>
        (BuiltinCatalog.Find(name).Defaults with { Dimension = dimension }).Create();

    private static Outcome[] Run(
        IslandOptions options, Builtin function, StopOptions stop, int runs, (double Lower, double Upper) box,
        bool isUnbounded = false)
    {
        var problem = function.Problem with
        {
            Variables = Builtin.Cube(function.Problem.Variables.Count, box.Lower, box.Upper),
            IsUnbounded = isUnbounded,
        };
        var evaluator = function.CreateEvaluator();
        return
        [
            .. Enumerable.Range(1, runs).Select(seed => Archipelago.Run(new(problem, Solver.Of(options), stop, seed), evaluator)),
        ];
    }
}
