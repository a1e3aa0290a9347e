using System.Text.RegularExpressions;

namespace Islands.Runtime.Jobs.Tables;

/// <summary>A header's cells, looked up by name: as written, then without a unit, then in any letter case.</summary>
internal sealed partial class ColumnTitles(IReadOnlyList<string> titles)
{
    private readonly ILookup<string, int>[] _spellings =
    [
        Index(titles, Exact),
        Index(titles, title => Joined(WithoutUnit(Exact(title)))),
        Index(titles, title => Folded(WithoutUnit(Exact(title)))),
    ];

    public IReadOnlyList<string> All => titles;

    /// <summary>The columns that have this name, in the closest spelling that any has.</summary>
    public int[] Find(string name)
    {
        string[] keys = [name, Joined(name), Folded(name)];
        return _spellings.Zip(keys, (spelling, key) => spelling[key].ToArray()).FirstOrDefault(found => found.Length > 0) ?? [];
    }

    private static ILookup<string, int> Index(IReadOnlyList<string> titles, Func<string, string> spell) =>
        titles.Index().ToLookup(title => spell(title.Item), title => title.Index);

    /// <summary>An export puts an apostrophe before a name that a spreadsheet would take for a formula.</summary>
    private static string Exact(string title) => title is ['\'', '=' or '+' or '-' or '@', ..] ? title[1..] : title;

    private static string WithoutUnit(string title) => Unit().Replace(title, "");

    private static string Joined(string name) => Gap().Replace(name.TrimStart('\'').Normalize(), "_");

    /// <summary>A single letter keeps its case, since t and T are seldom the same quantity.</summary>
    private static string Folded(string name) => name.Length > 1 ? Joined(name).ToUpperInvariant() : name;

    // As in "t (s)", "t [s]", "t/s", "t in s" and "t, s". The index of x[1] is no unit.
    [GeneratedRegex(@"(?<=\S)(?:\s*\(.*\)|(?!\[[0-9]+\])\s*\[[^\[]*\]|\s*/.+| in \S+|, \S+)\z", RegexOptions.Singleline)]
    private static partial Regex Unit();

    [GeneratedRegex(@"[\s_-]+")]
    private static partial Regex Gap();
}
