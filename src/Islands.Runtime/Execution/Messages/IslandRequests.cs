using Islands.Core.Contracts;
using Islands.Core.Evolution;

namespace Islands.Runtime.Execution.Messages;

/// <summary>Turns an island's pending points into a request, and the answer into what it is told.</summary>
internal static class IslandRequests
{
    public static Evaluate RequestFor(this Island island, Grant grant, PendingPoints pending)
    {
        var width = pending.Points.Columns;
        var packed = new double[pending.Offered * width];
        for (var i = 0; i < pending.Offered; i++)
        {
            pending.X(i).CopyTo(packed.AsSpan(i * width));
        }

        return new Evaluate(island.Index, grant.Epoch, pending.Number, packed)
        {
            Grant = grant,
            SpentInEpoch = island.Log.SpentInEpoch,
            HasUnusedQuota = island.HasUnusedQuota,
            Numbers = pending.Numbers,
            IsAwaited = pending.IsAwaited,
        };
    }

    /// <param name="island">The island that asked.</param>
    /// <param name="pending">What it asked for.</param>
    /// <param name="answer">The values.</param>
    /// <param name="takesAll">
    /// Whether it takes every value that has arrived. That depends on the clock, so it is only for auto and for a halt.
    /// </param>
    public static void TellAnswer(this Island island, PendingPoints pending, Evaluated answer, bool takesAll)
    {
        answer.Outputs.CopyTo(pending.Buffer, 0);
        if (takesAll)
        {
            island.TellSome(pending, answer.IsEvaluated, answer.Failures);
        }
        else
        {
            island.Tell(pending, answer.Failures);
        }
    }
}
