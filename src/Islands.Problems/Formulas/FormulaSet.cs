namespace Islands.Problems.Formulas;

/// <summary>Collects a problem's formulas into one objective. Each is checked as it is added.</summary>
internal sealed class FormulaSet
{
    private readonly StepWriter _writer;
    private readonly TermCompiler _compiler;
    private readonly List<int> _objectives = [];
    private readonly List<int> _constraints = [];
    private readonly List<int> _equalities = [];

    public FormulaSet(IReadOnlyList<string> variables)
    {
        _writer = new StepWriter(variables.Count);
        _compiler = new TermCompiler(variables, _writer);
    }

    public int Equalities => _equalities.Count;

    /// <exception cref="FormulaException">The formula is wrong.</exception>
    public void AddObjective(string text)
    {
        var formula = FormulaGrammar.Parse(text);
        _objectives.Add(formula is ChainTerm { IsComparison: true }
            ? throw new FormulaException("An objective is a value, not a comparison. Comparisons go under 'subject_to'.")
            : _compiler.CompileFormula(formula));
    }

    /// <summary>Adds a comparison, as a difference that is at most 0, or for an equality 0, where it is met.</summary>
    /// <exception cref="FormulaException">The comparison is wrong.</exception>
    public void AddCondition(string text)
    {
        var (outputs, small, large) = FormulaGrammar.Parse(text) switch
        {
            ChainTerm { Rest: [("<=", var right)] } chain => (_constraints, chain.First, right),
            ChainTerm { Rest: [(">=", var right)] } chain => (_constraints, right, chain.First),
            ChainTerm { Rest: [("==", var right)] } chain => (_equalities, chain.First, right),
            ChainTerm { IsComparison: true, Rest.Count: > 1 } => throw new FormulaException(TermCompiler.ChainedComparison),
            _ => throw new FormulaException("A constraint compares two formulas with <=, >= or ==."),
        };
        outputs.Add(_compiler.CompileFormula(new ChainTerm(small, [("-", large)])));
    }

    public FormulaObjective Compile() => _writer.Finish([.. _objectives, .. _constraints, .. _equalities]);
}
