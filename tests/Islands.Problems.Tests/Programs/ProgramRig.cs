using Islands.Core.Numerics;
using Islands.Core.Objectives;
using Islands.Problems.Programs;

namespace Islands.Problems.Tests.Programs;

/// <summary>Runs shell scripts as objectives of one variable, in a folder of the test's own.</summary>
[StartsProcesses]
public abstract class ProgramRig : IDisposable
{
    private protected TempFolder Folder { get; } = new();

    private protected List<string> Warnings { get; } = [];

    private protected Variable[] Variables { get; set; } = [new("a", -1e9, 1e9)];

    private protected virtual ILauncher CreateLauncher() => new LinuxLauncher();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected IWorker Shell(string script, ProgramOptions options = null, params string[] arguments) =>
        Start(Objective(["sh", "-c", script, "sh", .. arguments], options));

    private protected ProgramObjective Objective(string[] command, ProgramOptions options = null, params string[] files) =>
        new(command, Folder.Root, files, Variables, options ?? new()) { CreateLauncher = CreateLauncher };

    private protected IWorker Start(ProgramObjective objective, int number = 0) =>
        objective.StartWorker(new WorkerSite(number, Folder[$"scratch/{number}"], Warnings.Add));

    /// <summary>Evaluates the points, which follow one another in <paramref name="coordinates"/>, as one chunk.</summary>
    private protected (double[] Values, string[] Failures) Evaluate(
        IWorker worker, double[] coordinates, int outputs = 1, CancellationTokenSource stop = null)
    {
        var count = coordinates.Length / Variables.Length;
        var block = new Block(count + 1, Variables.Length);
        for (var i = 0; i < count; i++)
        {
            coordinates.AsSpan(i * Variables.Length, Variables.Length).CopyTo(block[i + 1]);
        }

        var (values, failures) = (new double[count * outputs], new string[count]);
        worker.Evaluate(block, 1, values, failures, stop?.Token ?? TestContext.Current.CancellationToken);
        return (values, failures);
    }
}
