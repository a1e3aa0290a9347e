using System.Globalization;
using Islands.Core.Objectives;
using Islands.Core.Options;

namespace Islands.Runtime.Jobs.Tables;

/// <summary>What a column may hold.</summary>
internal enum CellRule
{
    Finite,

    /// <summary>A missing value reads as NaN.</summary>
    FiniteOrMissing,

    /// <summary>Infinities too, as an export has for the outputs of an evaluation.</summary>
    Any,
}

/// <summary>Reads a table's columns as numbers. A cell such as 1.500 is read as the table's other numbers are written.</summary>
/// <param name="table">The table, whose faults get what is wrong.</param>
/// <param name="stated">The decimal mark, if the user has said which it is.</param>
/// <param name="advice">One more way to settle an ambiguous cell, as a sentence after a space.</param>
internal sealed class TableNumbers(SavedTable table, DecimalMark? stated = null, string advice = "")
{
    private const int MostFaults = 5;

    private readonly Lazy<HashSet<DecimalMark>> _marks = new(() => MarksIn(table));

    /// <summary>A number for each row. Null after a fault.</summary>
    public double[]? Of(int column, CellRule rule) => Read(column, (ReadOnlySpan<char> cell, out double value) =>
        Number(cell, rule, out value));

    /// <summary>A variable's value in each row, from numbers or from the words of its choices. Null after a fault.</summary>
    public double[]? Of(int column, Variable variable) => variable.Choices is null
        ? Of(column, CellRule.Finite)
        : Read(column, (ReadOnlySpan<char> cell, out double value) => Choice(cell.ToString(), variable, out value));

    /// <summary>Gives the complaint about a cell, if there is one.</summary>
    private delegate string? CellReader(ReadOnlySpan<char> cell, out double value);

    private static string? Choice(string cell, Variable variable, out double value)
    {
        // An export puts an apostrophe before a word that a spreadsheet would take for a formula.
        var read = variable.Read(cell is ['\'', ..] && variable.Choices!.Contains(cell[1..]) ? cell[1..] : cell);
        value = read.Value;
        if (cell.Length == 0)
        {
            return "is empty in this row.";
        }

        return read.Fault is null ? null : $"has {Spelling.Quote(cell)}, which is {read.Fault}.";
    }

    private static HashSet<DecimalMark> MarksIn(SavedTable table)
    {
        var marks = new HashSet<DecimalMark>();
        for (var row = 0; row < table.Rows; row++)
        {
            for (var column = 0; column < table.Titles.Count; column++)
            {
                // Only numbers count, so words are not worth a closer look.
                if (table[row, column] is [.., >= '0' and <= '9'] cell && WrittenNumber.Of(cell).Mark is { } mark)
                {
                    marks.Add(mark);
                }
            }
        }

        return marks;
    }

    private double[]? Read(int column, CellReader read)
    {
        var values = new double[table.Rows];
        var faults = 0;
        for (var row = 0; row < values.Length && faults < MostFaults; row++)
        {
            if (read(table[row, column], out values[row]) is { } complaint)
            {
                table.Refuse(row, column, complaint);
                faults++;
            }
        }

        return faults == 0 ? values : null;
    }

    private string? Number(ReadOnlySpan<char> cell, CellRule rule, out double value)
    {
        value = double.NaN;
        if (cell.IsEmpty || (rule != CellRule.Finite && WrittenNumber.IsMissing(cell)))
        {
            return rule == CellRule.Finite ? "is empty in this row." : null;
        }

        var number = WrittenNumber.Of(cell);
        var mark = stated ?? (number.IsAmbiguous ? MarkFor(cell) : number.Mark ?? DecimalMark.Point);
        if (mark is null)
        {
            var (small, large) = Math.Abs(number.WithPoint!.Value) < Math.Abs(number.WithComma!.Value)
                ? (number.WithPoint, number.WithComma)
                : (number.WithComma, number.WithPoint);
            return string.Create(
                CultureInfo.InvariantCulture,
                $"has '{cell}', which is ambiguous: it could mean {small} or {large}. Write {cell}0 or {large}.{advice}");
        }

        if (number.With(mark.Value) is not { } read || (rule != CellRule.Any && !double.IsFinite(read)))
        {
            var form = stated is null ? "" : $" with a decimal {(stated == DecimalMark.Point ? "point" : "comma")}";
            return $"has {Spelling.Quote(cell.ToString())}, which is not a finite number{form}.";
        }

        value = read;
        return null;
    }

    /// <summary>The mark under which to read an ambiguous cell, or null if the table does not tell.</summary>
    private DecimalMark? MarkFor(ReadOnlySpan<char> cell)
    {
        var own = cell.Contains('.') ? DecimalMark.Point : DecimalMark.Comma;
        return (_marks.Value.Count, table.Separator, own) switch
        {
            // Semicolons are chosen to leave the comma to the decimals, so there it never parts thousands unasked.
            (_, ';', DecimalMark.Comma) => _marks.Value.Contains(DecimalMark.Point) ? null : own,
            (1, _, _) => _marks.Value.First(),
            (0, not (';' or '\t'), DecimalMark.Point) => own,
            _ => null,
        };
    }
}
