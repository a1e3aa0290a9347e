using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Islands.Core.Numerics;

namespace Islands.Core.Search;

/// <summary>Orders scores without allocating. Ties go to the lower index, so the order is the same everywhere.</summary>
internal static class Ranking
{
    /// <summary>
    /// Up to this many, comparing all pairs in vectors is quicker than a heap, whose branches cannot be predicted.
    /// </summary>
    private const int MostCounted = 256;

    /// <summary>
    /// Fills <paramref name="order"/>, which may be shorter than the scores, with the best indices, best first.
    /// </summary>
    public static void Best(ReadOnlySpan<Score> scores, Span<int> order)
    {
        if (!order.IsEmpty && !TryByCounting(scores, order))
        {
            ByHeap(scores, order);
        }
    }

    /// <summary>
    /// Passes over scores from <paramref name="start"/> on that are plainly neither failed nor better than the best, four at a
    /// time, and returns the index of the next one that may be.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    public static int SkipOrdinary(ReadOnlySpan<Score> scores, int start, Score best)
    {
        var least = Vector512.Create(Vector128.Create(best.Value, best.Violation));
        var most = Vector512.Create(Vector128.Create(double.PositiveInfinity, double.MaxValue));
        foreach (var four in MemoryMarshal.Cast<Score, Vector512<double>>(best.IsFailed ? [] : scores[start..]))
        {
            if (Lanes.Clip(four, least, most) != four)
            {
                break;
            }

            start += Lanes.Width / 2;
        }

        return start;
    }

    /// <summary>Serves when the values alone decide, and few of them can be among the best.</summary>
    [MethodImpl(Kernel.Hot)]
    [SkipLocalsInit]
    private static bool TryByCounting(ReadOnlySpan<Score> scores, Span<int> order)
    {
        if (order.Length > MostCounted)
        {
            return false;
        }

        // With as many groups as places, the worst of the groups' bests is a bar that all the best values pass.
        var (bar, violation) = (double.NegativeInfinity, scores[0].Violation);
        for (var group = 0; group < order.Length; group++)
        {
            var least = double.PositiveInfinity;
            for (var i = group; i < scores.Length; i += order.Length)
            {
                least = double.MinNative(least, scores[i].Value);
                if (scores[i].Violation != violation)
                {
                    return false;
                }
            }

            bar = double.MaxNative(bar, least);
        }

        Span<double> values = stackalloc double[MostCounted + Lanes.Width];
        Span<int> indices = stackalloc int[MostCounted + 1];
        Span<long> ranks = stackalloc long[MostCounted];
        var count = 0;
        for (var i = 0; i < scores.Length && count <= MostCounted; i++)
        {
            (values[count], indices[count]) = (scores[i].Value, i);
            count += scores[i].Value <= bar ? 1 : 0;
        }

        if (count > MostCounted)
        {
            return false;
        }

        Rows.CountRanks(values[..Lanes.Pad(count)], count, ranks);
        Span<int> sorted = stackalloc int[MostCounted];
        for (var i = 0; i < count; i++)
        {
            sorted[(int)ranks[i]] = indices[i];
        }

        sorted[..order.Length].CopyTo(order);
        return true;
    }

    /// <summary>Keeps a heap of the best so far, with the worst of them on top.</summary>
    [MethodImpl(Kernel.Hot)]
    private static void ByHeap(ReadOnlySpan<Score> scores, Span<int> order)
    {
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

    [MethodImpl(Kernel.Hot)]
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

    [MethodImpl(Kernel.Inline)]
    private static bool Precedes(ReadOnlySpan<Score> scores, int a, int b) =>
        a < b ? scores[a] <= scores[b] : scores[a] < scores[b];
}
