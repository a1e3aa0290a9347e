using Islands.Core.Options;

namespace Islands.Runtime.Jobs.Documents;

/// <summary>Keys with values, as one reader goes through them. The keys that it asks for are the valid ones.</summary>
internal sealed class Section
{
    private readonly Dictionary<string, Entry> _entries = [];
    private readonly List<string> _valid = [];
    private readonly List<string> _excused = [];

    private Section(MapNode map, Faults faults)
    {
        (Map, Faults) = (map, faults);
        foreach (var entry in map.Entries)
        {
            var key = Spelling.Fold(entry.Key.Text);
            if (!_entries.TryAdd(key, entry))
            {
                faults.Add(entry.Key, Repeated(entry.Key.Text, _entries[key].Key.Origin));
            }
        }
    }

    public MapNode Map { get; }

    public Faults Faults { get; }

    /// <summary>
    /// The section in a node. One that is left out is empty, and so is one of the wrong kind, which is a fault.
    /// </summary>
    public static Section Of(DocumentNode? node, string title, Faults faults)
    {
        if (node is not (null or MapNode or ScalarNode { IsNull: true }))
        {
            var advice = node is ScalarNode scalar && scalar.Text.Contains(':', StringComparison.Ordinal)
                ? " Put a space after each colon."
                : "";
            faults.Add(node, $"Expected keys with values for {title}, but found {node.Describe()}.{advice}");
        }

        return new Section(node as MapNode ?? new MapNode(node?.Origin ?? new Origin(title), []), faults);
    }

    public static string Repeated(string key, Origin first) =>
        $"The key {Spelling.Quote(key)} is repeated{(first.Line > 0 ? $"; it is on line {first.Line} too" : "")}. "
            + "Keep one of them.";

    /// <summary>Whether this is what YAML makes of the text after a comma inside braces: a key with no value.</summary>
    public static bool IsSplinter(Entry entry) =>
        entry is { Key.IsInBrackets: true, Value: ScalarNode { Text: "", IsQuoted: false } };

    /// <summary>The value of a key, or null if it is left out or has no value.</summary>
    public DocumentNode? Take(string key)
    {
        if (!_valid.Contains(key))
        {
            _valid.Add(key);
        }

        return _entries.GetValueOrDefault(Spelling.Fold(key))?.GivenValue;
    }

    /// <summary>Lets keys pass unread, since an earlier fault leaves no way to check them.</summary>
    public void Allow(IEnumerable<string> keys) => _excused.AddRange(keys);

    /// <summary>Reports faults of options, each on its key's line.</summary>
    public void Report(IEnumerable<OptionFault> faults)
    {
        foreach (var (key, message) in faults)
        {
            var sentence = message.Contains(key, StringComparison.Ordinal) ? message : $"'{key}': {message}";
            Faults.Add(OriginOf(key), sentence.EndsWith('.') ? sentence : sentence + ".");
        }
    }

    /// <summary>Where a key stands, or where the section does if the key is left out.</summary>
    public Origin OriginOf(string key) => _entries.GetValueOrDefault(Spelling.Fold(key))?.Key.Origin ?? Map.Origin;

    /// <summary>Reports every key that nobody asked for.</summary>
    /// <param name="title">What messages call the section.</param>
    /// <param name="explain">What to say of a folded key that is valid somewhere else, or null.</param>
    public void RefuseUnknown(string title, Func<string, string?>? explain = null)
    {
        var valid = _valid.Concat(_excused).Select(Spelling.Fold).ToHashSet();
        foreach (var entry in Map.Entries.Where(entry => !valid.Contains(Spelling.Fold(entry.Key.Text))))
        {
            var key = entry.Key.Text;
            var advice = ExplainSplinter(entry) ?? explain?.Invoke(Spelling.Fold(key)) ?? Spelling.Suggest(key, _valid);
            Faults.Add(entry.Key, $"Unknown key {Spelling.Quote(key)} in {title}. {advice}");
        }
    }

    /// <summary>Reports that none of these keys is there, or the slip that was meant to be one of them.</summary>
    public void RefuseMissing(string message, params string[] keys)
    {
        var slip = Map.Entries.FirstOrDefault(entry =>
            !_valid.Contains(Spelling.Fold(entry.Key.Text)) && Spelling.Close(entry.Key.Text, keys) is not null);
        if (slip is null)
        {
            Faults.Add(Map, message);
            return;
        }

        Faults.Add(slip.Key, $"Unknown key {Spelling.Quote(slip.Key.Text)}. {Spelling.Suggest(slip.Key.Text, keys)}");
        _excused.Add(slip.Key.Text);
    }

    private static string? ExplainSplinter(Entry entry) => entry.Key.Text switch
    {
        _ when !IsSplinter(entry) => null,
        var key when key.Any(c => c is '(' or ')' or ' ') => Document.QuoteAdvice,
        [>= '0' and <= '9', ..] => Scalars.CommaAdvice,
        var key => key.Contains(':') ? "Put a space after the colon." : null,
    };
}
