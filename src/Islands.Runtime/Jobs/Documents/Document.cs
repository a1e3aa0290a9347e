using System.Text.RegularExpressions;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Islands.Runtime.Jobs.Documents;

/// <summary>Turns YAML, and so JSON, into nodes, within the limits on nesting and on what aliases expand to.</summary>
internal sealed partial class Document
{
    public const string QuoteAdvice =
        "Inside [...] or {...}, YAML splits at commas and reads brackets and braces itself: quote the item, "
            + "or write one item to a line.";

    private readonly Parser _parser;
    private readonly Func<long, Origin> _originOfLine;
    private readonly Faults _faults;
    private readonly Dictionary<string, Anchored> _anchors = [];
    private long _values;
    private long _characters;
    private int _deepest;
    private Mark _reached = Mark.Empty;

    private Document(string text, Func<long, Origin> originOfLine, Faults faults) =>
        (_parser, _originOfLine, _faults) = (new Parser(new StringReader(text)), originOfLine, faults);

    /// <exception cref="InputException">The file cannot be read, or is not YAML.</exception>
    public static DocumentNode Load(string path, Faults faults) => Parse(TextFile.Read(path), path, faults);

    /// <param name="text">The YAML or JSON.</param>
    /// <param name="source">What messages call it.</param>
    /// <param name="faults">Gets the faults that leave the rest readable, such as a repeated key.</param>
    /// <param name="hasLines">False for text that the user did not write as a file.</param>
    /// <exception cref="InputException">The text is not YAML.</exception>
    public static DocumentNode Parse(string text, string source, Faults faults, bool hasLines = true)
    {
        var document = new Document(text, line => new Origin(source, hasLines ? (int)line : 0), faults);
        if (text.IndexOf('\0', StringComparison.Ordinal) is >= 0 and var zero)
        {
            throw faults.Fatal(document._originOfLine(text.AsSpan(0, zero).Count('\n') + 1), "This is not a text file.");
        }

        try
        {
            return document.ReadRoot();
        }
        catch (YamlException wrong)
        {
            throw document.Malformed(text, wrong.Start.Line, wrong.Message);
        }
        catch (Exception wrong) when (wrong is InvalidOperationException or ArgumentException)
        {
            // YamlDotNet reports some unclosed brackets in this way, without a position.
            throw document.Malformed(
                text, document._reached.Line, "A bracket or a quote is not closed, or the indentation is wrong.");
        }
    }

    [GeneratedRegex(@"[\[{].*([\w)]\[|[\w=/.-]\{|\}[\w/.-])")]
    private static partial Regex BracketInsideItem();

    private InputException Malformed(string text, long line, string cause)
    {
        var lines = text.Split('\n');
        line = Math.Clamp(line, 1, lines.Length);
        var first = (int)Math.Clamp(_reached.Line, 1, line) - 1;
        var near = lines[first..(int)Math.Min(line + 1, lines.Length)];

        // The parser places a fault with tabs at the start of the enclosing block, which may be far above.
        var suspects = cause.Contains(" tab ", StringComparison.Ordinal) ? lines[first..] : near;
        var tabbed = Array.FindIndex(suspects, text => text.AsSpan().TrimStart(' ').StartsWith('\t'));
        if (tabbed >= 0 && !text.TrimStart().StartsWith('{'))
        {
            return _faults.Fatal(_originOfLine(first + tabbed + 1), "This is not valid YAML. Indent with spaces, not tabs.");
        }

        var advice = near.Any(text => text.Length < 2000 && BracketInsideItem().IsMatch(text)) ? " " + QuoteAdvice
            : cause.Contains("escape", StringComparison.Ordinal) ? " Text with backslashes belongs in single quotes."
            : "";
        return _faults.Fatal(_originOfLine(line), $"This is not valid YAML. {cause.TrimEnd('.')}.{advice}");
    }

