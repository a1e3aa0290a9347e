using Islands.Core.Contracts;
using Islands.Core.Numerics;
using Islands.Runtime.Storage;

namespace Islands.Runtime.Execution.Dispatch;

/// <summary>An evaluation, by island, that island's count before it, and a hash of the point.</summary>
internal readonly record struct EvaluationKey(int Island, long Number, ulong Point)
{
    public static EvaluationKey Of(int island, long number, ReadOnlySpan<double> x) => new(island, number, Hash.Chain(0, x));
}

/// <summary>The values that a replay from the last snapshot would otherwise pay for again.</summary>
internal sealed class Journal
{
    private readonly Dictionary<EvaluationKey, (int Epoch, Evaluation Value)> _values = [];

    public IEnumerable<(EvaluationKey Key, double[] X)> Points => _values.Select(entry => (entry.Key, entry.Value.Value.X));

    public static Journal Load(StoredRun run, int fromEpoch)
    {
        var journal = new Journal();
        var kept = run.Store.All(run.Id, RecordKind.Evaluations, fromEpoch);
        foreach (var record in kept.Concat(run.Store.All(run.Id, RecordKind.Journal, fromEpoch)))
        {
            foreach (var entry in RecordedEvaluation.Unpack(record))
            {
                journal.Add(
                    EvaluationKey.Of(entry.Island, entry.Number, entry.Evaluation.X), (int)record.Position, entry.Evaluation);
            }
        }

        return journal;
    }

    /// <summary>The first value stands, should a noisy objective have given two.</summary>
    public void Add(EvaluationKey key, int epoch, Evaluation value) => _values.TryAdd(key, (epoch, value));

    public Evaluation? Find(EvaluationKey key) => _values.TryGetValue(key, out var entry) ? entry.Value : null;

    public void ForgetBefore(int epoch)
    {
        foreach (var (key, _) in _values.Where(pair => pair.Value.Epoch < epoch).ToArray())
        {
            _values.Remove(key);
        }
    }
}
