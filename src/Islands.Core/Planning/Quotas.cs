using Islands.Core.Contracts;

namespace Islands.Core.Planning;

/// <summary>Turns an epoch's size and the allocation's weights into whole quotas.</summary>
internal static class Quotas
{
    /// <summary>Quotas in proportion to the weights of the islands that are not done, adding up to exactly the size.</summary>
    public static long[] Share(long size, double[] weights, bool[] isDone, int epoch)
    {
        var quotas = new long[weights.Length];
        var active = Enumerable.Range(0, quotas.Length).Where(i => !isDone[i]).ToArray();
        var total = active.Sum(i => weights[i]);
        var (reached, given) = (0.0, 0L);
        for (var k = 0; k < active.Length; k++)
        {
            // The turn moves on with the epoch, so that rounding favours no island for long.
            var island = active[(k + epoch) % active.Length];
            reached += total > 0 ? weights[island] / total : 1.0 / active.Length;
            var upTo = k == active.Length - 1 ? size : Math.Clamp((long)Math.Round(reached * size), given, size);
            quotas[island] = upTo - given;
            given = upTo;
        }

        return quotas;
    }

    /// <summary>
    /// Has each island hand out its whole quota. The other islands keep the workers busy while one waits for the last points of
    /// its batch; an island that has much of the epoch gets more quota, out of <paramref name="unclaimed"/>, to do that itself.
    /// </summary>
    public static void Widen(Span<Grant> grants, int workers, long unclaimed)
    {
        // The others are waiting for last points too, so they must hold more than a point for each worker.
        var needed = workers + (workers / 3);
        foreach (ref var grant in grants)
        {
            var cover =
                Math.Clamp(needed - (grant.RunDuring - grant.Quota), 0, Math.Min(unclaimed, Math.Min(workers, grant.Quota)));
            grant = grant with { Width = (int)grant.Quota, Quota = grant.Quota + cover };
            unclaimed -= cover;
        }
    }
}
