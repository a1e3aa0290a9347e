using Islands.Core.Objectives;
using Islands.Core.Options;
using Islands.Problems.Formulas;
using Islands.Runtime.Jobs.Documents;

namespace Islands.Runtime.Jobs;

/// <summary>Reads <c>minimize</c>, <c>maximize</c> and <c>subject_to</c>.</summary>
internal sealed class FormulaReader : ObjectiveReader
{
    public const string Minimize = "minimize";
    public const string Maximize = "maximize";
    public const string Conditions = "subject_to";

    public override IReadOnlyList<string> Keys => [Minimize, Maximize];

    public override IEnumerable<string> Companions => [Conditions];

    public override ProblemDefinition? Read(Section problem, string key, JobFolder folder)
    {
        problem.Take(Conditions);
        return ReadVariables(problem) is { } variables && ReadFormulas(problem, variables, outputs: []) is var (read, formulas)
            ? new(read, formulas, problem.Map)
            : null;
    }

    /// <summary>Reads formulas over the variables and, if there are any, a program's named outputs.</summary>
    public static (Problem Problem, FormulaObjective Formulas)? ReadFormulas(
        Section problem, IReadOnlyList<Variable> variables, IReadOnlyList<string> outputs)
    {
        var faults = problem.Faults;
        var formulas = new FormulaSet(variables, outputs);
        var names = new Dictionary<string, Origin>();
        var senses = new List<Sense>();
        foreach (var key in problem.Map.Entries.Select(entry => Spelling.Fold(entry.Key.Text)).Distinct())
        {
            if (key is not (Minimize or Maximize) || problem.Take(key) is not { } objectives)
            {
                continue;
            }

            var items = ItemsOf(objectives);
            if (items.Count == 0 || senses.Count + items.Count > Limits.Objectives)
            {
                Scalars.Refuse<bool>(objectives, key, $"a formula, or a list of up to {Limits.Objectives}", faults);
                return null;
            }

            var count = AddEach(items, key, formulas.AddObjective, names, faults);
            senses.AddRange(Enumerable.Repeat(key == Maximize ? Sense.Maximize : Sense.Minimize, count));
        }

        var conditions = problem.Take(Conditions) is { } listed
            ? AddEach(ItemsOf(listed), Conditions, formulas.AddCondition, names, faults)
            : 0;
        var definition = new Problem(outputs.Count == 0 ? "formula" : "program", variables)
        {
            Sense = senses[0],
            Senses = senses.Distinct().Count() > 1 ? senses : [],
            Objectives = senses.Count,
            Constraints = conditions - formulas.Equalities,
            Equalities = formulas.Equalities,
            Labels = [.. formulas.Labels],
            OutputNames = outputs,
            Preconditions = outputs.Count == 0 ? [] : [.. formulas.ConditionsOnVariables],
        };
        return (definition, formulas.Compile());
    }

    private static List<Item> ItemsOf(DocumentNode node) => node is MapNode map
        ? [.. map.Entries.Select(entry => Section.IsSplinter(entry) ? new Item(null, entry.Key) : new(entry.Key, entry.Value))]
        : [.. node.AsList().Select(formula => new Item(null, formula))];

    /// <summary>Adds the formulas of a key, and gives their number, wrong ones included.</summary>
    private static int AddEach(
        List<Item> items, string key, Action<string, string?> add, Dictionary<string, Origin> names, Faults faults)
    {
        var (count, open) = (0, 0);
        foreach (var (written, formula) in items)
        {
            // The pieces of a formula that YAML split at its commas get one message.
            var isContinuation = open > 0;
            open += formula is ScalarNode { IsInBrackets: true, Text: var piece }
                ? piece.AsSpan().Count('(') - piece.AsSpan().Count(')')
                : 0;
            if (isContinuation)
            {
                continue;
            }

            count++;
            var name = written?.Name($"a name in {key}", faults);
            if (name is not null && !names.TryAdd(name, written!.Origin))
            {
                faults.Add(written, $"The name {Spelling.Quote(name)} is given to two formulas.");
            }

            if (open > 0)
            {
                faults.Add(formula, $"The formula {formula.Describe()} ends with a '(' open. {Document.QuoteAdvice}");
            }
            else if (formula.Text(name ?? key, faults) is { } text)
            {
                Add(formula, () => add(text, name), faults);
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

    private sealed record Item(ScalarNode? Name, DocumentNode Formula);
}
