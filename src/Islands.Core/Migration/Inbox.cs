namespace Islands.Core.Migration;

/// <summary>Holds an island's migrant batches until the epoch that admits them.</summary>
internal sealed class Inbox(int senders, MigrationMode mode)
{
    private readonly Dictionary<int, SortedList<int, MigrantBatch>> _byEpoch = [];

    public void Add(MigrantBatch batch)
    {
        var due = DueIn(batch.Epoch + MigrantBatch.Lag);
        if (!_byEpoch.TryGetValue(due, out var batches))
        {
            _byEpoch[due] = batches = [];
        }

        // Newer migrants take the place of older ones, but no evaluation is dropped.
        batches[batch.From] = batches.TryGetValue(batch.From, out var older) && older.Epoch < batch.Epoch
            ? batch with { Evaluations = [.. older.Evaluations, .. batch.Evaluations] }
            : batch;
    }

    public bool IsReadyFor(int epoch) =>
        mode == MigrationMode.Free || epoch < MigrantBatch.Lag || (_byEpoch.GetValueOrDefault(epoch)?.Count ?? 0) == senders;

    /// <summary>The migrant batches that this epoch admits, in the senders' order.</summary>
    public IList<MigrantBatch> Take(int epoch) => _byEpoch.Remove(DueIn(epoch), out var batches) ? batches.Values : [];

    // A free island takes each sender's newest migrant batch, whenever it was sent.
    private int DueIn(int epoch) => mode == MigrationMode.Free ? 0 : epoch;
}
