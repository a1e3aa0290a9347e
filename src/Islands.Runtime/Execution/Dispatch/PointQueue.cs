namespace Islands.Runtime.Execution.Dispatch;

/// <summary>Points that have no worker yet. Those that an island waits for go first, and otherwise the oldest.</summary>
internal sealed class PointQueue
{
    private Queue<(PendingBatch Batch, int Index)> _awaited = [];
    private Queue<(PendingBatch Batch, int Index)> _others = [];

    public int Count => _awaited.Count + _others.Count;

    /// <summary>The batch of the next point, if there is one.</summary>
    public PendingBatch? NextBatch => Front.TryPeek(out var next) ? next.Batch : null;

    private Queue<(PendingBatch Batch, int Index)> Front => _awaited.Count > 0 ? _awaited : _others;

    public void Add(PendingBatch batch, int index) => (batch.IsAwaited(index) ? _awaited : _others).Enqueue((batch, index));

    /// <summary>Takes the next point, and returns its index in <see cref="NextBatch"/>.</summary>
    public int Take() => Front.Dequeue().Index;

    public void Remove(PendingBatch batch)
    {
        _awaited = new(_awaited.Where(point => point.Batch != batch));
        _others = new(_others.Where(point => point.Batch != batch));
    }

    public void Clear()
    {
        _awaited.Clear();
        _others.Clear();
    }
}
