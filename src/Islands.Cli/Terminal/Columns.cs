using Islands.Runtime.Studies.Tables;

namespace Islands.Cli.Terminal;

/// <summary>Plain aligned text that survives a pipe or a log.</summary>
internal static class Columns
{
    /// <summary>The first <paramref name="textColumns"/> are aligned to the left, and the rest to the right.</summary>
    public static IEnumerable<string> Align(IReadOnlyList<string[]> rows, int textColumns) =>
        TableText.Padded(rows, textColumns).Select(row => string.Join("  ", row).TrimEnd());
}
