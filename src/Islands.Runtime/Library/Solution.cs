using System.Globalization;
using Islands.Core.Objectives;
using Islands.Core.Options;
using Islands.Core.Results;
using Islands.Runtime.Summaries;

namespace Islands;

/// <summary>An evaluated point, in the problem's own units and sign.</summary>
public sealed class Solution
{
    private readonly string[] _names;

    internal Solution(Problem problem, ValuedPoint point)
    {
        _names = [.. problem.Variables.Select(variable => variable.Name)];
        (X, Values, IsFeasible) = ([.. point.X], [.. point.Values], point.Violation == 0);
    }

    /// <summary>A value for each variable.</summary>
    public double[] X { get; }

    /// <summary>The objective, or the first of several. With a <c>penalty</c>, it includes that.</summary>
    public double Value => Values[0];

    /// <summary>All objectives.</summary>
    public double[] Values { get; }

    /// <summary>
    /// For the best point, the outputs of its constraints and then its equalities. Empty in a front or among optima.
    /// </summary>
    public double[] Constraints { get; private init; } = [];

    /// <summary>Whether it meets every constraint, equality and goal.</summary>
    public bool IsFeasible { get; private init; }

    /// <summary>The value of a variable.</summary>
    /// <exception cref="KeyNotFoundException">No variable has that name.</exception>
    public double this[string name] => Array.IndexOf(_names, name) is >= 0 and var index
        ? X[index]
        : throw new KeyNotFoundException($"No variable is named {Spelling.Quote(name)}. {Spelling.Suggest(name, _names)}");

    /// <summary>The values and the variables on one line, in full precision and the invariant culture.</summary>
    public override string ToString()
    {
        var values = Values.Select(value => value.ToString(CultureInfo.InvariantCulture));
        var variables = _names.Zip(X, (name, x) => string.Create(CultureInfo.InvariantCulture, $"{name} = {x}"));
        return $"{string.Join(", ", values)}{(IsFeasible ? "" : " (infeasible)")} at {string.Join(", ", variables)}";
    }

    internal static Solution? BestOf(RunSummary summary) => summary is { Problem: { } problem, Outcome.Best: { } best }
        ? new(problem, new ValuedPoint([best.Value], best.X)) { Constraints = [.. best.Constraints], IsFeasible = best.Feasible }
        : null;
}
