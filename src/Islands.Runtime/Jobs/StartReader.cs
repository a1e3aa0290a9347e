using System.Globalization;
using Islands.Core.Objectives;
using Islands.Core.Options;
using Islands.Runtime.Jobs.Documents;
using nietras.SeparatedValues;

namespace Islands.Runtime.Jobs;

/// <summary>Reads <c>start</c>: a list of points, one point, or the path of a CSV file with a column for each variable.</summary>
internal static class StartReader
{
    public static IReadOnlyList<double[]> Read(
        DocumentNode start, IReadOnlyList<Variable> variables, bool isBounded, JobFolder folder, Faults faults)
    {
        var rows = start switch
        {
            ScalarNode path => Table(path, variables, folder, faults),
            ListNode { Items: [ScalarNode, ..] } => [start],
            _ => start.AsList(),
        };
        if ((long)rows.Count * variables.Count > Limits.StartCoordinates)
        {
            faults.Add(start, $"The start points hold more than the limit of {Limits.StartCoordinates} numbers.");
            return [];
        }

        return [.. rows.Select(row => Point(row, variables, isBounded, faults)).OfType<double[]>()];
    }

    public static DocumentNode Write(IReadOnlyList<double[]> points, Origin origin) =>
        new ListNode(
            origin, [.. points.Select(point => new ListNode(origin, [.. point.Select(value => ScalarNode.Of(origin, value))]))]);

    private static double[]? Point(DocumentNode row, IReadOnlyList<Variable> variables, bool isBounded, Faults faults)
    {
        var point = row.Numbers("start", variables.Count, $"points of {variables.Count} numbers each", faults);
        foreach (var (variable, value) in variables.Zip(point ?? []))
        {
            var fault = (isBounded || variable.IsPinned) && (value < variable.Lower || value > variable.Upper)
                    ? string.Create(CultureInfo.InvariantCulture, $"outside its bounds [{variable.Lower}, {variable.Upper}]")
                : variable.IsInteger && !double.IsInteger(value) ? "not a whole number"
                : variable.IsLogScaled && value <= 0 ? "not on its log scale"
                : null;
            if (fault is not null)
            {
                faults.Add(
                    row,
                    string.Create(
                        CultureInfo.InvariantCulture, $"A start point has {variable.Name} = {value}, which is {fault}."));
            }
        }

        return point;
    }

    private static List<DocumentNode> Table(ScalarNode path, IReadOnlyList<Variable> variables, JobFolder folder, Faults faults)
    {
        try
        {
            var rows = Rows(TextFile.Read(Path.Combine(folder.Root, path.Text)), path.Text);

            // Titles and notes may stand above the header.
            var header =
                rows.Take(20).MaxBy(row => variables.Take(20).Count(variable => row.Items.Any(cell => Names(cell, variable))));
            if (header is null || ReferenceEquals(header, rows[^1]))
            {
                faults.Add(path, $"{Spelling.Quote(path.Text)} has no points under a header that names the variables.");
                return [];
            }

            var columns = Columns(header, variables, faults);
            return columns is null
                ? []
                : [.. rows.Skip(rows.IndexOf(header) + 1).Select(row => Picked(row, header, columns)).OfType<DocumentNode>()];
        }
        catch (InputException unreadable) when (unreadable.Faults is [var cause])
        {
            faults.Add(path, $"'start' is a list of points or the path of a CSV file. {cause}");
            return [];
        }
        catch (Exception wrong) when (wrong is InvalidDataException or NotSupportedException)
        {
            faults.Add(path, $"{Spelling.Quote(path.Text)} is not a CSV file: {wrong.Message}");
            return [];
        }

        ListNode? Picked(ListNode row, ListNode header, int[] columns)
        {
            if (row.Items.Count <= columns.Max()
                || row.Items.Skip(header.Items.Count).Any(cell => cell is not ScalarNode { Text: "" }))
            {
                var advice = row.Items.Count > header.Items.Count ? " " + Scalars.CommaAdvice : "";
                faults.Add(row, $"This row has {row.Items.Count} cells, and the header has {header.Items.Count}.{advice}");
                return null;
            }

            return row with { Items = [.. columns.Select((column, j) => column < 0 ? Pinned(j) : row.Items[column])] };

            DocumentNode Pinned(int j) => ScalarNode.Of(row.Origin, variables[j].Lower);
        }
    }

    /// <summary>Each variable's column, or -1 for a pinned one that has none. Null if another one has none.</summary>
    private static int[]? Columns(ListNode header, IReadOnlyList<Variable> variables, Faults faults)
    {
        var before = faults.Count;
        string[] titles = [.. header.Items.Select(cell => ((ScalarNode)cell).Text)];
        var places = titles.Index().ToLookup(title => title.Item, title => title.Index);
        var columns = new int[variables.Count];
        foreach (var (j, variable) in variables.Index())
        {
            int[] found = [.. places[variable.Name], .. places["'" + variable.Name]];
            columns[j] = found.LastOrDefault(-1);
            if (found.Length > 1)
            {
                faults.Add(
                    header, $"The column {Spelling.Quote(variable.Name)} is repeated. Rename the one that is not the variable.");
            }
            else if (found.Length == 0 && !variable.IsPinned)
            {
                var advice = Spelling.Close(variable.Name, titles) is { } close
                    ? $" The nearest is {Spelling.Quote(close)}."
                    : "";
                faults.Add(header, $"No column is named {Spelling.Quote(variable.Name)}.{advice}");
            }
        }

        return faults.Count == before ? columns : null;
    }

    /// <summary>An export puts an apostrophe before a name that a spreadsheet would take for a formula.</summary>
    private static bool Names(DocumentNode cell, Variable variable) =>
        cell is ScalarNode { Text: var text } && (text == variable.Name || text == "'" + variable.Name);

    private static List<ListNode> Rows(string text, string source)
    {
        // Where semicolons or tabs part most lines, any commas are decimal ones.
        string[] lines = [.. text.Split('\n', 22, StringSplitOptions.RemoveEmptyEntries).Take(21)];
        var separator = ";\t".FirstOrDefault(
            mark => 2 * lines.Count(line => line.Contains(mark, StringComparison.Ordinal)) > lines.Length, ',');
        var options = new SepReaderOptions(new Sep(separator))
        {
            HasHeader = false,
            DisableColCountCheck = true,
            Unescape = true,
            Trim = SepTrim.All,
        };
        using var reader = options.FromText(text);
        var rows = new List<ListNode>();
        var line = 1;
        foreach (var row in reader)
        {
            var origin = new Origin(source, line);
            line += 1 + row.Span.Count('\n');
            var cells = new DocumentNode[row.ColCount];
            for (var k = 0; k < cells.Length; k++)
            {
                cells[k] = new ScalarNode(origin, row[k].ToString().Trim());
            }

            if (cells.Any(cell => cell is not ScalarNode { Text: "" }) && cells[0] is not ScalarNode { Text: ['#', ' ', ..] })
            {
                rows.Add(new ListNode(origin, cells));
            }
        }

        return rows;
    }
}
