using System.Globalization;
using Islands.Core.Numerics;
using Islands.Core.Objectives;
using Islands.Runtime.Jobs;

namespace Islands.Runtime.Storage;

/// <summary>Tells whether a stored run would go on with another objective than it began with.</summary>
internal static class ObjectiveChange
{
    /// <summary>How far a value may move between machines, as a share of its size, and still be the same function's.</summary>
    private const double Rounding = 1e-6;

    /// <summary>The job's files that are in this folder, but are not what they were when the run began.</summary>
    public static string[] ChangedFiles(Submission submission, string folder) =>
        [.. submission.Files.Where(file => HasChanged(file, Path.Combine(folder, file.Path))).Select(file => file.Path)];

    /// <summary>
    /// Evaluates the stored best point again, and says how its value differs, if it does so twice over. A noisy objective gives
    /// two values, and passes. The calls are no part of the run's budget.
    /// </summary>
    /// <param name="folder">The run's.</param>
    /// <param name="problem">Its problem.</param>
    /// <param name="objective">The objective as it is now.</param>
    /// <param name="mustSucceed">Whether failing twice at that point is a difference too.</param>
    /// <param name="cancellation">Ends the evaluation.</param>
    public static string? FindDifference(
        RunFolder folder, Problem problem, Objective objective, bool mustSucceed, CancellationToken cancellation)
    {
        if (StoredBest(folder.Run, problem) is not var (x, stored))
        {
            return null;
        }

        using var worker = objective.StartWorker(new WorkerSite(0, folder[".scratch"], _ => { }));
        var (point, outputs) = (new Block(1, x.Length), new double[problem.Outputs]);
        x.CopyTo(point[0]);
        var value = Evaluate();
        var isSuspect = value is null ? mustSucceed : Differ(value.Value, stored);
        if (!isSuspect || Evaluate() != value)
        {
            return null;
        }

        var now = value is null ? "fails there" : string.Create(CultureInfo.InvariantCulture, $"gives {value}");
        return string.Create(CultureInfo.InvariantCulture, $"its best point had the value {stored}, and this objective {now}");

        double? Evaluate()
        {
            worker.Evaluate(point, 0, outputs, new string?[1], cancellation);
            return problem.ScoreOf(outputs) is { IsFailed: false } score ? problem.Sign * score.Value : null;
        }
    }

    /// <summary>A run that was killed early has no best point yet, but may have paid for evaluations.</summary>
    private static (double[] X, double Value)? StoredBest(StoredRun run, Problem problem) => run.Summary?.Outcome switch
    {
        { Best: { } best } => (best.X, best.Value),
        { Front: [var first, ..] } => (first.X, first.Values[0]),
        _ => run.Evaluations().Select(entry => (entry.Evaluation.X, Score: problem.ScoreOf(entry.Evaluation.Outputs)))
            .Where(paid => !paid.Score.IsFailed)
            .OrderBy(paid => (paid.Score.Violation, paid.Score.Value))
            .Select(paid => ((double[], double)?)(paid.X, problem.Sign * paid.Score.Value))
            .FirstOrDefault(),
    };

    private static bool HasChanged(Attachment stored, string path)
    {
        try
        {
            // A pipe has no length, and opening it would wait for a writer.
            var file = (FileInfo?)File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path);
            return file.Length != stored.Contents.Length
                || (file.Length > 0 && !File.ReadAllBytes(path).AsSpan().SequenceEqual(stored.Contents));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return File.Exists(path);
        }
    }

    private static bool Differ(double a, double b) =>
        Math.Abs(a - b) > Rounding * Math.Max(Math.Min(Math.Abs(a), Math.Abs(b)), Rounding);
}
