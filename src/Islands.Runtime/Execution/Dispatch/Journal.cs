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

    private readonly Dictionary<EvaluationKey, (int Epoch, Evaluation Value)> _values = [];
    private readonly Dictionary<ulong, Evaluation> _byPoint = [];

    public IEnumerable<(EvaluationKey Key, double[] X)> Points => _values.Select(entry => (entry.Key, entry.Value.Value.X));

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
                    var key = EvaluationKey.Of(entry.Island, entry.Number, entry.Evaluation.X);
                    journal.Add(key, (int)record.Position, entry.Evaluation);
                }
            }
        }

        return journal;
    }

    /// <summary>The first value stands, should a noisy objective have given two.</summary>
    public void Add(EvaluationKey key, int epoch, Evaluation value) => _values.TryAdd(key, (epoch, value));

    public Evaluation? Find(EvaluationKey key) => _values.TryGetValue(key, out var entry) ? entry.Value : null;

    /// <summary>Keeps a value for whoever asks for that point again.</summary>
    public void Remember(Evaluation value) => _byPoint.TryAdd(PointHash.Of(value.X), value with { X = [] });

    public Evaluation? FindPoint(ulong point) => _byPoint.GetValueOrDefault(point);

    public void ForgetBefore(int epoch)
    {
        foreach (var (key, _) in _values.Where(pair => pair.Value.Epoch < epoch).ToArray())
        {
            _values.Remove(key);
        }
    }
}
