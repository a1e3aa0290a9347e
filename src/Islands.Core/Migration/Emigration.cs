using Islands.Core.Numerics;
using Islands.Core.Search;

namespace Islands.Core.Migration;

/// <summary>The selection rules: which points leave an island.</summary>
internal static class Emigration
{
    public static void Choose(Population members, SelectionRule rule, int count, RandomStream random, Population emigrants)
    {
        count = Math.Min(count, members.Count);
        var order = new int[rule == SelectionRule.Best ? count : members.Count];
        if (rule == SelectionRule.Best)
        {
            members.Rank(order);
        }
        else
        {
            for (var i = 0; i < order.Length; i++)
            {
                order[i] = i;
            }

            random.Shuffle(order, count);
        }

        foreach (var index in order.AsSpan(0, count))
        {
            if (!members.Scores[index].IsFailed)
            {
                emigrants.Add(members, index);
            }
        }
    }
}
