using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace Islands.Runtime.Jobs.Tables;

/// <summary>How a table's text is laid out: what parts its cells, and on which line its header stands.</summary>
/// <param name="Separator">A space stands for any run of spaces and tabs.</param>
/// <param name="HeaderLine">From 1.</param>
/// <param name="Titles">The header's cells.</param>
internal sealed partial record TableLayout(char Separator, int HeaderLine, string[] Titles)
{
    /// <summary>Titles and notes may stand above the header, which is sought in this many rows.</summary>
    public const int HeaderRows = 200;

    private const int LongestHead = 4 << 20;
    private const int NamesTried = 50;

    /// <summary>The layout whose header has the most of these names. Null if the text has no cells.</summary>
    public static TableLayout? Of(string text, IEnumerable<string> names)
    {
        string[] sought = [.. names.Take(NamesTried)];
        var head = Head(text);
        var candidates = ";\t,| ".SelectMany(separator => Candidates(head, separator, sought)).ToArray();
        return candidates.Length == 0 ? null : candidates.MaxBy(candidate => candidate.Merit).Layout;
    }

    public static bool IsComment(ReadOnlySpan<char> firstCell) => firstCell is ['#'] or ['#', ' ' or '#', ..];

    public static SepReader Open(string text, char separator)
    {
        if (separator == ' ')
        {
            text = Blanks().Replace(Margins().Replace(text, ""), "\t");
            separator = '\t';
        }

        var options = new SepReaderOptions(new Sep(separator))
        {
            HasHeader = false,
            DisableColCountCheck = true,
            Unescape = true,
            Trim = SepTrim.All,
        };
        return options.FromText(text.Contains('"', StringComparison.Ordinal) ? WithoutStrayQuotes(text, separator) : text);
    }

    /// <summary>A quote inside a cell, as in 3" pipe, would otherwise join all rows up to the next one.</summary>
    private static string WithoutStrayQuotes(string text, char separator) => Regex.Replace(
        text,
        $"""(?<=(?:^|[{separator}]) *)"(?>[^"]+|"")*"(?= *(?:[{separator}]|$))|(?<stray>")""",
        quoted => quoted.Groups["stray"].Success ? "\u2033" : quoted.Value,
        RegexOptions.Multiline);

    private static string Head(string text)
    {
        var end = 0;
        for (var lines = 0; lines < 2 * HeaderRows && end < Math.Min(text.Length, LongestHead); lines++)
        {
            end = text.IndexOf('\n', end) is >= 0 and var next ? next + 1 : text.Length;
        }

        return text[..end];
    }

    private static IEnumerable<(TableLayout Layout, (int, bool, bool, bool, int) Merit)> Candidates(
        string head, char separator, string[] names)
    {
        var rows = Rows(head, separator);
        foreach (var (k, (line, cells)) in rows.Index().Take(HeaderRows))
        {
            // NumPy and gnuplot write the header as a comment.
            var isComment = IsComment(cells[0]);
            var titles = cells;
            if (isComment && cells[0] != "#")
            {
                titles = [cells[0].TrimStart('#', ' '), .. cells[1..]];
            }
            else if (isComment && separator == ' ')
            {
                titles = cells[1..];
            }

            var below = rows.Skip(k + 1).Take(2).Select(row => row.Cells).Where(row => row.Length == titles.Length).ToArray();
            var hasNumbers = titles.Any(IsNumber);
            var headsNumbers = below.Any(row => row.Any(IsNumber));

            // Any sentence has words between spaces, so there a header must also stand right above its numbers.
            if (titles.Length > 0 && (separator != ' ' || headsNumbers) && (k == 0 || !titles.All(IsNumber)))
            {
                var lookup = new ColumnTitles(titles);
                var found = names.Count(name => lookup.Find(name).Length > 0);
                yield return (new(separator, line, titles), (found, !hasNumbers, below.Length > 0, !isComment, titles.Length));
            }
        }
    }

    private static bool IsNumber(string cell) => WrittenNumber.Of(cell).IsNumber;

    private static List<(int Line, string[] Cells)> Rows(string text, char separator)
    {
        using var reader = Open(text, separator);
        var rows = new List<(int, string[])>();
        var next = 1;
        foreach (var row in reader)
        {
            var line = next;
            next += 1 + row.Span.Count('\n');
            var cells = new string[row.ColCount];
            for (var k = 0; k < cells.Length; k++)
            {
                cells[k] = row[k].Span.Trim().ToString();
            }

            if (cells.Any(cell => cell.Length > 0))
            {
                rows.Add((line, cells));
            }
        }

        return rows;
    }

    [GeneratedRegex(@"^[ \t]+|(?<![ \t])[ \t]+$", RegexOptions.Multiline)]
    private static partial Regex Margins();

    // A unit in brackets belongs to the title before it.
    [GeneratedRegex(@"(?<![ \t])(?>[ \t]+)(?![(\[])")]
    private static partial Regex Blanks();
}
