using System.Globalization;
using System.Text.RegularExpressions;

namespace Islands.Problems.Outputs;

/// <summary>
/// A column's cell in the last row of a table as simulators write them: under a log or a header that is a comment, padded, and
/// often with blanks for separators. The column is a name in the header, or else its number from 1.
/// </summary>
internal sealed partial class ColumnSource(string name, string? file, string column) : OutputSource(name, file)
{
    private const char Blanks = ' ';

    private static readonly char[] CommentMarks = ['#', '%', '!'];
    private static readonly char[] Separators = [';', '\t', ',', Blanks];

    protected override string Find(string path)
    {
        var row = TextFromEnd.Lines(path).FirstOrDefault(line => !CommentMarks.Contains(line.TrimStart()[0]))
            ?? throw new MissingOutputException($"{Place} has no rows");
        var separator = Separators.First(mark => mark == Blanks || Quoted().Replace(row, "").Trim().Contains(mark));
        var cells = Split(row, separator);
        var cell = cells[IndexOfColumn(path, row, separator, cells.Length)];
        return separator == ',' ? cell : cell.Replace(',', '.');
    }

    private static string[] Split(string line, char separator)
    {
        var cells = new List<string>();
        var isQuoted = false;
        var start = 0;
        for (var i = 0; i <= line.Length; i++)
        {
            isQuoted ^= i < line.Length && line[i] == '"';
            if (i == line.Length || (!isQuoted && (line[i] == separator || (separator == Blanks && line[i] == '\t'))))
            {
                cells.Add(line[start..i].Trim());
                start = i + 1;
            }
        }

        return [.. cells.Where(cell => separator != Blanks || cell.Length > 0).Select(cell => cell.Trim('"').Trim())];
    }

    [GeneratedRegex("\"[^\"]*\"")]
    private static partial Regex Quoted();

    private int IndexOfColumn(string path, string row, char separator, int width)
    {
        var isNumber = int.TryParse(column, NumberStyles.None, CultureInfo.InvariantCulture, out var number);
        if (isNumber)
        {
            return number >= 1 && number <= width
                ? number - 1
                : throw new MissingOutputException($"the last row of {Place} has no column {number}");
        }

        var header = TextFromEnd.Blocks(path)
            .SelectMany(block => block.Split('\n').Reverse())
            .Where(line => line.Contains(column, StringComparison.Ordinal))
            .Select(line => (Line: line, Names: Split(line.TrimStart(' ').TrimStart(CommentMarks).TrimStart(' '), separator)))
            .FirstOrDefault(candidate => candidate.Names.Contains(column));
        return header switch
        {
            { Line: null } => throw new MissingOutputException($"{Place} has no rows under a column '{column}'"),
            _ when header.Line == row => throw new MissingOutputException($"{Place} has no rows under its header"),

            // A row that was cut short by a crash may well end in half a number.
            _ when Filled(header.Names) > width || Filled(Split(row, separator)) > header.Names.Length =>
                throw new MissingOutputException($"the last row of {Place} has {width} cells under {header.Names.Length} names"),
            _ => Array.IndexOf(header.Names, column),
        };

        static int Filled(string[] cells) => 1 + Array.FindLastIndex(cells, cell => cell.Length > 0);
    }
}
