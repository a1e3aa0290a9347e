using Islands.Core.Contracts;
using Islands.Core.State;

namespace Islands.Runtime.Storage;

/// <summary>One call of the objective.</summary>
/// <param name="Island">The index of the island that asked for it.</param>
/// <param name="Number">That island's evaluations before it.</param>
/// <param name="Seconds">How long it took.</param>
/// <param name="Evaluation">The point, its outputs and any failure.</param>
internal sealed record RecordedEvaluation(int Island, long Number, double Seconds, Evaluation Evaluation)
{
    public static byte[] Pack(IReadOnlyList<RecordedEvaluation> evaluations) => StateCodec.Save(state =>
    {
        state.SyncCount(evaluations.Count);
        foreach (var evaluation in evaluations)
        {
            Persist(state, evaluation);
        }
    });

    public static List<RecordedEvaluation> Unpack(Record record)
    {
        var evaluations = new List<RecordedEvaluation>();
        var blank = new RecordedEvaluation(0, 0, 0, new Evaluation([], []));
        StateCodec.Restore(record.Body, state =>
        {
            for (var left = state.SyncCount(0); left > 0; left--)
            {
                evaluations.Add(Persist(state, blank));
            }
        });
        return evaluations;
    }

    private static RecordedEvaluation Persist(StateCodec state, RecordedEvaluation entry) => new(
        state.Synced(entry.Island),
        state.Synced(entry.Number),
        state.Synced(entry.Seconds),
        Evaluation.Persist(state, entry.Evaluation)!);
}
