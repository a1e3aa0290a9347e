using Islands.Core.Numerics;

namespace Islands.Core.Search;

/// <summary>Tests for a population that has nothing left to find. Each ends at the first member that says otherwise.</summary>
internal static class Collapse
{
    private const double ShareOfWidth = 1e-12;
    private const double ShareOfValue = 1e-13;

    /// <summary>Whether the members coincide or score alike, to little more than rounding.</summary>
    public static bool IsComplete(Population members, Box box) =>
        members.Count > 1 && (OfScores(members.Scores) || OfPoints(members, box, ShareOfWidth));

    /// <summary>Whether every member is within this share of the box's width from the first, on every axis.</summary>
    public static bool OfPoints(Population members, Box box, double share)
    {
        var first = members[0];
        var width = box.Width;
        for (var i = 1; i < members.Count; i++)
        {
            var member = members[i];
            for (var j = 0; j < box.Dimension; j++)
            {
                if (Math.Abs(member[j] - first[j]) > share * width[j])
                {
                    return false;
                }
            }
        }

        return true;
    }

    public static bool OfScores(ReadOnlySpan<Score> scores)
    {
        var first = scores[0];
        foreach (var score in scores)
        {
            if (!AreAlike(score.Violation, first.Violation) || !AreAlike(score.Value, first.Value))
            {
                return false;
            }
        }

        return true;
    }

    private static bool AreAlike(double a, double b) =>
        a == b || Math.Abs(a - b) <= ShareOfValue * Math.Min(Math.Abs(a), Math.Abs(b));
}
