using System.Globalization;
using Islands.Core.Objectives;
using Islands.Core.Options;
using Islands.Core.Results;
using Islands.Runtime.Summaries;

namespace Islands;

/// <summary>An evaluated point, in the problem's own units and sign.</summary>
public sealed class Solution
{
    private readonly IReadOnlyList<Variable> _variables;

    internal Solution(Problem problem, ValuedPoint point)
    {
        _variables = problem.Variables;
        (X, Values, IsFeasible) = ([.. point.X], [.. point.Values], point.Violation == 0);
    }

    /// <summary>A value for each variable. That of a choice is its word's place, from 0.</summary>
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
    public double this[string name] => X[IndexOf(name)];

    /// <summary>The word that a variable with choices has.</summary>
    /// <exception cref="KeyNotFoundException">No variable has that name.</exception>
    /// <exception cref="ArgumentException">The variable is a number.</exception>
    public string Choice(string name)
    {
        var index = IndexOf(name);
        return _variables[index].Choices?[(int)X[index]]
            ?? throw new ArgumentException($"The variable {Spelling.Quote(name)} is a number, and has no choices.", nameof(name));
    }

    /// <summary>The values and the variables on one line, in full precision and the invariant culture.</summary>
    public override string ToString()
    {
        var values = Values.Select(value => value.ToString(CultureInfo.InvariantCulture));
        var variables = _variables.Zip(X, (variable, x) => $"{variable.Name} = {variable.TextOf(x)}");
        return $"{string.Join(", ", values)}{(IsFeasible ? "" : " (infeasible)")} at {string.Join(", ", variables)}";
    }

    internal static Solution? BestOf(RunSummary summary) => summary is { Problem: { } problem, Outcome.Best: { } best }
        ? new(problem, new ValuedPoint([best.Value], best.X)) { Constraints = [.. best.Constraints], IsFeasible = best.Feasible }
        : null;

    private int IndexOf(string name)
    {
        for (var index = 0; index < _variables.Count; index++)
        {
            if (_variables[index].Name == name)
            {
                return index;
            }
        }

        string[] names = [.. _variables.Select(variable => variable.Name)];
        throw new KeyNotFoundException($"No variable is named {Spelling.Quote(name)}. {Spelling.Suggest(name, names)}");
    }
}
