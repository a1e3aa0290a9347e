using System.Text.Json.Nodes;
using Islands.Core.Objectives;
using Islands.Core.Options;
using Islands.Problems.Fitting;
using Islands.Runtime.Jobs;
using Islands.Runtime.Jobs.Documents;
using Islands.Runtime.Storage;

namespace Islands.Runtime.Library;

/// <summary>Makes sure that a folder holds the run that a program asks for.</summary>
internal static class Resumption
{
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

        if (FitObjective.FitOf(asked.Objective) is not null && !HaveSameFiles(submission, asked.Submission))
        {
            throw Refusal(folder, "its data are different");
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

    /// <summary>Code cannot be compared, so the stored best point is evaluated again.</summary>
    /// <exception cref="InputException">It gives another value.</exception>
    public static void CheckObjective(RunFolder folder, Problem problem, Objective objective, CancellationToken cancellation)
    {
        if (ObjectiveChange.FindDifference(folder, problem, objective, mustSucceed: false, cancellation) is { } difference)
        {
            throw Refusal(folder, difference);
        }
    }

    /// <summary>What the default ensemble adds to <c>migration</c> may change between releases, and is not compared.</summary>
    private static bool Differ(JobDraft draft, string key, JsonNode? before, JsonNode? now) =>
        key == "migration" && draft.Root["islands"] is null && draft.Root[key] is MapNode given && (before, now) is ({ }, { })
            ? given.Entries.Any(entry => !JsonNode.DeepEquals(ValueOf(before, entry.Key.Text), ValueOf(now, entry.Key.Text)))
            : !JsonNode.DeepEquals(before, now);

    private static bool HaveSameFiles(Submission first, Submission second) =>
        first.Files.Zip(second.Files).All(pair => pair.First.Contents.AsSpan().SequenceEqual(pair.Second.Contents));

    private static JsonNode? ValueOf(JsonNode job, string key) =>
        job.AsObject().FirstOrDefault(entry => Spelling.Matches(entry.Key, key)).Value;

    private static InputException Refusal(RunFolder folder, string difference) =>
        new($"{folder.Path} holds another run: {difference}. Choose another folder, or delete that one to start afresh.");
}
