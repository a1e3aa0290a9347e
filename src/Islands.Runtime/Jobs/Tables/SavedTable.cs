using Islands.Core.Options;
using Islands.Runtime.Jobs.Documents;

namespace Islands.Runtime.Jobs.Tables;

/// <summary>
/// A table as people save it, for <c>fit</c>, <c>start</c> and <c>reuse</c>: the rows under its header, as text.
/// <see cref="TableNumbers"/> reads their numbers. docs/fitting.md gives the rules.
/// </summary>
internal sealed class SavedTable
{
    private const int MostFaults = 5;

    private static readonly string[] SummaryLabels = ["total", "totals", "grand total", "sum", "mean", "average"];

    private readonly TableCells _cells = new();
    private readonly List<int> _rows = [];
    private readonly ColumnTitles _titles;
    private readonly Faults _faults;

    private SavedTable(string source, TableLayout layout, Faults faults)
    {
        Header = new Origin(source, layout.HeaderLine);
        Separator = layout.Titles.Length > 1 ? layout.Separator : null;
        _titles = new ColumnTitles(layout.Titles);
        _faults = faults;
    }

    public Origin Header { get; }

    /// <summary>Null if there is only one column.</summary>
    public char? Separator { get; }

    public IReadOnlyList<string> Titles => _titles.All;

    /// <summary>False if the first row holds only numbers.</summary>
    public bool HasHeader => !Titles.All(title => WrittenNumber.Of(title).IsNumber);

    public int Rows => _rows.Count;

    public ReadOnlySpan<char> this[int row, int column] => _cells[_rows[row], column];

    /// <summary>Reads a file that a job names. Null after a fault.</summary>
    /// <param name="path">The path as the job has it.</param>
    /// <param name="folder">Where a relative path starts.</param>
    /// <param name="names">Columns that it is expected to have. They tell the header from the titles above it.</param>
    /// <param name="faults">Gets what is wrong, also from later calls.</param>
    public static SavedTable? Read(ScalarNode path, string folder, IEnumerable<string> names, Faults faults)
    {
        try
        {
            return Parse(TextFile.ReadBytes(Path.Combine(folder, path.Text), Limits.AttachedBytes), path, names, faults);
        }
        catch (InputException unreadable) when (unreadable.Faults is [var cause])
        {
            faults.Add(path, $"Expected the path of a CSV file. {cause}");
            return null;
        }
    }

    /// <summary>Reads a file's bytes. Null after a fault.</summary>
    public static SavedTable? Parse(byte[] bytes, ScalarNode path, IEnumerable<string> names, Faults faults)
    {
        var name = Spelling.Quote(path.Text);
        if (bytes is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] or [0x1F, 0x8B, ..])
        {
            faults.Add(path, $"{name} is a workbook or an archive. Save the table as CSV.");
            return null;
        }

