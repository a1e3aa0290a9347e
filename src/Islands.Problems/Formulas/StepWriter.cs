namespace Islands.Problems.Formulas;

/// <summary>
/// A compiled term: constants, or the cells that will hold it. It has one value, or one for each index of a strip.
/// </summary>
internal readonly record struct Operand(Strip Cells, double[]? Constants = null)
{
    public int Length => Constants?.Length ?? Cells.Length;

    public static Operand Of(params double[] constants) => new(default, constants);

    public static Operand At(int cell, int length = 1) => new(new Strip(cell, length));
}

/// <summary>
/// Writes steps, folds constants and lays out the cells. The variables come first. Intermediate results take registers of one
/// strip each, as on a stack.
/// </summary>
internal sealed class StepWriter(int variables)
{
    /// <summary>
    /// Terms of a sum that one step handles: enough to hide the cost of the call, and few enough to stay in the cache.
    /// </summary>
    public const int StripLength = 64;

    private readonly List<Step> _steps = [];
    private readonly List<int> _registers = [];
    private readonly Dictionary<long, int> _cellOfConstant = [];
    private readonly List<Step> _setUp = [];
    private int _cells = variables;

    /// <summary>The registers in use. Setting it back frees those taken since.</summary>
    public int Top { get; set; }

    public int TakeRegister()
    {
        if (Top == _registers.Count)
        {
            _registers.Add(Allocate(StripLength));
        }

        return _registers[Top++];
    }

    /// <summary>Applies an operation. The result takes the place of the registers from <paramref name="top"/> on.</summary>
    public Operand Map(Operation operation, Operand a, Operand b, int top)
    {
        var length = Math.Max(a.Length, b.Length);
        if (a.Constants is { } left && b.Constants is { } right)
        {
            var values = new double[length];
            for (var k = 0; k < length; k++)
            {
                values[k] = operation.Apply(left[k % left.Length], right[k % right.Length]);
            }

            return Operand.Of(values);
        }

        var (first, second) = (CellsOf(a), CellsOf(b));
        Top = top;
        var result = Operand.At(TakeRegister(), length);
        _steps.Add(operation.Map(result.Cells, first, second));
        return result;
    }

    /// <summary>Combines a running total with <paramref name="count"/> terms in order.</summary>
    public Operand Fold(Operation operation, Operand total, Operand terms, int count, int top)
    {
        if (total.Constants is [var sum] && terms.Constants is { } values)
        {
            for (var k = 0; k < count; k++)
            {
                sum = operation.Apply(sum, values[k % values.Length]);
            }

            return Operand.Of(sum);
        }

        var strip = CellsOf(terms);
        if (strip.Length < count)
        {
            strip = Gather([.. Enumerable.Repeat(strip.Start, count)]).Cells;
        }

        Top = top;
        var result = Operand.At(TakeRegister());
        _steps.Add(operation.Fold(result.Cells.Start, CellsOf(total).Start, strip));
        return result;
    }

    /// <summary>These cells as one strip. Consecutive ones, as in x[i + 1], are used where they lie.</summary>
    public Operand Gather(int[] cells)
    {
        if (Enumerable.Range(cells[0], cells.Length).SequenceEqual(cells))
        {
            return Operand.At(cells[0], cells.Length);
        }

        var result = Operand.At(TakeRegister(), cells.Length);
        _steps.Add(new GatherStep(result.Cells.Start, cells));
        return result;
    }

    public void Copy(Operand value, int cell) => _steps.Add(new GatherStep(cell, [CellsOf(value).Start]));

    /// <summary>Moves a finished formula's value to a cell of its own.</summary>
    public int Keep(Operand value)
    {
        var cell = Allocate(1);
        Copy(value, cell);
        Top = 0;
        return cell;
    }

    public FormulaObjective Finish(int[] outputs) => new(_cells, [.. _setUp], [.. _steps], outputs);

    private Strip CellsOf(Operand operand)
    {
        switch (operand.Constants)
        {
            case null:
                return operand.Cells;
            case [var constant]:
                var bits = BitConverter.DoubleToInt64Bits(constant);
                if (!_cellOfConstant.TryGetValue(bits, out var cell))
                {
                    _cellOfConstant[bits] = cell = Allocate(1);
                    _setUp.Add(new TableStep(cell, operand.Constants));
                }

                return new Strip(cell, 1);
            default:
                var strip = new Strip(TakeRegister(), operand.Length);
                _steps.Add(new TableStep(strip.Start, operand.Constants));
                return strip;
        }
    }

    private int Allocate(int count) => (_cells += count) - count;
}
