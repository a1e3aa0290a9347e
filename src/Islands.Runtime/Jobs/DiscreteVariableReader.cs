using System.Globalization;
using Islands.Core.Objectives;
using Islands.Core.Options;
using Islands.Runtime.Jobs.Documents;

namespace Islands.Runtime.Jobs;

/// <summary>Reads a variable's <c>step</c>, <c>values</c> or <c>choices</c>. Each gives null after reporting a fault.</summary>
internal static class DiscreteVariableReader
{
    /// <summary>The variable with its step, which must lead from the lower bound exactly to the upper.</summary>
    public static Variable? WithStep(Variable variable, double step, DocumentNode node, Faults faults) =>
        StepFault(variable, step) is { } fault ? Refuse(variable.Name, node, fault, faults) : variable with { Step = step };

    public static Variable? Values(string name, DocumentNode node, bool isInteger, Faults faults)
    {
        if (node is not ListNode { Items: [_, ..] items })
        {
            return Refuse(name, node, $"'values' must list at least one number, as in [1, 2, 5], not {node.Describe()}", faults);
        }

        if (items.FirstOrDefault(item => item is ScalarNode { Text: [var first, ..] } && char.IsLetter(first)) is { } word)
        {
            return Refuse(name, word, $"'values' are numbers, and {word.Describe()} is none. Words go in 'choices'", faults);
        }

        if (node.Numbers("values", items.Count, "numbers", faults) is not { } values)
        {
            return null;
        }

        var falls = values[^1] < values[0];
        var seen = new HashSet<double>();
        for (var i = 0; i < values.Length; i++)
        {
            if (!seen.Add(values[i]))
            {
                return Refuse(name, items[i], $"the value {items[i].Describe()} is listed twice", faults);
            }

            if (isInteger && !double.IsInteger(values[i]))
            {
                return Refuse(name, items[i], $"'integer' is set, but {items[i].Describe()} is not a whole number", faults);
            }
        }

        for (var i = 1; i < values.Length; i++)
        {
            if (values[i] < values[i - 1] != falls)
            {
                var fault = $"'values' must be in order of size, but {items[i].Describe()} follows {items[i - 1].Describe()}. "
                    + "Sort them, or use 'choices' if they have no order";
                return Refuse(name, items[i], fault, faults);
            }
        }

        return Variable.OfValues(name, [.. values.Select(value => value + 0.0).Order()]) with { IsInteger = isInteger };
    }

    /// <summary>Every word stays as it was written, also one that looks like a number or a truth value.</summary>
    public static Variable? Choices(string name, DocumentNode node, Faults faults)
    {
        if (node is not ListNode { Items: [_, ..] items })
        {
            var fault = $"'choices' must list at least one word, as in [steel, brass], not {node.Describe()}";
            return Refuse(name, node, fault, faults);
        }

        var words = new List<string>();
        var seen = new HashSet<string>();
        foreach (var item in items)
        {
            if (item.Name($"a choice of {name}", faults) is not { } word)
            {
                return null;
            }

            if (!seen.Add(word))
            {
                return Refuse(name, item, $"the choice {Spelling.Quote(word)} is listed twice", faults);
            }

            words.Add(word);
        }

        return Variable.OfChoices(name, words);
    }

    private static string? StepFault(Variable variable, double step)
    {
        var (lower, upper) = (variable.Lower, variable.Upper);
        if (variable.IsLogScaled)
        {
            return "a 'step' does not go with a log scale. List the 'values' instead";
        }

        if (variable.IsInteger && !(double.IsInteger(step) && double.IsInteger(lower)))
        {
            return "'integer' is set, so the 'step' and the lower bound must be whole numbers";
        }

        if (step < StepGrid.FinestStep * Math.Max(Math.Abs(lower), Math.Abs(upper)))
        {
            return "the 'step' is too small beside the bounds to compute with. Leave it out";
        }

        var grid = new StepGrid(lower, upper, step);
        if (grid.PlaceOf(upper) is > 0 || variable.IsPinned)
        {
            return null;
        }

        var below = Math.Floor((upper - lower) / step);
        return below == 0
            ? "the 'step' is larger than the distance between the bounds"
            : string.Create(
                CultureInfo.InvariantCulture,
                $"steps of {step} from {lower} miss the upper bound {upper}. Make that bound {grid.ValueAt(below)} or "
                + $"{grid.ValueAt(below + 1)}");
    }

    private static Variable? Refuse(string name, DocumentNode node, string fault, Faults faults)
    {
        faults.Add(node, $"In {Spelling.Quote(name)}, {fault}.");
        return null;
    }
}
