using Islands.Core.Objectives;
using Islands.Problems.Formulas;
using Islands.Runtime.Jobs.Documents;

namespace Islands.Runtime.Jobs;

/// <summary>Reads <c>minimize</c> or <c>maximize</c>, and <c>subject_to</c>.</summary>
internal sealed class FormulaReader : ObjectiveReader
{
    private const string Conditions = "subject_to";

    public override IReadOnlyList<string> Keys => ["minimize", "maximize"];

    public override IEnumerable<string> Companions => [Conditions];

    public override ProblemDefinition? Read(Section problem, string key, JobFolder folder)
    {
        var (objectives, conditions, faults) = (problem.Take(key)!, problem.Take(Conditions), problem.Faults);
        if (ReadVariables(problem) is not { } variables)
        {
            return null;
        }

        if (objectives.AsList().Count is 0 or > Limits.Objectives)
        {
            Scalars.Refuse<bool>(objectives, key, $"a formula, or a list of up to {Limits.Objectives}", faults);
            return null;
        }

        var formulas = new FormulaSet([.. variables.Select(variable => variable.Name)]);
        var count = AddEach(objectives, key, formulas.AddObjective, faults);
        var conditionCount = conditions is null ? 0 : AddEach(conditions, Conditions, formulas.AddCondition, faults);
        var definition = new Problem("formula", variables)
        {
            Sense = key == "maximize" ? Sense.Maximize : Sense.Minimize,
            Objectives = count,
            Constraints = conditionCount - formulas.Equalities,
            Equalities = formulas.Equalities,
        };
        return new(definition, formulas.Compile(), problem.Map);
    }

    /// <summary>Adds the formulas of a key, and gives their number, wrong ones included.</summary>
    private static int AddEach(DocumentNode node, string key, Action<string> add, Faults faults)
    {
        var (count, open) = (0, 0);
        foreach (var item in node.AsList())
        {
            // The pieces of a formula that YAML split at its commas get one message.
            var isContinuation = open > 0;
            open += item is ScalarNode { IsInBrackets: true, Text: var piece }
                ? piece.AsSpan().Count('(') - piece.AsSpan().Count(')')
                : 0;
            if (isContinuation)
            {
                continue;
            }

            count++;
            if (open > 0)
            {
                faults.Add(item, $"The formula {item.Describe()} ends with a '(' open. {Document.QuoteAdvice}");
            }
            else if (item.Text(key, faults) is { } text)
            {
                Add(item, () => add(text), faults);
            }

            open = Math.Max(open, 0);
        }

        return count;
    }

    private static void Add(DocumentNode item, Action add, Faults faults)
    {
        try
        {
            add();
        }
        catch (FormulaException wrong)
        {
            foreach (var fault in wrong.Faults)
            {
                faults.Add(item, fault);
            }
        }
    }
}
