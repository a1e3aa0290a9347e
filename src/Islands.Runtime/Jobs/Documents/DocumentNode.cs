using System.Globalization;
using Islands.Core.Options;

namespace Islands.Runtime.Jobs.Documents;

/// <summary>Where a value was written: a file and its line, or a command-line flag with line 0.</summary>
internal sealed record Origin(string Source, int Line = 0)
{
    public override string ToString() => Line > 0 ? $"{Source}:{Line}" : Source;
}

/// <summary>A value of a job or study file that remembers where it stood.</summary>
internal abstract record DocumentNode(Origin Origin)
{
    /// <summary>Whether it stood unquoted inside <c>[...]</c> or <c>{...}</c>, where YAML splits text at commas.</summary>
    public bool IsInBrackets { get; init; }

    /// <summary>A list's items. Any other value stands for a list of itself.</summary>
    public IReadOnlyList<DocumentNode> AsList() => this is ListNode list ? list.Items : [this];

    /// <summary>What a message calls this value.</summary>
    public string Describe() => this switch
    {
        ScalarNode { Text: "" } => "nothing",
        ScalarNode scalar => Spelling.Quote(scalar.Text),
        ListNode list => $"a list of {list.Items.Count}",
        _ => "keys with values",
    };
}

/// <summary>Text as it was written. Whether it is a number or a word is decided by the key that it belongs to.</summary>
internal sealed record ScalarNode(Origin Origin, string Text, bool IsQuoted = false) : DocumentNode(Origin)
{
    public bool IsNull => !IsQuoted && Text is ("" or "~" or "null" or "Null" or "NULL");

    public static ScalarNode Of(Origin origin, long number) => new(origin, number.ToString(CultureInfo.InvariantCulture));

    public static ScalarNode Of(Origin origin, double number) => new(origin, number.ToString("R", CultureInfo.InvariantCulture));
}

internal sealed record ListNode(Origin Origin, IReadOnlyList<DocumentNode> Items) : DocumentNode(Origin);

internal sealed record Entry(ScalarNode Key, DocumentNode Value)
{
    /// <summary>Null for a key with no value, which counts as left out.</summary>
    public DocumentNode? GivenValue => Value is ScalarNode { IsNull: true } ? null : Value;
}

internal sealed record MapNode(Origin Origin, IReadOnlyList<Entry> Entries) : DocumentNode(Origin)
{
    /// <summary>The value of a keyword, however it is spelt.</summary>
    public DocumentNode? this[string keyword] =>
        Entries.FirstOrDefault(entry => Spelling.Matches(entry.Key.Text, keyword))?.GivenValue;

    /// <summary>A copy in which a keyword has this value.</summary>
    public MapNode With(string keyword, DocumentNode value)
    {
        var entries = Entries.ToList();
        var index = entries.FindIndex(entry => Spelling.Matches(entry.Key.Text, keyword));
        if (index < 0)
        {
            entries.Add(new Entry(new ScalarNode(value.Origin, keyword), value));
        }
        else
        {
            entries[index] = entries[index] with { Value = value };
        }

        return this with { Entries = entries };
    }
}
