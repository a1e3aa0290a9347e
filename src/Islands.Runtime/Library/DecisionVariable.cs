using Islands.Runtime;

namespace Islands;

/// <summary>A variable of a problem. With equal bounds it is pinned: passed on exactly, and not searched.</summary>
/// <param name="name">What results call it.</param>
/// <param name="lower">The least value.</param>
/// <param name="upper">The greatest value.</param>
public sealed class DecisionVariable(string name, double lower, double upper)
{
    /// <summary>What results call it.</summary>
    public string Name { get; } = name ?? throw new ArgumentNullException(nameof(name));

    /// <summary>The least value.</summary>
    public double Lower => lower;

    /// <summary>The greatest value.</summary>
    public double Upper => upper;

    /// <summary>Whether it takes whole numbers only.</summary>
    public bool IsInteger { get; init; }

    /// <summary>Whether each power of ten gets the same share of the search. The bounds must then be above 0.</summary>
    public bool IsLogScaled { get; init; }

    /// <summary>
    /// The distance between its values, if it takes only those. A whole number of steps must lead from the lower bound to the
    /// upper.
    /// </summary>
    public double? Step { get; init; }

    /// <summary>The numbers that it may take, if it was made by <see cref="OfValues"/>.</summary>
    public IReadOnlyList<double>? Values { get; private init; }

    /// <summary>The words that it may take, if it was made by <see cref="OfChoices"/>.</summary>
    public IReadOnlyList<string>? Choices { get; private init; }

    /// <summary>A variable that takes only these numbers. They must be in order of size.</summary>
    public static DecisionVariable OfValues(string name, params IEnumerable<double> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        double[] listed = [.. values];
        return new(name, listed.DefaultIfEmpty().Min(), listed.DefaultIfEmpty().Max()) { Values = listed };
    }

    /// <summary>
    /// A variable that takes one of these words, which have no order. In a point it is the word's place among them, from 0.
    /// </summary>
    public static DecisionVariable OfChoices(string name, params IEnumerable<string> choices)
    {
        ArgumentNullException.ThrowIfNull(choices);
        string[] words = [.. choices.Select(word => word ?? throw new ArgumentException("A choice is null.", nameof(choices)))];
        return new(name, 0, Math.Max(0, words.Length - 1)) { Choices = words };
    }

    /// <summary>That many variables with the same bounds, named <c>x[1]</c> to <c>x[n]</c> as in a job file.</summary>
    public static IReadOnlyList<DecisionVariable> Box(int dimension, double lower, double upper)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(dimension, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(dimension, Limits.Variables);
        return [.. Enumerable.Range(1, dimension).Select(number => new DecisionVariable($"x[{number}]", lower, upper))];
    }
}
