using System.Security.Cryptography;
using Islands.Core.Contracts;
using Islands.Core.Numerics;
using Islands.Core.Results;
using Islands.Runtime.Jobs;
using Islands.Runtime.Summaries;

namespace Islands.Runtime.Storage;

/// <summary>One run or study in a store, read as what its records mean.</summary>
internal sealed class StoredRun(RecordStore store, string id)
{
    private Submission? _submission;

    public RecordStore Store => store;

    public string Id => id;

    public Submission Submission => _submission ??= StoredJson.ReadSubmission(
        Intact(RecordKind.Submission)?.Body ?? throw new RunFailedException($"The stored job of run {id} is damaged."));

    /// <summary>The last stored state, or null if the run never started. While it runs, this has no history.</summary>
    public RunSummary? Summary => Intact(RecordKind.Summary) is { } record ? StoredJson.ReadSummary(record.Body) : null;

    /// <summary>Stores a new run under a fresh id.</summary>
    public static StoredRun Create(RecordStore store, Submission submission)
    {
        var run = new StoredRun(store, RandomNumberGenerator.GetHexString(10, lowercase: true)) { _submission = submission };
        store.Put(run.Id, [new RecordIds(0).Next(RecordKind.Submission, 0, StoredJson.Of(submission))]);
        store.Fold();
        return run;
    }

    /// <summary>
    /// The outcome, with the islands' members, as of the last time that they were stored; null if they never were.
    /// </summary>
    public Outcome? LastOutcome(RunSpec spec)
    {
        var (snapshot, ending) = (Intact(RecordKind.Snapshot), Intact(RecordKind.Ending));
        var endedLast = ending is not null && (snapshot is null || ending.Id >> 32 >= snapshot.Id >> 32);
        if ((endedLast ? ending : snapshot) is not { } record)
        {
            return null;
        }

        var state = Snapshot.Read(record.Body);
        return Outcome.Of(spec, state.RestorePlanner(spec), state.RestoreIslands(spec));
    }

    /// <summary>The evaluations that were kept, in the order in which they finished, each once.</summary>
    public IEnumerable<RecordedEvaluation> Evaluations() => store.All(id, RecordKind.Evaluations)
        .SelectMany(RecordedEvaluation.Unpack)
        .DistinctBy(entry => (entry.Island, entry.Number, Hash.Chain(0, entry.Evaluation.X)));

    /// <summary>Cheaper than counting <see cref="Evaluations"/>, but one that was stored twice counts twice.</summary>
    public long CountEvaluations() =>
        store.All(id, RecordKind.Evaluations).Sum(record => (long)RecordedEvaluation.Unpack(record).Count);

    /// <summary>The finished rows of a study, by their index.</summary>
    public SortedDictionary<int, byte[]> Rows()
    {
        var rows = new SortedDictionary<int, byte[]>();
        foreach (var record in store.All(id, RecordKind.StudyRow))
        {
            rows.TryAdd((int)record.Position, record.Body);
        }

        return rows;
    }

    private Record? Intact(RecordKind kind) => store.Newest(id, kind).FirstOrDefault(record => record.IsIntact);
}
