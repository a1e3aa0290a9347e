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

    /// <summary>That many variables with the same bounds, named <c>x[1]</c> to <c>x[n]</c> as in a job file.</summary>
    public static IReadOnlyList<DecisionVariable> Box(int dimension, double lower, double upper)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(dimension, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(dimension, Limits.Variables);
        return [.. Enumerable.Range(1, dimension).Select(number => new DecisionVariable($"x[{number}]", lower, upper))];
    }
}
