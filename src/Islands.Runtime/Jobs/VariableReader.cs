using System.Text.RegularExpressions;
using Islands.Core.Objectives;
using Islands.Core.Options;
using Islands.Core.Search;
using Islands.Runtime.Jobs.Documents;

namespace Islands.Runtime.Jobs;

/// <summary>
/// Reads <c>variables</c>, or <c>dimension</c> and <c>bounds</c>. A variable with a fault gets NaN bounds, so that the formulas
/// that use it can still be checked.
/// </summary>
internal static partial class VariableReader
{
    /// <summary>The keys that say what a named variable may take. It has one of them.</summary>
    private static readonly string[] Ranges = ["bounds", "values", "choices"];

    /// <summary>The number of variables that the list of names or of bounds implies, if it does.</summary>
    public static int? ImpliedCount(Section problem) =>
        problem.Take("variables") is MapNode { Entries.Count: > 0 and var named } ? named
        : problem.Take("bounds") is ListNode { Items: [ListNode, _, ..] pairs } ? pairs.Count
        : null;

    /// <param name="problem">The problem's section.</param>
    /// <param name="dimension">The number of variables, if the section or its built-in problem gives it.</param>
    /// <param name="defaults">The variables of a built-in problem.</param>
    /// <returns>Null if not even their number is known.</returns>
    public static IReadOnlyList<Variable>? Read(Section problem, int? dimension, IReadOnlyList<Variable>? defaults)
    {
        var (named, bounds, faults) = (problem.Take("variables"), problem.Take("bounds"), problem.Faults);
        var count = ImpliedCount(problem);
        if (count > Limits.Variables)
        {
            faults.Add((named ?? bounds)!, $"There are {count} variables, and the limit is {Limits.Variables}.");
            return null;
        }

        if (count is not null && dimension is not null && count != dimension)
        {
            faults.Add(
                (named ?? bounds)!,
                $"The dimension is {dimension}, but '{(named is null ? "bounds" : "variables")}' lists {count}.");
        }

        if (named is not null)
        {
            if (bounds is not null)
            {
                faults.Add(problem.OriginOf("bounds"), "'bounds' goes with 'dimension'. Each of the 'variables' has its own.");
            }

            return Named(named, faults);
        }

        if (bounds is null && defaults is null)
        {
            problem.RefuseMissing("The problem needs 'variables', or 'dimension' and 'bounds'.", "variables", "bounds");
        }

        return bounds is null && defaults is not null ? defaults : Numbered(problem, bounds, count ?? dimension);
    }

    private static Variable[]? Numbered(Section problem, DocumentNode? bounds, int? dimension)
    {
        IReadOnlyList<DocumentNode> pairs = bounds is ListNode { Items: [ListNode, ..] } list ? list.Items
            : bounds is null ? []
            : [bounds];
        Variable[] variables = [.. pairs.Select(pair => Bounded("bounds", pair, new VariableOptions(), problem.Faults))];
        dimension ??= bounds is ListNode { Items: [ListNode] } ? 1 : null;
        if (dimension is null && bounds is not null && problem.Take("dimension") is null)
        {
            problem.RefuseMissing("With one pair of 'bounds', the problem needs a 'dimension'.", "dimension");
        }

        variables = variables is [] ? [Faulty("")] : variables;
        return dimension is { } count
            ? [.. Enumerable.Range(0, count).Select(j => variables[j % variables.Length] with { Name = $"x[{j + 1}]" })]
            : null;
    }

    private static Variable[]? Named(DocumentNode node, Faults faults)
    {
        if (node is not MapNode { Entries.Count: > 0 } map)
        {
            Scalars.Refuse<bool>(node, "variables", "names with their bounds, as in 'width: [0, 1]'", faults);
            return null;
        }

        return
        [
            .. map.Entries.Select(
                entry => Named(entry.Key.Name("a variable's name", faults) ?? entry.Key.Text, entry.Value, faults)),
        ];
    }

