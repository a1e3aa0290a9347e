using System.Globalization;
using System.Text.Json.Nodes;
using Islands.Core.Numerics;
using Islands.Core.Objectives;
using Islands.Core.Options;
using Islands.Runtime.Jobs;
using Islands.Runtime.Jobs.Documents;
using Islands.Runtime.Storage;

namespace Islands.Runtime.Library;

/// <summary>Makes sure that a folder holds the run that a program asks for.</summary>
internal static class Resumption
{
    /// <summary>How far a value may move between machines, as a share of its size, and still be the same function's.</summary>
    private const double Rounding = 1e-6;

    /// <summary>The keys that decide a run's course. One that the program leaves out stays as it was stored.</summary>
    private static readonly string[] Decisive = ["problem", "islands", "migration", "allocation", ParallelKey.Name, "seed"];

    /// <summary>The stored job, with the program's code.</summary>
    /// <exception cref="InputException">The folder holds another run.</exception>
    public static Job Open(RunFolder folder, JobDraft draft, Job asked)
    {
        var submission = folder.Run.Submission;
        var stored = submission.Kind == SubmissionKind.Job
            ? StoredCode.Parse(submission)
            : throw Refusal(folder, "it is a study");

        // The default ensemble depends on the budget, so the jobs are compared under the stored one.
        var alike = draft.With("stop", stored["stop"] ?? new MapNode(stored.Origin, [])).Read().Submission;
        var (before, now) = (JsonNode.Parse(submission.Text)!, JsonNode.Parse(alike.Text)!);
        var given = Decisive.Where(key => draft.Root[key] is not null);
        if (given.FirstOrDefault(key => Differ(draft, key, ValueOf(before, key), ValueOf(now, key))) is { } changed)
        {
            throw Refusal(folder, $"its '{changed}' is different");
        }

        var job = StoredCode.Open(submission, draft.Folder, draft.Code);
        if (!job.Spec.Problem.Variables.SequenceEqual(asked.Spec.Problem.Variables))
        {
            throw Refusal(folder, "its variables are in another order");
        }

        return job.Spec.Stop with { Evaluations = null } == asked.Spec.Stop with { Evaluations = null }
            ? job with { CheckpointEvery = asked.CheckpointEvery }
            : throw Refusal(folder, "its 'stop' is different, and only 'evaluations' may be raised");
    }

    /// <summary>
    /// Code cannot be compared, so the stored best point is evaluated again. If it gives another value twice over, the function
    /// is another. A noisy one gives two values, and passes.
    /// </summary>
    public static void CheckObjective(RunFolder folder, Problem problem, Objective objective, CancellationToken cancellation)
    {
        var outcome = folder.Run.Summary?.Outcome;
        var (x, stored) = outcome?.Best is { } best ? (best.X, best.Value)
            : outcome?.Front is [var first, ..] ? (first.X, first.Values[0])
            : default;
        if (x is null)
        {
            return;
        }

        using var worker = objective.StartWorker(new WorkerSite(0, folder[".scratch"], _ => { }));
        var (point, outputs) = (new Block(1, x.Length), new double[problem.Outputs]);
        x.CopyTo(point[0]);
        if (Evaluate() is { } value && Differ(value, stored) && Evaluate() == value)
        {
            throw Refusal(folder, string.Create(
                CultureInfo.InvariantCulture, $"its best point had the value {stored}, and this objective gives {value}"));
        }

        double? Evaluate()
        {
            worker.Evaluate(point, 0, outputs, new string?[1], cancellation);
            return problem.ScoreOf(outputs) is { IsFailed: false } score ? problem.Sign * score.Value : null;
        }
    }

    /// <summary>What the default ensemble adds to <c>migration</c> may change between releases, and is not compared.</summary>
    private static bool Differ(JobDraft draft, string key, JsonNode? before, JsonNode? now) =>
        key == "migration" && draft.Root["islands"] is null && draft.Root[key] is MapNode given && (before, now) is ({ }, { })
            ? given.Entries.Any(entry => !JsonNode.DeepEquals(ValueOf(before, entry.Key.Text), ValueOf(now, entry.Key.Text)))
            : !JsonNode.DeepEquals(before, now);

    private static bool Differ(double a, double b) =>
        Math.Abs(a - b) > Rounding * Math.Max(Math.Min(Math.Abs(a), Math.Abs(b)), Rounding);

    private static JsonNode? ValueOf(JsonNode job, string key) =>
        job.AsObject().FirstOrDefault(entry => Spelling.Matches(entry.Key, key)).Value;

    private static InputException Refusal(RunFolder folder, string difference) =>
        new($"{folder.Path} holds another run: {difference}. Choose another folder, or delete that one to start afresh.");
}
