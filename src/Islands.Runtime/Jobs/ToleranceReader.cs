using System.Globalization;
using Islands.Core.Objectives;
using Islands.Core.Options;
using Islands.Runtime.Jobs.Documents;

namespace Islands.Runtime.Jobs;

/// <summary>Reads <c>tolerance</c>, or chooses it where the default would make nonsense of an equality.</summary>
internal static class ToleranceReader
{
    public const string Key = "tolerance";

    public static Problem Read(Section section, Problem problem)
    {
        if (section.Take(Key) is not ListNode list)
        {
            return problem with { Tolerance = section.Bind(new ToleranceOptions()).Tolerance };
        }

        var expected = $"one number, or one for each of the {problem.Equalities} equalities";
        if (list.Numbers(Key, problem.Equalities, expected, section.Faults) is not { } tolerances)
        {
            return problem;
        }

        if (Array.FindIndex(tolerances, tolerance => tolerance <= 0) is >= 0 and var wrong)
        {
            Scalars.Refuse<bool>(list.Items[wrong], Key, "above 0 in a list", section.Faults);
            return problem;
        }

        return problem with { Tolerances = tolerances };
    }

    /// <summary>
    /// Formulas cost nothing to try, so an equality among them that is in small units gets a tolerance to match.
    /// </summary>
    public static ProblemDefinition SuitToUnits(ProblemDefinition definition, Section section)
    {
        var problem = definition.Problem;
        if (problem is not { Equalities: > 0, Penalty: null } || definition.Objective is not CheapObjective formulas)
        {
            return definition;
        }

        var tolerances = EqualityUnits.TolerancesFor(problem, formulas.CreateEvaluator());
        var first = Array.FindIndex(tolerances, tolerance => tolerance != problem.Tolerance);
        if (first < 0)
        {
            return definition;
        }

        var origin = section.OriginOf(FormulaReader.Conditions);
        var others = tolerances.Count(tolerance => tolerance != problem.Tolerance) - 1;
        var caption = Spelling.Quote(problem.ConditionCaption(problem.Constraints + first));
        var chosen = tolerances[first].ToString("0e0", CultureInfo.InvariantCulture);
        section.Faults.Warn(
            origin,
            $"The equality {caption} is in small units, so its tolerance is {chosen} in place of 1e-4. "
            + (others > 0 ? $"That of {others} more is narrowed too. " : "") + "Set 'tolerance' to choose another.");
        var written = new ListNode(origin, [.. tolerances.Select(tolerance => ScalarNode.Of(origin, tolerance))]);
        return definition with
        {
            Problem = problem with { Tolerances = tolerances },
            Resolved = definition.Resolved.With(Key, written),
        };
    }
}
