using Islands.Core.Contracts;
using Islands.Core.Numerics;
using Islands.Core.Search;

namespace Islands.Core.Evolution;

/// <summary>Under noise, the centre of a population is a better guess than its luckiest member.</summary>
internal static class MemberCenter
{
    private const int LeastMembers = 4;

    /// <summary>The mean of the better half of the members, with the best one's choices. Null if they are too few.</summary>
    public static Leader? Of(Population members, RunSpec spec)
    {
        var order = new int[members.Count / 2];
        members.Rank(order);
        if (members.Count < LeastMembers || members.Scores[order[^1]].IsFailed)
        {
            return null;
        }

        var center = new double[members.Points.Stride];
        foreach (var index in order)
        {
            Rows.AddScaled(center, 1.0 / order.Length, members[index]);
        }

        foreach (var j in spec.Space.Choices)
        {
            center[j] = members[order[0]][j];
        }

        return new Leader(spec.Map.Decode(center), members.Scores[order[^1]]);
    }
}
