using Islands.Core.Contracts;
using Islands.Core.Migration;
using Islands.Core.State;

namespace Islands.Runtime.Storage;

/// <summary>One call of the objective.</summary>
/// <param name="Island">The index of the island that asked for it.</param>
/// <param name="Number">That island's evaluations before it.</param>
/// <param name="Seconds">How long it took.</param>
/// <param name="Evaluation">The point, its outputs and any failure.</param>
internal sealed record RecordedEvaluation(int Island, long Number, double Seconds, Evaluation Evaluation)
{
    /// <summary>
    /// The epoch that counts it, and how far through its island's quota it comes. With the island, the run's order.
    /// </summary>
    public (int Epoch, double Share) Place { get; init; }

    /// <summary>The node that evaluated it. Format 1 did not store that.</summary>
    public string Node { get; init; } = "";

    /// <summary>When its value was stored. Format 1 did not store that.</summary>
    public DateTime? Time { get; init; }

    /// <summary>Packs the evaluations of one worker.</summary>
    public static byte[] Pack(IReadOnlyList<RecordedEvaluation> evaluations) => StateCodec.Save(state =>
    {
        state.SyncCount(evaluations.Count);
        foreach (var evaluation in evaluations)
        {
            Persist(state, evaluation);
        }

        var node = evaluations.Count > 0 ? evaluations[0].Node : "";
        state.SyncText(ref node);
        state.Synced(DateTime.UtcNow.Ticks);
        foreach (var evaluation in evaluations)
        {
            state.Synced(evaluation.Place.Epoch);
            state.Synced(evaluation.Place.Share);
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
                evaluations.Add(Persist(state, blank) with { Place = ((int)record.Position, 0) });
            }

            if (state.HasMore)
            {
                var node = "";
                state.SyncText(ref node);
                var time = new DateTime(state.Synced(0L), DateTimeKind.Utc);
                for (var i = 0; i < evaluations.Count; i++)
                {
                    evaluations[i] =
                        evaluations[i] with { Node = node, Time = time, Place = (state.Synced(0), state.Synced(0.0)) };
                }
            }
        });
        return evaluations;
    }

    /// <summary>
    /// Sorts evaluations from the order in which they were stored into the run's, holding only a few epochs at a time.
    /// </summary>
    public static IEnumerable<RecordedEvaluation> InRunOrder(IEnumerable<RecordedEvaluation> stored)
    {
        var held = new PriorityQueue<RecordedEvaluation, (int Epoch, double Share, int Island, long Number)>();
        foreach (var entry in stored)
        {
            held.Enqueue(entry, (entry.Place.Epoch, entry.Place.Share, entry.Island, entry.Number));

            // No island is further ahead of another than the lag, and its open points one epoch more.
            while (held.Peek().Place.Epoch < entry.Place.Epoch - (2 * MigrantBatch.Lag))
            {
                yield return held.Dequeue();
            }
        }

        while (held.TryDequeue(out var entry, out _))
        {
            yield return entry;
        }
    }

    private static RecordedEvaluation Persist(StateCodec state, RecordedEvaluation entry) => new(
        state.Synced(entry.Island),
        state.Synced(entry.Number),
        state.Synced(entry.Seconds),
        Evaluation.Persist(state, entry.Evaluation)!);
}
