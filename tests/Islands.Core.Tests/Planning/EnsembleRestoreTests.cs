using Islands.Core.Algorithms.Fronts;
using Islands.Core.Contracts;
using Islands.Core.Ensembles;
using Islands.Core.Objectives;
using Islands.Core.Tests.Algorithms;
using Islands.Core.Tests.Evolution;

namespace Islands.Core.Tests.Planning;

public sealed class EnsembleRestoreTests
{
    private static readonly Landscape Bowl = Landscape.Of(3, x => Landscape.Bowl(x));

    private static readonly Dictionary<string, Landscape> Problems = new()
    {
        ["smooth"] = Bowl,
        ["kinked"] = Landscape.Of(3, x => Math.Abs(x[0] - x[1]) + Math.Abs(x[1] + x[2] - 1) + Math.Abs(x[0] * x[2])),
        ["constrained"] = Bowl.SubjectTo(x => x[0] + x[1]),
        ["front"] = Bowl.SubjectTo(x => x[0] + x[1]).Suiting(new Nsga2Options()),
        ["mixed"] = new(new Problem("mixed", [new("a", -5, 5, true), new("b", -5, 5), new("c", -5, 5)]), x => Landscape.Bowl(x)),
    };

    [Theory]
    [InlineData("smooth", 3000, 0)]
    [InlineData("kinked", 1500, 0)]
    [InlineData("kinked", 1500, 8)]
    [InlineData("kinked", 12_000, 0)]
    [InlineData("constrained", 1500, 0)]
    [InlineData("front", 3000, 0)]
    [InlineData("front", 1500, 8)]
    [InlineData("mixed", 400, 0)]
    public void Restoring_a_default_ensemble_after_every_epoch_changes_nothing(string name, int budget, int parallel)
    {
        var landscape = Problems[name];
        var solver = DefaultEnsemble.For(landscape.Problem.CreateSpace(), budget, new Parallelism(parallel));
        var spec = new RunSpec(landscape.Problem, solver, new StopOptions { Evaluations = budget }, seed: 1);
        var (quiet, restored) = (new SteppedRun(spec, landscape), new SteppedRun(spec, landscape));
        while (!quiet.Planner.IsFinished)
        {
            quiet.Step();
            restored = restored.Restored();
            restored.Step();

            Assert.True(quiet.Planner.Log.Digest == restored.Planner.Log.Digest, $"They differ in epoch {quiet.Planner.Epoch}.");
        }

        Assert.Equal(quiet.Finish().Digest, restored.Finish().Digest);
    }
}
