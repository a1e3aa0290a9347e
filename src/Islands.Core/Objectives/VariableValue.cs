using System.Globalization;
using Islands.Core.Options;

namespace Islands.Core.Objectives;

/// <summary>What a variable makes of a value that the user wrote.</summary>
/// <param name="Value">The exact value that was meant: 0.3 for 0.30000000000000004 on steps of 0.1, or a word's place.</param>
/// <param name="Fault">Why the variable cannot take it, as words that follow "which is". Null if it can.</param>
internal readonly record struct VariableValue(double Value, string? Fault = null);

/// <summary>Turns what users write into values of their variables.</summary>
internal static class VariableValues
{
    /// <summary>A listed value may be written with this relative error, such as a spreadsheet's arithmetic leaves.</summary>
    private const double Rounding = 1e-12;

    private const int MostWordsListed = 20;

    /// <summary>Reads a choice's word, or a number in the invariant culture.</summary>
    public static VariableValue Read(this Variable variable, string text, bool isBounded = true)
    {
        if (variable.Choices is { } words)
        {
            return Choose(words, text);
        }

        return NumberIn(text) is { } number ? variable.Accept(number, isBounded) : new(double.NaN, "not a finite number");
    }

    /// <summary>Checks a number. For a choice it is a word's place.</summary>
    public static VariableValue Accept(this Variable variable, double number, bool isBounded = true)
    {
        if (variable.Choices is { } words)
        {
            var isPlace = double.IsInteger(number) && number >= 0 && number < words.Count;
            return new(number, isPlace ? null : $"not the place of one of its choices, from 0 to {words.Count - 1}");
        }

        if (variable.Values is { } values)
        {
            var nearest = values[PlaceOfNearest(values, number)];
            return Math.Abs(number - nearest) <= Rounding * Math.Abs(nearest)
                ? new(nearest)
                : new(number, $"not one of its values; the nearest is {variable.TextOf(nearest)}");
        }

        var grid = StepGrid.Of(variable);
        var place = grid?.PlaceOf(number);
        var value = place is { } steps ? grid!.ValueAt(steps) : number;
        if ((isBounded || variable.IsPinned) && (value < variable.Lower || value > variable.Upper))
        {
            return new(value, $"outside its bounds [{variable.TextOf(variable.Lower)}, {variable.TextOf(variable.Upper)}]");
        }

        if (grid is not null && place is null)
        {
            var nearest = grid.ValueAt(grid.PlaceOfNearest(number));
            return new(value, $"not on one of its steps; the nearest is {variable.TextOf(nearest)}");
        }

        if (variable.IsInteger && !double.IsInteger(value))
        {
            return new(value, "not a whole number");
        }

        return new(value, variable.IsLogScaled && value <= 0 ? "not on its log scale" : null);
    }

    /// <summary>The index of the nearest of rising values.</summary>
    public static int PlaceOfNearest(IReadOnlyList<double> values, double number)
    {
        var (low, high) = (0, values.Count - 1);
        while (high - low > 1)
        {
            var middle = (low + high) / 2;
            (low, high) = values[middle] <= number ? (middle, high) : (low, middle);
        }

        return number - values[low] <= values[high] - number ? low : high;
    }

    private static VariableValue Choose(IReadOnlyList<string> words, string text)
    {
        for (var place = 0; place < words.Count; place++)
        {
            if (words[place] == text)
            {
                return new(place);
            }
        }

        // A result's x holds the place. It can stand for the word wherever no word could be taken for a place.
        if (NumberIn(text) is { } number && double.IsInteger(number) && number >= 0 && number < words.Count
            && words.All(word => NumberIn(word) is null))
        {
            return new(number + 0.0);
        }

        var more = words.Count > MostWordsListed ? ", ..." : "";
        var listed = string.Join(", ", words.Take(MostWordsListed).Select(Spelling.Quote));
        return new(double.NaN, $"not one of its choices ({listed}{more})");
    }

    private static double? NumberIn(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
            ? number
            : null;
}
