using System.Globalization;
using System.Text.RegularExpressions;
using Islands.Runtime.Jobs;
using Islands.Runtime.Jobs.Documents;

namespace Islands.Runtime.Studies;

/// <summary>
/// Reads a study's <c>problems</c>. A list or a range in function, instance or dimension makes one problem of each.
/// </summary>
internal static partial class ProblemListReader
{
    public const int MostProblems = 20_000;

    /// <summary>The keys that take lists and ranges.</summary>
    public static IReadOnlyList<string> ListedKeys { get; } = ["function", "instance", "dimension"];

    public static List<ProblemDefinition> Read(Section study, JobFolder folder)
    {
        var (faults, problems) = (study.Faults, new List<ProblemDefinition>());
        var entries = study.Take("problems")?.AsList() ?? [];
        if (entries.Count == 0)
        {
            study.RefuseMissing(
                "A study needs 'problems', a list such as '- { builtin: rastrigin, dimension: [10, 30] }'.", "problems");
        }

        var seen = new HashSet<string>();
        foreach (var entry in entries)
        {
            var singles = Expand(entry, faults).Take(MostProblems + 1).ToArray();
            if (problems.Count + singles.Length > MostProblems)
            {
                throw faults.Fatal(entry.Origin, $"The study has more than the limit of {MostProblems} problems.");
            }

            foreach (var single in singles)
            {
                var before = faults.Count;
                if (ProblemReader.Read(single, folder, faults) is { } definition)
                {
                    problems.Add(definition);
                }

                if (faults.Count == before && !seen.Add(single.ToJson()))
                {
                    faults.Add(
                        entry, "This lists a problem twice, which would count twice in the comparison. Raise 'runs' instead.");
                }

                // The rest of the entry would mostly repeat the fault.
                if (faults.Count > before)
                {
                    break;
                }
            }
        }

        return problems;
    }

    [GeneratedRegex(@"\A\s*([0-9]{1,9})\s*(\.\.+|[-–…:]|to)\s*([0-9]{1,9})\s*\z")]
    private static partial Regex Range();

    private static IEnumerable<DocumentNode> Expand(DocumentNode entry, Faults faults)
    {
        if (entry is not MapNode problem)
        {
            return [entry];
        }

        IEnumerable<MapNode> singles = [problem];
        foreach (var key in ListedKeys)
        {
            if (problem[key] is ListNode { Items: [] } empty)
            {
                faults.Add(empty, $"The list in '{key}' is empty.");
                return [];
            }

            if (problem[key]?.AsList().Select(item => ValuesOf(item, faults)).ToArray() is { } values)
            {
                singles = values.Contains(null)
                    ? []
                    : from single in singles from part in values from value in part select single.With(key, value);
            }
        }

        return singles;
    }

    /// <summary>Null for a wrong range. Whatever is no range is left for the problem's own reader to judge.</summary>
    private static IEnumerable<DocumentNode>? ValuesOf(DocumentNode item, Faults faults)
    {
        if (item is not ScalarNode scalar || Range().Match(scalar.Text) is not { Success: true, Groups: var parts })
        {
            return [item];
        }

        var (from, to) = (
            int.Parse(parts[1].Value, CultureInfo.InvariantCulture), int.Parse(parts[3].Value, CultureInfo.InvariantCulture));
        if (parts[2].Value != ".." || from > to)
        {
            faults.Add(item, $"Write the range {item.Describe()} as {Math.Min(from, to)}..{Math.Max(from, to)}.");
            return null;
        }

        return Enumerable.Range(from, to - from + 1).Select(number => ScalarNode.Of(item.Origin, number));
    }
}
