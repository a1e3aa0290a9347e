namespace Islands.Core.Search;

/// <summary>Orders scores without allocating. Ties go to the lower index, so the order is the same everywhere.</summary>
internal static class Ranking
{
    /// <summary>Fills <paramref name="order"/>, which may be shorter than the scores, with the best indices, best first.</summary>
    public static void Best(ReadOnlySpan<Score> scores, Span<int> order)
    {
        if (order.IsEmpty)
        {
            return;
        }

        // A heap of the best so far, with the worst of them on top.
        for (var i = 0; i < order.Length; i++)
        {
            order[i] = i;
        }

        for (var i = (order.Length / 2) - 1; i >= 0; i--)
        {
            Sink(scores, order, i, order[i]);
        }

        for (var i = order.Length; i < scores.Length; i++)
        {
            if (scores[i] < scores[order[0]])
            {
                Sink(scores, order, 0, i);
            }
        }

        for (var end = order.Length - 1; end > 0; end--)
        {
            var last = order[end];
            order[end] = order[0];
            Sink(scores, order[..end], 0, last);
        }
    }

    private static void Sink(ReadOnlySpan<Score> scores, Span<int> heap, int at, int item)
    {
        for (var child = (2 * at) + 1; child < heap.Length; child = (2 * at) + 1)
        {
            if (child + 1 < heap.Length && Precedes(scores, heap[child], heap[child + 1]))
            {
                child++;
            }

            if (!Precedes(scores, item, heap[child]))
            {
                break;
            }

            heap[at] = heap[child];
            at = child;
        }

        heap[at] = item;
    }

    private static bool Precedes(ReadOnlySpan<Score> scores, int a, int b) => a < b ? scores[a] <= scores[b] : scores[a] < scores[b];
}
