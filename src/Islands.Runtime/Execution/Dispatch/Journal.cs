using Islands.Core.Contracts;
using Islands.Core.Planning;
using Islands.Runtime.Storage;

namespace Islands.Runtime.Execution.Dispatch;

/// <summary>An evaluation, by island, that island's count before it, and a hash of the point.</summary>
internal readonly record struct EvaluationKey(int Island, long Number, ulong Point)
{
    public static EvaluationKey Of(int island, long number, ReadOnlySpan<double> x) => new(island, number, PointHash.Of(x));
}

/// <summary>The values that a replay from the last snapshot, or a repeat of a point, would otherwise pay for again.</summary>
internal sealed class Journal
{
    /// <summary>The epochs that are under way when the planner stops tracking may add as many points again.</summary>
    private const int MostByPoint = 3 * PaidPoints.Capacity;

    private readonly Dictionary<EvaluationKey, (int LastEpochToNeed, RecordedEvaluation Entry)> _values = [];
    private readonly Dictionary<ulong, Evaluation> _byPoint = [];

    public IEnumerable<(EvaluationKey Key, double[] X)> Points =>
        _values.Select(pair => (pair.Key, pair.Value.Entry.Evaluation.X));

    /// <summary>For each value, its island and the epoch that counts it.</summary>
    public IEnumerable<(int Island, int Epoch)> Epochs =>
        _values.Values.Select(value => (value.Entry.Island, value.Entry.Place.Epoch));

    public static Journal Load(StoredRun run, int fromEpoch)
    {
        var journal = new Journal();
        foreach (var kind in (RecordKind[])[RecordKind.Evaluations, RecordKind.Journal])
        {
            foreach (var entry in run.Store.All(run.Id, kind).SelectMany(RecordedEvaluation.Unpack).Take(MostByPoint))
            {
                journal.Remember(entry.Evaluation);
            }

            foreach (var record in run.Store.All(run.Id, kind, fromEpoch))
            {
                foreach (var entry in RecordedEvaluation.Unpack(record))
                {
                    journal.Add(entry, (int)record.Position);
                }
            }
        }

        return journal;
    }

    /// <summary>The first value stands, should a noisy objective have given two.</summary>
    public void Add(RecordedEvaluation entry, int lastEpochToNeed) =>
        _values.TryAdd(EvaluationKey.Of(entry.Island, entry.Number, entry.Evaluation.X), (lastEpochToNeed, entry));

    public Evaluation? Find(EvaluationKey key) => _values.TryGetValue(key, out var value) ? value.Entry.Evaluation : null;

    /// <summary>Keeps a value for whoever asks for that point again.</summary>
    public void Remember(Evaluation value) => _byPoint.TryAdd(PointHash.Of(value.X), value with { X = [] });

    public Evaluation? FindPoint(ulong point) => _byPoint.GetValueOrDefault(point);

    public void ForgetBefore(int epoch)
    {
        foreach (var (key, _) in _values.Where(pair => pair.Value.LastEpochToNeed < epoch).ToArray())
        {
            _values.Remove(key);
        }
    }
}
