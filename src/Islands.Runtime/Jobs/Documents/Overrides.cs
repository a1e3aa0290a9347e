using System.Globalization;
using Islands.Core.Options;

namespace Islands.Runtime.Jobs.Documents;

/// <summary>
/// Applies <c>--set path=value</c>. A path has keys and list indices from 0: <c>islands.0.f</c> or <c>islands[0].f</c>.
/// </summary>
internal static class Overrides
{
    public static DocumentNode Apply(DocumentNode root, IEnumerable<string> overrides, Faults faults)
    {
        foreach (var setting in overrides)
        {
            var origin = new Origin($"--set {setting}");
            var parts = setting.Split('=', 2);
            var path = parts[0].Replace("]", "", StringComparison.Ordinal).Split(['.', '['], StringSplitOptions.TrimEntries);
            if (parts.Length < 2 || path.Contains("") || path.Length > Limits.Nesting)
            {
                faults.Add(origin, "Expected a path and a value, as in --set stop.evaluations=1e7.");
                continue;
            }

            root = Set(root, "", path, ValueOf(parts[1], origin, faults), faults) ?? root;
        }

        return root;
    }

    /// <summary>
    /// Only what begins like a list, a map or a quotation is YAML, so that a formula or a command needs no quoting.
    /// </summary>
    private static DocumentNode ValueOf(string text, Origin origin, Faults faults) =>
        text.TrimStart() is ['[' or '{', ..] or ['"', .., '"'] or ['\'', .., '\'']
            ? Document.Parse(text, origin.Source, faults, hasLines: false)
            : new ScalarNode(origin, text.Trim());

    private static DocumentNode? Set(DocumentNode? node, string parent, string[] path, DocumentNode value, Faults faults)
    {
        if (path is not [var step, .. var rest])
        {
            return value;
        }

        var isIndex = int.TryParse(step, NumberStyles.None, CultureInfo.InvariantCulture, out var index);
        if (node is ListNode || (isIndex && (node is not MapNode || Spelling.Matches(parent, "islands"))))
        {
            List<DocumentNode> items = node is null or ScalarNode { IsNull: true } ? [] : [.. node.AsList()];
            if (!isIndex || index > items.Count || (index == items.Count && rest.Length > 0))
            {
                var indices = items.Count == 0
                    ? "has no items in this file"
                    : $"is a list, with the indices 0 to {items.Count - 1}";
                faults.Add(value, $"There is no item {Spelling.Quote(step)}: '{parent}' {indices}.");
                return null;
            }

            var item = Set(Expanded(items.ElementAtOrDefault(index), parent, rest), parent + "[]", rest, value, faults);
            return item is null
                ? null
                : new ListNode(node?.Origin ?? value.Origin, [.. items.Take(index), item, .. items.Skip(index + 1)]);
        }

        // The user's own names keep their letter case; keywords have none.
        var isUsersName = Spelling.Fold(parent) is "variables" or "solvers";
        List<Entry> entries = [.. (node as MapNode)?.Entries ?? []];
        var old = entries.Find(entry => isUsersName ? entry.Key.Text == step : Spelling.Matches(entry.Key.Text, step));
        if (Set(Expanded(old?.Value, parent, rest), step, rest, value, faults) is not { } changed)
        {
            return null;
        }

        var replacement = new Entry(old is null || rest.Length == 0 ? new ScalarNode(value.Origin, step) : old.Key, changed);
        return new MapNode(
            node?.Origin ?? value.Origin,
            old is null
                ? [.. entries, replacement]
                : [.. entries.Select(entry => ReferenceEquals(entry, old) ? replacement : entry)]);
    }

    /// <summary>A bare algorithm or a bare pair of bounds in its long form, if the path goes on to one of its keys.</summary>
    private static DocumentNode? Expanded(
        DocumentNode? node, string parent, string[] rest) => (node, Spelling.Fold(parent), rest) switch
        {
            (ScalarNode, "islands", [_, ..]) => new MapNode(node.Origin, []).With("algorithm", node),
            (ListNode, "variables", [[not (>= '0' and <= '9'), ..], ..]) => new MapNode(node.Origin, []).With("bounds", node),
            _ => node,
        };
}
