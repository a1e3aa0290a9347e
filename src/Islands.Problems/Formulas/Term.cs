namespace Islands.Problems.Formulas;

/// <summary>A part of a parsed formula.</summary>
/// <param name="Depth">Levels of terms in this one, which bounds the recursion of whoever walks it.</param>
internal abstract record Term(int Depth)
{
    protected static int Above(IEnumerable<Term> parts) => 1 + parts.Select(part => part.Depth).DefaultIfEmpty().Max();
}

internal sealed record NumberTerm(double Value) : Term(1);

internal sealed record NameTerm(string Name) : Term(1);

/// <summary>A word in quotes, to compare a choice with.</summary>
internal sealed record WordTerm(string Word) : Term(1);

internal sealed record ElementTerm(string Name, Term Index) : Term(Index.Depth + 1);

internal sealed record CallTerm(string Name, IReadOnlyList<Term> Arguments) : Term(Above(Arguments));

/// <summary>
/// Operators of one precedence, applied from left to right. Kept flat, so that a sum of 10,000 terms is not deep.
/// </summary>
internal sealed record ChainTerm(Term First, IReadOnlyList<(string Operator, Term Operand)> Rest)
    : Term(Above(Rest.Select(link => link.Operand).Append(First)))
{
    public bool IsComparison => Rest[0].Operator is "<" or "<=" or ">" or ">=" or "==" or "!=";
}

/// <summary>What is wrong with one formula, in messages for the user.</summary>
internal sealed class FormulaException(params IReadOnlyList<string> faults) : Exception(string.Join(' ', faults))
{
    public IReadOnlyList<string> Faults => faults;
}
