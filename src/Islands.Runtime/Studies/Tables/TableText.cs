using System.Text;

namespace Islands.Runtime.Studies.Tables;

/// <summary>Writes a table for the terminal, as Markdown or as LaTeX. In each, whatever a user named stays text.</summary>
internal static class TableText
{
    public const string LatexPreamble = @"% Needs \usepackage{booktabs,longtable} and \usepackage[T1]{fontenc}.";

    private const int TerminalWidth = 100;

    /// <summary>Columns that do not fit the terminal's width follow in another block, which repeats the names.</summary>
    public static string ToPlainText(this Table table)
    {
        var rows = Aligned(table, cell => Printable(cell.Text));
        string LineOf(string[] cells, Range figures) => string.Join("  ", [.. cells[..table.Labels], .. cells[figures]]);

        List<string> lines = [table.Title];
        for (int first = table.Labels, end = first; end <= table.Header.Count; end++)
        {
            var isLast = end == table.Header.Count;
            if (isLast || (end > first && LineOf(rows[0], first..(end + 1)).Length > TerminalWidth))
            {
                lines.AddRange(rows.Select(cells => LineOf(cells, first..end).TrimEnd()));
                lines.AddRange(isLast ? [] : [""]);
                first = end;
            }
        }

        return Lines([.. lines, .. table.Note.Split('\n').Select(Printable).SelectMany(Wrapped)]);
    }

    public static string ToMarkdown(this Table table)
    {
        var rows = Aligned(
            table, cell => cell is { IsBold: true, Text: [not ' ', ..] } ? $"**{Markdown(cell.Text)}**" : Markdown(cell.Text));
        var rule = rows[0].Select((title, j) => new string('-', Math.Max(2, title.Length - 1)) + (j < table.Labels ? '-' : ':'));
        var lines = rows.Skip(1).Prepend(rule).Prepend(rows[0]).Select(cells => $"| {string.Join(" | ", cells)} |");
        return Lines([$"## {table.Title}", "", .. lines, "", .. table.Note.Split('\n').Select(Markdown)]);
    }

    public static string ToLatex(this Table table)
    {
        var rows = Aligned(table, cell => cell.IsBold ? $@"\textbf{{{Latex(cell.Text)}}}" : Latex(cell.Text))
            .ConvertAll(cells => $@"{string.Join(" & ", cells)} \\");
        var columns = new string('l', table.Labels).PadRight(table.Header.Count, 'r');
        return Lines(
        [
            @"\begingroup\scriptsize\setlength{\tabcolsep}{3pt}",

            // A table that is wider than the text stays centred, and uses both margins.
            @"\setlength{\LTleft}{-20cm plus 1fill}\setlength{\LTright}{\LTleft}",
            $@"\begin{{longtable}}{{{columns}}}",
            $@"\caption{{{Latex($"{table.Title}. {table.Note.Replace('\n', ' ')}".TrimEnd())}}} \\",
            @"\toprule", rows[0], @"\midrule\endfirsthead",
            @"\toprule", rows[0], @"\midrule\endhead",
            .. rows.Skip(1),
            @"\bottomrule",
            @"\end{longtable}",
            @"\endgroup",
        ]);
    }

    /// <summary>
    /// Pads each column to one width: the first <paramref name="textColumns"/> on the right, the rest on the left.
    /// </summary>
    public static List<string[]> Padded(IReadOnlyList<string[]> rows, int textColumns)
    {
        var widths = rows[0].Select((_, column) => rows.Max(row => row[column].Length)).ToArray();
        return [.. rows.Select(row => row.Select(Pad).ToArray())];

        string Pad(string cell, int column) =>
            column < textColumns ? cell.PadRight(widths[column]) : cell.PadLeft(widths[column]);
    }

    /// <summary>The header and the rows, with each column padded to one width.</summary>
    private static List<string[]> Aligned(Table table, Func<TableCell, string> write)
    {
        List<string[]> rows =
            [[.. table.Header.Select(title => write(title))], .. table.Rows.Select(row => row.Select(write).ToArray())];
        return Padded(rows, table.Labels);
    }

    private static IEnumerable<string> Wrapped(string line) =>
        line.Length > TerminalWidth && line.LastIndexOf(' ', TerminalWidth) is > 0 and var gap
            ? Wrapped(line[(gap + 1)..]).Prepend(line[..gap])
            : [line];

    private static string Lines(IEnumerable<string> lines) => string.Join('\n', lines).TrimEnd() + '\n';

    private static string Printable(string text) => Escaped(text, _ => null);

    private static string Markdown(string text) => Escaped(text, c => @"\`*_[]<>|&~$".Contains(c) ? $@"\{c}" : null);

    // Braces keep a bracket or a star at the start of a row from being read as an argument of the \\ before it.
    private static string Latex(string text) => Escaped(text, c => c switch
    {
        '&' or '%' or '$' or '#' or '_' or '{' or '}' => $@"\{c}",
        '[' or ']' or '*' => $"{{{c}}}",
        '\\' => @"\textbackslash{}",
        '~' => @"\textasciitilde{}",
        '^' => @"\textasciicircum{}",
        '<' => @"\textless{}",
        '>' => @"\textgreater{}",
        '|' => @"\textbar{}",
        _ => null,
    });

    private static string Escaped(string text, Func<char, string?> escape)
    {
        var escaped = new StringBuilder(text.Length);
        foreach (var c in text)
        {
            if (escape(c) is { } replacement)
            {
                escaped.Append(replacement);
            }
            else
            {
                escaped.Append(char.IsControl(c) ? '?' : c);
            }
        }

        return escaped.ToString();
    }
}
