using Islands.Core.Numerics;
using Islands.Core.Search;

namespace Islands.Core.Migration;

/// <summary>The replacement rules: whose place a migrant takes.</summary>
internal static class Immigration
{
    /// <summary>
    /// The member to replace, or -1: the migrant must be new here and better than that member, which is not the best.
    /// </summary>
    public static int ChooseSlot(Population members, Population migrants, int index, ReplacementRule rule, Box box,
        RandomStream random)
    {
        if (members.Count < 2 || Holds(members, migrants, index))
        {
            return -1;
        }

        var best = members.IndexOfBest();
        var slot = rule switch
        {
            ReplacementRule.Random => (best + 1 + random.Next(members.Count - 1)) % members.Count,
            ReplacementRule.Nearest => Nearest(members, migrants[index], best, box),
            _ => members.IndexOfWorst(),
        };
        return migrants.Scores[index] < members.Scores[slot] ? slot : -1;
    }

    public static bool Holds(Population members, Population migrants, int index)
    {
        for (var i = 0; i < members.Count; i++)
        {
            if (members.Scores[i] == migrants.Scores[index] && members[i].SequenceEqual(migrants[index]))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Distances are in widths of the box, so that no variable's unit rules them.</summary>
    private static int Nearest(Population members, ReadOnlySpan<double> point, int spared, Box box)
    {
        var (nearest, least) = (spared == 0 ? 1 : 0, double.PositiveInfinity);
        for (var i = 0; i < members.Count; i++)
        {
            var member = members[i];
            var distance = 0.0;
            for (var j = 0; j < box.Dimension; j++)
            {
                var gap = (member[j] - point[j]) / box.Width[j];
                distance += gap * gap;
            }

            if (i != spared && distance < least)
            {
                (nearest, least) = (i, distance);
            }
        }

        return nearest;
    }
}
