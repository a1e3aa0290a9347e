using System.Text.RegularExpressions;
using Islands.Core.Objectives;
using Islands.Core.Options;
using Islands.Problems.Outputs;
using Islands.Runtime.Jobs.Documents;

namespace Islands.Runtime.Jobs;

/// <summary>The keys that say where one named output is found.</summary>
internal sealed record SourceOptions
{
    [Option("A file that the program writes in its folder. By default its standard output is read.")]
    public string? File { get; init; }

    [Option("A regular expression. The number is the first group of its last match.")]
    public string? Pattern { get; init; }

    [Option("A path in JSON, such as total.mass or modes[0].")]
    public string? Key { get; init; }

    [Option("A column of a table, by its name or its number from 1. The number is in the last row.")]
    public string? Column { get; init; }
}

/// <summary>Reads <c>outputs</c>: a list of names, or a map that also says where each is found.</summary>
internal static partial class OutputReader
{
    public const string Key = "outputs";

    public static string[] NamesOf(DocumentNode outputs, IReadOnlyList<Variable> variables, Faults faults)
    {
        var written = outputs is MapNode map ? [.. map.Entries.Select(entry => entry.Key)] : outputs.AsList();
        if (written.Count is 0 or > Limits.Objectives)
        {
            Scalars.Refuse<bool>(outputs, Key, $"from 1 to {Limits.Objectives} names", faults);
        }

        var taken = variables.Select(variable => variable.Name).ToHashSet();
        var names = new List<string>();
        foreach (var item in written.Take(Limits.Objectives))
        {
            if (item.Name("an output's name", faults) is not { } name)
            {
                continue;
            }

            if (!taken.Add(name))
            {
                faults.Add(item, $"{Spelling.Quote(name)} already names a variable or another output.");
                continue;
            }

            names.Add(name);
            if (!Identifier().IsMatch(name))
            {
                faults.Add(
                    item,
                    $"The output {Spelling.Quote(name)} needs a name of letters, digits and _, which a formula can use. "
                    + "A 'pattern', 'key' or 'column' finds it under any other.");
            }
        }

        return [.. names];
    }

    public static OutputSource[] SourcesOf(MapNode outputs, Faults faults) =>
        [.. outputs.Entries.Select(entry => SourceOf(entry, faults)).OfType<OutputSource>()];

    private static OutputSource? SourceOf(Entry entry, Faults faults)
    {
        var name = entry.Key.Text;
        var title = $"the output {Spelling.Quote(name)}";
        var section = Section.Of(entry.GivenValue, title, faults);
        var options = section.Bind(new SourceOptions());
        section.RefuseUnknown(title);
        var file = options.File is null ? null : SimulatorKeys.PathInFolder(section.Take("file")!, "file", faults);
        switch (options)
        {
            case { Pattern: null, Key: null, Column: null }:
                return PatternSource.Labelled(name, file);
            case { Pattern: { } pattern, Key: null, Column: null }:
                return SourceOf(name, file, pattern, section.OriginOf("pattern"), faults);
            case { Pattern: null, Key: { } key, Column: null }:
                return new JsonSource(name, file, key);
            case { Pattern: null, Key: null, Column: { } column }:
                return new ColumnSource(name, file, column);
            default:
                faults.Add(entry.Key, $"Give only one of 'pattern', 'key' and 'column' for {title}.");
                return null;
        }
    }

    private static PatternSource? SourceOf(string name, string? file, string pattern, Origin origin, Faults faults)
    {
        try
        {
            // Python's way to name a group is the one that most users know.
            var source = PatternSource.Of(name, file, pattern.Replace("(?P<", "(?<", StringComparison.Ordinal));
            if (!source.HasGroup)
            {
                faults.Add(origin, $"The pattern of {Spelling.Quote(name)} needs a group in round brackets for the number.");
            }

            return source;
        }
        catch (RegexParseException wrong)
        {
            faults.Add(origin, $"The pattern of {Spelling.Quote(name)} is not a regular expression. {wrong.Message}");
            return null;
        }
    }

    [GeneratedRegex(@"\A[\p{L}_][\p{L}\p{Nd}\p{Mn}_]*\z")]
    private static partial Regex Identifier();
}
