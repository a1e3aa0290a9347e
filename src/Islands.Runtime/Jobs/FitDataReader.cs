using System.Globalization;
using Islands.Core.Objectives;
using Islands.Core.Options;
using Islands.Problems.Fitting;
using Islands.Problems.Formulas;
using Islands.Runtime.Jobs.Documents;
using Islands.Runtime.Jobs.Tables;

namespace Islands.Runtime.Jobs;

/// <summary>Matches a fit's formulas with the columns of its table, and reads the rows that are complete.</summary>
internal sealed class FitDataReader(Section section, FitOptions options, IReadOnlyList<Variable> variables)
{
    private const int MostLinesNamed = 5;
    private const int MostNamesListed = 40;
    private const string DecimalAdvice = " Or give the fit 'decimal: point' or 'decimal: comma'.";

    private static readonly string[] Constants = ["n", "e", "pi", "Pi", "PI", "\u03C0"];

    private readonly string[] _variables = [.. variables.Select(variable => variable.Name)];

    private Faults Faults => section.Faults;

    /// <summary>Null after a fault.</summary>
    public CurveFit? Read(byte[] bytes)
    {
        var path = (ScalarNode)section.Take("data")!;
        string[] texts = [options.To!, options.Model!, options.Sigma ?? "1"];
        if (SavedTable.Parse(bytes, path, texts.SelectMany(LikelyColumns).Distinct(), Faults) is not { } table)
        {
            return null;
        }

        var model = Bind("model", options.Model!, table);
        var target = Bind("to", options.To!, table);
        var sigma = Bind("sigma", options.Sigma ?? "1", table);
        if (model is null || target is null || sigma is null
            || ReadColumns(table, [.. model.Columns, .. target.Columns, .. sigma.Columns]) is not { } columns)
        {
            return null;
        }

        var rows = CompleteRows(table, [.. columns.Values], path);
        var targets = Values(target, "to", "a finite number", double.IsFinite);
        var sigmas = Values(sigma, "sigma", "above 0", value => value > 0 && double.IsFinite(value));
        if (rows.Length == 0 || targets is null || sigmas is null)
        {
            return null;
        }

        string[] titles = [.. model.Columns.Select(column => table.Titles[column])];
        var targetTitle = table.Has(options.To!) && target.Columns is [var only] ? table.Titles[only] : options.To!;
        return new CurveFit(model.Formula, titles, Picked(model), targetTitle, targets)
        {
            Sigmas = options.Sigma is null ? null : sigmas,
            Threshold = options.Loss == FitLoss.Huber ? options.Threshold ?? 1 : null,
            RowsLeftOut = table.Rows - rows.Length,
        };

        double[][] Picked(BoundFormula bound) =>
            [.. bound.Columns.Select(column => columns[column]).Select(all => Array.ConvertAll(rows, row => all[row]))];

        double[]? Values(BoundFormula bound, string key, string expected, Predicate<double> isValid)
        {
            var values = new double[rows.Length];
            bound.Formula.CreateEvaluator().Evaluate([], Picked(bound), values);
            var wrong = Array.FindIndex(values, value => !isValid(value));
            if (wrong >= 0)
            {
                var value = values[wrong].ToString(CultureInfo.InvariantCulture);
                Faults.Add(table.OriginOf(rows[wrong]), $"The fit's '{key}' must be {expected}, and is {value} in this row.");
            }

            return wrong < 0 ? values : null;
        }
    }

    private IEnumerable<string> LikelyColumns(string text)
    {
        try
        {
            return RowFormula.NamesIn(text).Append(text).Except(_variables);
        }
        catch (FormulaException)
        {
            return [text];
        }
    }

    private BoundFormula? Bind(string key, string text, SavedTable table)
    {
        var origin = section.OriginOf(key);
        var isModel = key == "model";
        try
        {
            // A title such as "Current (mA)" is no formula, and may be given as it stands.
            if (!isModel && table.Titles.Contains(text) && !WrittenNumber.Of(text).IsNumber)
            {
                return table.Column(text) is { } column ? new(new RowFormula("y", [], ["y"]), [column]) : null;
            }

            var before = Faults.Count;
            var columns = RowFormula.NamesIn(text).Select(name => (Name: name, Column: ColumnFor(name, key, table)))
                .Where(found => found.Column is not null).ToArray();
            return Faults.Count > before ? null : new(
                new RowFormula(text, isModel ? variables : [], [.. columns.Select(found => found.Name)]),
                [.. columns.Select(found => found.Column!.Value)]);
        }
        catch (FormulaException wrong)
        {
            foreach (var fault in wrong.Faults)
            {
                Faults.Add(origin, fault);
            }

            return null;
        }
    }

    /// <summary>Null for a variable or a constant, and after a fault.</summary>
    private int? ColumnFor(string name, string key, SavedTable table)
    {
        var (origin, quoted) = (section.OriginOf(key), Spelling.Quote(name));
        if (_variables.Contains(name))
        {
            if (table.Titles.Contains(name))
            {
                Faults.Add(origin, $"{quoted} is both a variable and a column of the data. Rename one of them.");
            }
            else if (key != "model")
            {
                Faults.Add(origin, $"'{key}' is worked out from the columns alone, and {quoted} is a variable.");
            }

            return null;
        }

        if (table.Has(name) || !table.HasHeader)
        {
            return table.Column(name);
        }

        if (!Constants.Contains(name))
        {
            string[] known = [.. key == "model" ? _variables : [], .. table.Titles.Where(title => title.Length > 0)];

            // Any letter is one slip away from any other, so a short name gets the whole list.
            var advice = name.Length > 2 || known.Length > MostNamesListed
                ? Spelling.Suggest(name, known)
                : $"There are {string.Join(", ", known)}.";
            Faults.Add(origin, $"{quoted} is neither a variable nor a column of {Spelling.Quote(table.Header.Source)}. {advice}");
        }

        return null;
    }

    private Dictionary<int, double[]>? ReadColumns(SavedTable table, int[] columns)
    {
        var numbers = new TableNumbers(table, options.Decimal, DecimalAdvice);
        var read = columns.Distinct().ToDictionary(column => column, column => numbers.Of(column, CellRule.FiniteOrMissing));
        return read.ContainsValue(null) ? null : read.ToDictionary(column => column.Key, column => column.Value!);
    }

    private int[] CompleteRows(SavedTable table, double[][] columns, ScalarNode path)
    {
        var isComplete = Enumerable.Range(0, table.Rows).ToLookup(row => columns.All(column => !double.IsNaN(column[row])));
        int[] rows = [.. isComplete[true]];
        var leftOut = table.Rows - rows.Length;
        if (rows.Length == 0)
        {
            Faults.Add(path, $"{Spelling.Quote(path.Text)} has no row with a number in each column that the fit uses.");
        }
        else if (leftOut > 0)
        {
            var lines = string.Join(", ", isComplete[false].Take(MostLinesNamed).Select(row => table.OriginOf(row).Line));
            var message = leftOut == 1
                ? $"1 row of {table.Rows} is left out, since it has an empty cell: line {lines}."
                : $"{leftOut} rows of {table.Rows} are left out, since they have empty cells: lines {lines}.";
            Faults.Warn(new Origin(path.Text), leftOut > MostLinesNamed ? $"{message[..^1]} and more." : message);
        }

        return rows;
    }

    /// <summary>A formula, with the table's columns that it reads.</summary>
    private sealed record BoundFormula(RowFormula Formula, int[] Columns);
}
