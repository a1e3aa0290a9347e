using System.Globalization;
using nietras.SeparatedValues;

namespace Islands.Runtime.Export;

/// <summary>Writes CSV whose numbers read back to the same double, and whose text no spreadsheet takes for a formula.</summary>
internal static class CsvFile
{
    /// <summary>A cell is text, a number, a point, a truth value, a choice, or null for an empty one.</summary>
    public static string Write(string path, IEnumerable<string> header, IEnumerable<IEnumerable<object?>> rows) =>
        WholeFile.Write(path, text =>
        {
            using var csv = Sep.New(',').Writer(options => options with { WriteHeader = false, Escape = true })
                .To(text, leaveOpen: true);
            foreach (var cells in rows.Prepend(header))
            {
                using var row = csv.NewRow();
                foreach (var (column, cell) in cells.Index())
                {
                    row[column].Set(TextOf(cell));
                }
            }
        });

    private static string TextOf(object? cell) => cell switch
    {
        string text =>
            text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..] ? "'" + text : text,
        bool flag => flag ? "true" : "false",
        double[] point => string.Join(' ', point.Select(number => TextOf(number))),
        Enum choice => System.Text.Json.JsonNamingPolicy.SnakeCaseLower.ConvertName(choice.ToString()),
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
    };
}
