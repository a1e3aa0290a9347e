using Islands.Core.Objectives;

namespace Islands.Problems.Formulas;

/// <summary>Collects a problem's formulas into one objective. Each is checked as it is added.</summary>
internal sealed class FormulaSet
{
    private readonly StepWriter _writer;
    private readonly TermCompiler _compiler;
    private readonly List<Compiled> _objectives = [];
    private readonly List<Compiled> _constraints = [];
    private readonly List<Compiled> _equalities = [];

    public FormulaSet(IReadOnlyList<string> variables)
    {
        _writer = new StepWriter(variables.Count);
        _compiler = new TermCompiler(variables, _writer);
    }

    /// <summary>The compiled formulas take a row of the variables and then the outputs.</summary>
    /// <param name="variables">The problem's variables.</param>
    /// <param name="outputs">Further names, such as those of a program's outputs.</param>
    public FormulaSet(IReadOnlyList<Variable> variables, IReadOnlyList<string> outputs)
    {
        _writer = new StepWriter(variables.Count + outputs.Count);
        _compiler = new TermCompiler([.. variables.Select(variable => variable.Name)], _writer, outputs);
        foreach (var variable in variables.Where(variable => variable.Choices is not null))
        {
            _compiler.Choices[variable.Name] = variable.Choices!;
        }
    }

    public int Equalities => _equalities.Count;

    /// <summary>For the objectives, the constraints and the equalities in turn.</summary>
    public IEnumerable<Label> Labels => All.Select(formula => formula.Label);

    /// <summary>The constraints and equalities that use no output, counted together from 0.</summary>
    public IEnumerable<int> ConditionsOnVariables =>
        _constraints.Concat(_equalities).Index().Where(condition => !condition.Item.ReadsOutput).Select(pair => pair.Index);

    private IEnumerable<Compiled> All => _objectives.Concat(_constraints).Concat(_equalities);

    /// <exception cref="FormulaException">The formula is wrong.</exception>
    public void AddObjective(string text, string? name = null)
    {
        var formula = FormulaGrammar.Parse(text);
        _objectives.Add(formula is ChainTerm { IsComparison: true }
            ? throw new FormulaException("An objective is a value, not a comparison. Comparisons go under 'subject_to'.")
            : Compile(formula, Label.OfObjective(name, text)));
    }

    /// <summary>Adds a comparison, as a difference that is at most 0, or for an equality 0, where it is met.</summary>
    /// <exception cref="FormulaException">The comparison is wrong.</exception>
    public void AddCondition(string text, string? name = null)
    {
        var (outputs, small, large) = FormulaGrammar.Parse(text) switch
        {
            // Words have no distance, so the wrong one misses by 1.
            ChainTerm chain when _compiler.ComparesChoice(chain) => (_constraints, (Term)new NumberTerm(1), (Term)chain),
            ChainTerm { Rest: [("<=", var right)] } chain => (_constraints, chain.First, right),
            ChainTerm { Rest: [(">=", var right)] } chain => (_constraints, right, chain.First),
            ChainTerm { Rest: [("==", var right)] } chain => (_equalities, chain.First, right),
            ChainTerm { IsComparison: true, Rest.Count: > 1 } => throw new FormulaException(TermCompiler.ChainedComparison),
            _ => throw new FormulaException("A constraint compares two formulas with <=, >= or ==."),
        };
        outputs.Add(Compile(new ChainTerm(small, [("-", large)]), Label.OfCondition(name, text)));
    }

    public FormulaObjective Compile() => _writer.Finish([.. All.Select(formula => formula.Cell)]);

    private Compiled Compile(Term formula, Label label)
    {
        var cell = _compiler.CompileFormula(formula);
        return new Compiled(cell, label, _compiler.HasReadOutput);
    }

    private sealed record Compiled(int Cell, Label Label, bool ReadsOutput);
}
