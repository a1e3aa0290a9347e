namespace Islands.Runtime.Execution.Dispatch;

/// <summary>
/// Points that have no worker yet. Those of the earliest epoch go first, since the other islands will soon wait for the one that
/// is behind. Free islands have no common epoch, so there the points that an island waits for go first. Ties go to the oldest.
/// </summary>
internal sealed class PointQueue(bool isFree)
{
    private PriorityQueue<(PendingBatch Batch, int Index), (int Urgency, long Order)> _points = new();
    private long _added;

    public int Count => _points.Count;

    /// <summary>The batch of the next point, if there is one.</summary>
    public PendingBatch? NextBatch => _points.TryPeek(out var next, out _) ? next.Batch : null;

    public void Add(PendingBatch batch, int index)
    {
        var epoch = isFree ? 0 : batch.Request.Epoch;
        _points.Enqueue((batch, index), (epoch + (batch.IsAwaited(index) ? 0 : 1), _added++));
    }

    /// <summary>Takes the next point, and returns its index in <see cref="NextBatch"/>.</summary>
    public int Take() => _points.Dequeue().Index;

    public void Remove(PendingBatch batch) => _points = new(_points.UnorderedItems.Where(point => point.Element.Batch != batch));

    public void Clear() => _points.Clear();
}
