namespace Islands.Cli.Terminal;

/// <summary>Plain aligned text that survives a pipe or a log.</summary>
internal static class Columns
{
    /// <summary>The first <paramref name="textColumns"/> are aligned to the left, and the rest to the right.</summary>
    public static IEnumerable<string> Align(IReadOnlyList<string[]> rows, int textColumns)
    {
        var widths = rows[0].Select((_, column) => rows.Max(row => row[column].Length)).ToArray();
        string Pad(string cell, int column) =>
            column < textColumns ? cell.PadRight(widths[column]) : cell.PadLeft(widths[column]);
        return rows.Select(row => string.Join("  ", row.Select(Pad)).TrimEnd());
    }
}
