using Islands.Core.Search;

namespace Islands.Core.Algorithms.Demho;

/// <summary>
/// Dominance with constraints (Deb et al., 2002): less violation wins, and between equals the objectives decide.
/// </summary>
internal static class Dominance
{
    /// <summary>Negative if the first point dominates, positive if the second does, and zero if neither.</summary>
    public static int Compare(Population first, int i, Population second, int j)
    {
        var byViolation = first.Scores[i].Violation.CompareTo(second.Scores[j].Violation);
        if (byViolation != 0)
        {
            return byViolation;
        }

        var a = first.Objectives!.Values(i);
        var b = second.Objectives!.Values(j);
        var (isEverBetter, isEverWorse) = (false, false);
        for (var m = 0; m < a.Length; m++)
        {
            isEverBetter |= a[m] < b[m];
            isEverWorse |= a[m] > b[m];
        }

        return (isEverWorse ? 1 : 0) - (isEverBetter ? 1 : 0);
    }
}
