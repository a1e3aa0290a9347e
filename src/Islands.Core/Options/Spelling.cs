namespace Islands.Core.Options;

/// <summary>How keywords are matched, and how a wrong name finds the one that was meant.</summary>
internal static class Spelling
{
    private const int LongestQuote = 80;
    private const int MostNamesListed = 40;
    private const int ExamplesListed = 10;

    /// <summary>Keywords are the same in any letter case, with hyphens or underscores, and in British spelling.</summary>
    public static string Fold(string keyword) => keyword.ToLowerInvariant().Replace('-', '_') switch
    {
        "minimise" => "minimize",
        "maximise" => "maximize",
        "neighbourhood" => "neighborhood",
        "centre" => "center",
        var folded => folded,
    };

    public static bool Matches(string written, string keyword) => Fold(written) == Fold(keyword);

    /// <summary>The user's text in quotes, cut to a length that fits in a message.</summary>
    public static string Quote(string text) => text.Length <= LongestQuote ? $"'{text}'" : $"'{text[..LongestQuote]}...'";

    /// <summary>The end of a message about an unknown name: the one that was probably meant, or else the valid ones.</summary>
    public static string Suggest(string written, IReadOnlyCollection<string> names) =>
        Close(written, names) is { } close ? $"Did you mean {Quote(close)}?"
        : names.Count == 0 ? "There are none to choose from."
        : names.Count > MostNamesListed ? $"The valid names include {string.Join(", ", names.Take(ExamplesListed))}."
        : $"The valid names are {string.Join(", ", names)}.";

    /// <summary>The name that this is a slip or an abbreviation of, if any.</summary>
    public static string? Close(string written, IReadOnlyCollection<string> names)
    {
        if (names.Count == 0)
        {
            return null;
        }

        var nearest = Nearest(written, names);
        return Distance(written, nearest) <= Math.Max(1, nearest.Length / 3)
            ? nearest
            : names.FirstOrDefault(name => written.Length >= 3 && Fold(name).StartsWith(Fold(written), StringComparison.Ordinal));
    }

    /// <summary>Short names are often equally near, and then the one with more letters in common is the likelier.</summary>
    private static string Nearest(string written, IEnumerable<string> names) =>
        names.MinBy(name => (Distance(written, name), -Fold(name).Intersect(Fold(written)).Count()))!;

    /// <summary>Insertions, deletions, substitutions and swaps of neighbours (Damerau, 1964).</summary>
    private static int Distance(string written, string name)
    {
        var (a, b) = (Fold(written[..Math.Min(written.Length, LongestQuote)]), Fold(name));
        var cost = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                cost[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1, cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[a.Length, b.Length];
    }
}
