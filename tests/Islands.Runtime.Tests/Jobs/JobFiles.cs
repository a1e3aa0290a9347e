using Islands.Core.Numerics;
using Islands.Core.Objectives;
using Islands.Runtime.Jobs;

namespace Islands.Runtime.Tests.Jobs;

/// <summary>A folder in which a test writes a job and reads it.</summary>
public abstract class JobFiles : IDisposable
{
    protected const string Sphere = "problem: { builtin: sphere, dimension: 3 }\n";

    private protected TempFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected static void AssertSameRun(Job expected, Job actual)
    {
        var (a, b) = (expected.Spec, actual.Spec);
        Assert.Equivalent(a.Problem, b.Problem, strict: true);
        Assert.Equal(a.Problem.Variables, b.Problem.Variables);
        Assert.Equal(a.Solver.Islands, b.Solver.Islands);
        Assert.Equal(a.Solver.Migration with { Links = null }, b.Solver.Migration with { Links = null });
        Assert.Equal(a.Solver.Migration.Links, b.Solver.Migration.Links);
        Assert.Equal((a.Solver.Allocation, a.Stop, a.Seed), (b.Solver.Allocation, b.Stop, b.Seed));
        Assert.Equal((expected.CheckpointEvery, expected.Record), (actual.CheckpointEvery, actual.Record));
    }

    private protected Job Read(string text, params string[] overrides) =>
        JobReader.Read(Folder.Write("job.yaml", text), overrides);

    /// <summary>The messages for a wrong job, with the folder taken out of them.</summary>
    private protected string[] FaultsOf(string text, params string[] overrides)
    {
        var refusal = Assert.Throws<InputException>(() => Read(text, overrides));
        return [.. refusal.Faults.Select(fault => fault.Replace(Folder.Root + "/", ""))];
    }

    private protected double[] Evaluate(Job job, params double[] point)
    {
        var block = new Block(1, point.Length);
        point.CopyTo(block[0]);
        var outputs = new double[job.Spec.Problem.Outputs];
        using var worker = job.Objective.StartWorker(new WorkerSite(0, Folder["scratch"], _ => { }));
        worker.Evaluate(block, 0, outputs, new string[1], TestContext.Current.CancellationToken);
        return outputs;
    }
}