        try
        {
            var text = TextFile.Decode(bytes, path.Text);
            if (TableLayout.Of(text, names) is not { } layout)
            {
                faults.Add(path, $"{name} is empty: it has no header and no points.");
                return null;
            }

            var before = faults.Count;
            var table = new SavedTable(path.Text, layout, faults);
            table.Fill(text, layout);
            table.KeepData();
            return faults.Count == before ? table : null;
        }
        catch (InputException unreadable) when (unreadable.Faults is [var cause])
        {
            faults.Add(path, cause);
            return null;
        }
        catch (Exception wrong) when (wrong is InvalidDataException or NotSupportedException)
        {
            faults.Add(path, $"{name} is not a CSV file: {wrong.Message}");
            return null;
        }
    }

    public Origin OriginOf(int row) => Header with { Line = _cells.LineOf(_rows[row]) };

    public bool Has(string name) => _titles.Find(name).Length > 0;

    /// <summary>The column of that name. Null, after a fault, if there is none or more than one.</summary>
    public int? Column(string name)
    {
        var found = _titles.Find(name);
        if (found is [var column])
        {
            return column;
        }

        var quoted = Spelling.Quote(name);
        if (found.Length > 1)
        {
            var places = string.Join(" and ", found.Select(place => place + 1));
            _faults.Add(Header, $"The column {quoted} is repeated, as columns {places}. Rename the one that is not meant.");
        }
        else if (!HasHeader)
        {
            _faults.Add(Header, "The table has no header. Put a row with the columns' names above the numbers.");
        }
        else
        {
            var advice = Spelling.Close(name, Titles) is { } close
                ? $"The nearest is {Spelling.Quote(close)}."
                : $"The header has {Spelling.Quote(string.Join(", ", Titles))}.";
            _faults.Add(Header, $"No column is named {quoted}. {advice}");
        }

        return null;
    }

    /// <summary>Reports a cell by its row and column. The complaint goes on from "The column 'y' ".</summary>
    public void Refuse(int row, int column, string complaint) =>
        _faults.Add(OriginOf(row), $"The column {Spelling.Quote(Titles[column])} {complaint}");

    private void Fill(string text, TableLayout layout)
    {
        using var reader = TableLayout.Open(text, layout.Separator);
        var next = 1;
        foreach (var row in reader)
        {
            var line = next;
            next += 1 + row.Span.Count('\n');
            if (line > layout.HeaderLine)
            {
                for (var k = 0; k < row.ColCount; k++)
                {
                    _cells.Add(row[k].Span.Trim());
                }

                _cells.EndRow(line);
            }
        }
    }

    /// <summary>Passes over empty rows, comments, repeats of the header and a row of units.</summary>
    private void KeepData()
    {
        var before = _faults.Count;
        for (var row = 0; row < _cells.Rows && _faults.Count < before + MostFaults; row++)
        {
            if (IsEmptyFrom(row, 0) || TableLayout.IsComment(_cells[row, 0]) || RepeatsHeader(row))
            {
                continue;
            }

            _rows.Add(row);

            // Between spaces an empty cell leaves no trace, so nobody can tell which one a short row lacks.
            var width = _cells.WidthOf(row);
            if (!IsEmptyFrom(row, Titles.Count) || (Separator == ' ' && width < Titles.Count))
            {
                var advice = Separator == ',' ? " A decimal comma needs semicolons between the cells, or quotes." : "";
                _faults.Add(OriginOf(Rows - 1), $"This row has {width} cells, and the header has {Titles.Count}.{advice}");
            }
        }

        if (Rows > 1 && StartsWithUnits())
        {
            if (Enumerable.Range(0, Titles.Count).Any(column => this[0, column] is not ([] or ['(' or '[', ..])))
            {
                _faults.Warn(OriginOf(0), "This row has no numbers, so it is taken for the columns' units.");
            }

            _rows.RemoveAt(0);
        }

        if (Rows > 1 && EndsWithSummary())
        {
            _faults.Add(OriginOf(Rows - 1), $"The row '{this[Rows - 1, 0]}' seems to sum up the others. Delete it.");
        }
    }

    private bool IsEmptyFrom(int row, int first)
    {
        for (var column = first; column < _cells.WidthOf(row); column++)
        {
            if (!_cells[row, column].IsEmpty)
            {
                return false;
            }
        }

        return true;
    }

    private bool RepeatsHeader(int row)
    {
        for (var column = 0; column < Titles.Count; column++)
        {
            if (!_cells[row, column].TrimStart('\uFEFF').SequenceEqual(Titles[column]))
            {
                return false;
            }
        }

        return true;
    }

    private bool StartsWithUnits()
    {
        var columns = Enumerable.Range(0, Titles.Count).ToArray();
        return !columns.Any(column => WrittenNumber.Of(this[0, column]).IsNumber)
            && columns.Any(column => WrittenNumber.Of(this[1, column]).IsNumber
                && !WrittenNumber.IsMissing(this[0, column]) && !char.IsAsciiDigit(this[0, column][0]));
    }

    private bool EndsWithSummary() =>
        SummaryLabels.Contains(this[Rows - 1, 0].TrimEnd(':').ToString(), StringComparer.OrdinalIgnoreCase)
        && Enumerable.Range(1, Titles.Count - 1).Any(column => WrittenNumber.Of(this[Rows - 1, column]).IsNumber)
        && Enumerable.Range(0, Rows - 1).All(row => !this[row, 0].SequenceEqual(this[Rows - 1, 0]));
}