    private DocumentNode ReadRoot()
    {
        _parser.Consume<StreamStart>();
        DocumentNode? root = null;
        while (_parser.TryConsume<DocumentStart>(out var start))
        {
            var node = Read(0, inBrackets: false);
            _parser.Consume<DocumentEnd>();
            if (node is not ScalarNode { Text: "", IsQuoted: false })
            {
                root = root is null ? node : throw Fatal(start, "A second YAML document begins here; a file holds one.");
            }
        }

        return root ?? new ScalarNode(_originOfLine(1), "");
    }

    private DocumentNode Read(int depth, bool inBrackets)
    {
        var next = _parser.Consume<ParsingEvent>();
        _reached = next.Start;
        if (next is AnchorAlias alias)
        {
            var target = _anchors.GetValueOrDefault(alias.Value.Value)
                ?? throw Fatal(next, $"No anchor &{alias.Value} comes before this alias.");
            Count(next, target.Values, target.Characters, depth + target.Depth);
            return target.Node;
        }

        var (values, characters, deepest) = (_values, _characters, _deepest);
        _deepest = 0;
        Count(next, 1, (next as Scalar)?.Value.Length ?? 0, depth);
        var origin = _originOfLine(next.Start.Line);
        DocumentNode node = next switch
        {
            Scalar { Style: ScalarStyle.Plain } scalar => new ScalarNode(origin, scalar.Value) { IsInBrackets = inBrackets },
            Scalar scalar => new ScalarNode(origin, scalar.Value, IsQuoted: true),
            SequenceStart list => new ListNode(origin, ReadItems(depth + 1, list.Style == SequenceStyle.Flow)),
            MappingStart map => new MapNode(origin, ReadEntries(depth + 1, map.Style == MappingStyle.Flow)),
            _ => throw new YamlException(next.Start, next.End, "A value is missing."),
        };
        if (next is NodeEvent { Anchor.IsEmpty: false } anchored)
        {
            _anchors[anchored.Anchor.Value] = new Anchored(node, _values - values, _characters - characters, _deepest - depth);
        }

        _deepest = Math.Max(_deepest, deepest);
        return node;
    }

    private List<DocumentNode> ReadItems(int depth, bool inBrackets)
    {
        var items = new List<DocumentNode>();
        while (!_parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(Read(depth, inBrackets));
        }

        return items;
    }

    private List<Entry> ReadEntries(int depth, bool inBrackets)
    {
        var entries = new List<Entry>();
        var merged = new List<Entry>();
        var keys = new Dictionary<string, Origin>();
        while (!_parser.TryConsume<MappingEnd>(out _))
        {
            var (name, value) = (Read(depth, inBrackets), Read(depth, inBrackets));
            if (name is not ScalarNode key)
            {
                _faults.Add(name, $"A key must be a word. {QuoteAdvice}");
            }
            else if (key is { Text: "<<", IsQuoted: false } && value.AsList().All(item => item is MapNode))
            {
                merged.AddRange(value.AsList().SelectMany(item => ((MapNode)item).Entries));
            }
            else if (keys.TryAdd(key.Text, key.Origin))
            {
                entries.Add(new Entry(key, value));
            }
            else if (!Section.IsSplinter(new Entry(key, value)))
            {
                _faults.Add(key, Section.Repeated(key.Text, keys[key.Text]));
            }
        }

        entries.AddRange(merged.Where(entry => keys.TryAdd(entry.Key.Text, entry.Key.Origin)));
        return entries;
    }

    private void Count(ParsingEvent at, long values, long characters, int depth)
    {
        (_values, _characters, _deepest) = (_values + values, _characters + characters, Math.Max(_deepest, depth));
        if (depth > Limits.Nesting)
        {
            throw Fatal(at, $"The nesting is deeper than the limit of {Limits.Nesting} levels.");
        }

        if (_values > Limits.Values || _characters > Limits.Characters)
        {
            throw Fatal(
                at, $"With aliases expanded, this is over the limit of {Limits.Values} values or {Limits.Characters >> 20} MB.");
        }
    }

    private InputException Fatal(ParsingEvent at, string message) => _faults.Fatal(_originOfLine(at.Start.Line), message);

    private sealed record Anchored(DocumentNode Node, long Values, long Characters, int Depth);
}
