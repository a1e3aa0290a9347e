using Islands.Core.Objectives;
using Islands.Runtime.Jobs.Documents;

namespace Islands.Runtime.Jobs;

/// <summary>One point of <c>start</c> as a job writes it: a number for each variable, or the word of a choice.</summary>
internal static class StartPoint
{
    /// <summary>Null after reporting a fault.</summary>
    public static double[]? Read(DocumentNode row, IReadOnlyList<Variable> variables, bool isBounded, Faults faults)
    {
        var cells = row.AsList();
        if (cells.Count != variables.Count)
        {
            var noun = variables.Any(variable => variable.Choices is not null) ? "values" : "numbers";
            return row.Numbers("start", variables.Count, $"points of {variables.Count} {noun} each", faults);
        }

        double[] point = [.. variables.Zip(cells, (variable, cell) => Value(variable, cell, isBounded, faults)).OfType<double>()];
        return point.Length == variables.Count ? point : null;
    }

    /// <summary>A number that is no choice's place is written as it is, so that reading it reports the fault.</summary>
    public static ListNode Write(IReadOnlyList<double> point, IReadOnlyList<IReadOnlyList<string>?> choices, Origin origin) =>
        new(origin, [.. point.Select((value, j) => Cell(value, choices.ElementAtOrDefault(j), origin))]);

    public static ListNode Write(IReadOnlyList<double[]> points, IReadOnlyList<Variable> variables, Origin origin)
    {
        IReadOnlyList<string>?[] choices = [.. variables.Select(variable => variable.Choices)];
        return new(origin, [.. points.Select(point => Write(point, choices, origin))]);
    }

    private static ScalarNode Cell(double value, IReadOnlyList<string>? words, Origin origin) =>
        words is not null && double.IsInteger(value) && value >= 0 && value < words.Count
            ? new ScalarNode(origin, words[(int)value], IsQuoted: true)
            : ScalarNode.Of(origin, value);

    private static double? Value(Variable variable, DocumentNode cell, bool isBounded, Faults faults)
    {
        // A variable with a fault of its own may have been meant to take words.
        if (double.IsNaN(variable.Lower))
        {
            return null;
        }

        if (variable.Choices is not null)
        {
            return cell.Text("start", faults) is { } word ? Checked(variable.Read(word), cell.Describe()) : null;
        }

        return cell.Number("start", faults) is { } number
            ? Checked(variable.Accept(number, isBounded), variable.TextOf(number))
            : null;

        double? Checked(VariableValue read, string written)
        {
            if (read.Fault is null)
            {
                return read.Value;
            }

            faults.Add(cell, $"A start point has {variable.Name} = {written}, which is {read.Fault}.");
            return null;
        }
    }
}
