using System.Buffers;

namespace Islands.Runtime.Jobs.Tables;

/// <summary>The text of a table's rows in one buffer, since a million rows would otherwise be millions of strings.</summary>
internal sealed class TableCells
{
    private readonly ArrayBufferWriter<char> _text = new();
    private readonly List<int> _cellStarts = [0];
    private readonly List<int> _rowStarts = [0];
    private readonly List<int> _lines = [];

    public int Rows => _lines.Count;

    /// <summary>Empty beyond the row's end.</summary>
    public ReadOnlySpan<char> this[int row, int column] => column < WidthOf(row)
        ? _text.WrittenSpan[_cellStarts[_rowStarts[row] + column].._cellStarts[_rowStarts[row] + column + 1]]
        : [];

    public int WidthOf(int row) => _rowStarts[row + 1] - _rowStarts[row];

    public int LineOf(int row) => _lines[row];

    public void Add(ReadOnlySpan<char> cell)
    {
        _text.Write(cell);
        _cellStarts.Add(_text.WrittenCount);
    }

    public void EndRow(int line)
    {
        _rowStarts.Add(_cellStarts.Count - 1);
        _lines.Add(line);
    }
}