    private static Variable Named(string name, DocumentNode node, Faults faults)
    {
        if (node is ListNode { Items: [_, _, ..] items } && items.All(IsWord))
        {
            faults.Add(node, $"{Spelling.Quote(name)} must be a pair [lower, upper]. For words, write {{ choices: [...] }}.");
            return Faulty(name);
        }

        if (node is not MapNode)
        {
            return Bounded(name, node, new VariableOptions(), faults);
        }

        var title = $"the variable {Spelling.Quote(name)}";
        var section = Section.Of(node, title, faults);
        var given = Array.FindAll(Ranges, key => section.Take(key) is not null);
        var options = section.Bind(new VariableOptions());
        if (given is [])
        {
            section.RefuseMissing($"The variable {Spelling.Quote(name)} needs 'bounds', 'values' or 'choices'.", Ranges);
        }

        section.RefuseUnknown(title);
        if (given is [] || HasClash(name, section, given, options))
        {
            return Faulty(name);
        }

        var range = section.Take(given[0])!;
        var variable = given[0] switch
        {
            "values" => DiscreteVariableReader.Values(name, range, options.Integer, faults),
            "choices" => DiscreteVariableReader.Choices(name, range, faults),
            _ => Bounded(name, range, options, faults),
        };
        if (variable is { Lower: not double.NaN } && options.Step is { } step)
        {
            variable = DiscreteVariableReader.WithStep(variable, step, section.Take("step")!, faults);
        }

        return variable ?? Faulty(name);
    }

    /// <summary>Reports a key that does not go with the first of the given ranges.</summary>
    private static bool HasClash(string name, Section section, string[] given, VariableOptions options)
    {
        var clash = (given, options) switch
        {
            ([_, var second, ..], _) => second,
            (["bounds"], _) => null,
            (_, { Step: not null }) => "step",
            (_, { Scale: VariableScale.Log }) => "scale",
            (["choices"], { Integer: true }) => "integer",
            _ => null,
        };
        if (clash is not null)
        {
            section.Faults.Add(
                section.OriginOf(clash), $"In {Spelling.Quote(name)}, '{clash}' does not go with '{given[0]}'. Leave one out.");
        }

        return clash is not null;
    }

    private static Variable Bounded(string name, DocumentNode pair, VariableOptions options, Faults faults)
    {
        var ends = pair is ListNode list ? list with { Items = [.. list.Items.Select(WithinReach)] } : pair;
        if (ends.Numbers(name, 2, "a pair [lower, upper]", faults) is not [var lower, var upper])
        {
            return Faulty(name);
        }

        // The largest double is another way to write infinity.
        if (double.IsPositiveInfinity(upper - lower))
        {
            lower = Math.Max(lower, -WideBounds.Infinite);
            upper = Math.Min(upper, WideBounds.Infinite);
        }

        var hasInfinity = pair.AsList().Any(end => Infinity().IsMatch(TextOf(end)));
        var fault = lower > upper ? "the lower bound is above the upper"
            : hasInfinity && lower == upper ? "both bounds are the same infinity"
            : options.Scale == VariableScale.Log && lower <= 0 ? "a log scale needs bounds above 0"
            : options.Scale == VariableScale.Log && hasInfinity ? "a log scale needs a finite upper bound, such as 1e12"
            : options.Integer && Math.Ceiling(lower) > upper ? "no whole number lies within the bounds"
            : null;
        if (fault is not null)
        {
            faults.Add(pair, $"In {Spelling.Quote(name)}, {fault}.");
            return Faulty(name);
        }

        return new Variable(name, lower, upper, options.Integer, options.Scale == VariableScale.Log);
    }

    private static DocumentNode WithinReach(DocumentNode bound) => Infinity().IsMatch(TextOf(bound))
        ? ScalarNode.Of(bound.Origin, TextOf(bound)[0] is '-' or '\u2212' ? -WideBounds.Infinite : WideBounds.Infinite)
        : bound;

    private static string TextOf(DocumentNode node) => (node as ScalarNode)?.Text.Trim() ?? "";

    private static bool IsWord(DocumentNode node) =>
        TextOf(node) is [var first, ..] text && char.IsLetter(first) && !Infinity().IsMatch(text);

    private static Variable Faulty(string name) => new(name, double.NaN, double.NaN);

    [GeneratedRegex(@"\A[-+\u2212]?(\.?inf|infinity|\u221E)\z", RegexOptions.IgnoreCase)]
    private static partial Regex Infinity();
}
