using System.Globalization;

namespace Islands.Runtime.Studies.Tables;

/// <summary>A table for people to read, whose text is not yet escaped for any format.</summary>
/// <param name="Title">Its caption.</param>
/// <param name="Labels">How many of the first columns hold names. The others hold figures, and are aligned to the right.</param>
/// <param name="Header">The columns' titles.</param>
/// <param name="Rows">The cells of each row.</param>
/// <param name="Note">How to read it, with a line for each sentence.</param>
internal sealed record Table(string Title, int Labels, IReadOnlyList<string> Header, IReadOnlyList<TableCell[]> Rows, string Note)
{
    /// <summary>Without the columns that have nothing in them.</summary>
    public Table Trimmed()
    {
        var kept = Enumerable.Range(0, Header.Count).Where(j => Rows.Any(row => row[j].Text.Length > 0)).ToArray();
        return this with
        {
            Labels = kept.Count(j => j < Labels),
            Header = Array.ConvertAll(kept, j => Header[j]),
            Rows = [.. Rows.Select(row => Array.ConvertAll(kept, j => row[j]))],
        };
    }
}

internal readonly record struct TableCell(string Text, bool IsBold = false)
{
    public static implicit operator TableCell(string? text) => new(text ?? "");

    public static TableCell Of(double? number, string format) => number switch
    {
        null => "",
        0 when format.Contains('e', StringComparison.Ordinal) => "0",
        double.PositiveInfinity => "inf",
        double.NegativeInfinity => "-inf",
        _ => number.Value.ToString(format, CultureInfo.InvariantCulture),
    };
}
