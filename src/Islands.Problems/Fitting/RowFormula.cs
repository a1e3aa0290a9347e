using System.Runtime.CompilerServices;
using Islands.Core.Numerics;
using Islands.Core.Objectives;
using Islands.Problems.Formulas;

namespace Islands.Problems.Fitting;

/// <summary>A formula over a problem's variables and a table's columns, which has a value for each row.</summary>
internal sealed class RowFormula
{
    /// <summary>Rows that are evaluated together: few enough to stay in the cache.</summary>
    private const int Chunk = 256;

    private readonly CheapObjective _compiled;
    private readonly int _variables;
    private readonly int _columns;

    /// <exception cref="FormulaException">The formula is wrong.</exception>
    public RowFormula(string text, IReadOnlyList<Variable> variables, IReadOnlyList<string> columns)
    {
        var formulas = new FormulaSet(variables, columns);
        formulas.AddObjective(text);
        _compiled = formulas.Compile();
        _variables = variables.Count;
        _columns = columns.Count;
    }

    /// <summary>The names that a formula reads, in order, without the indices of its sums.</summary>
    /// <exception cref="FormulaException">The text is not a formula.</exception>
    public static string[] NamesIn(string text) => [.. NamesIn(FormulaGrammar.Parse(text)).Distinct()];

    public Evaluator CreateEvaluator() => new(this);

    private static IEnumerable<string> NamesIn(Term term) => term switch
    {
        NameTerm name => [name.Name],
        ElementTerm element => NamesIn(element.Index),
        CallTerm { Arguments: [NameTerm index, _, _, _] } call when call.Name.ToLowerInvariant() is "sum" or "prod" =>
            call.Arguments.SelectMany(NamesIn).Where(name => name != index.Name),
        CallTerm call => call.Arguments.SelectMany(NamesIn),
        ChainTerm chain => chain.Rest.Select(link => link.Operand).Prepend(chain.First).SelectMany(NamesIn),
        _ => [],
    };

    /// <summary>For one thread at a time.</summary>
    public sealed class Evaluator(RowFormula formula)
    {
        private readonly IEvaluator _rows = formula._compiled.CreateEvaluator();
        private readonly Block _block = new(Chunk, formula._variables + formula._columns);

        /// <summary>Gives each row's value at one point.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Evaluate(ReadOnlySpan<double> x, double[][] columns, Span<double> values)
        {
            var cells = _block.Slice(0, Chunk);
            var stride = _block.Stride;
            for (var row = 0; row < Math.Min(Chunk, values.Length); row++)
            {
                x.CopyTo(cells[(row * stride)..]);
            }

            for (var done = 0; done < values.Length; done += Chunk)
            {
                var count = Math.Min(Chunk, values.Length - done);
                for (var k = 0; k < columns.Length; k++)
                {
                    var source = columns[k].AsSpan(done, count);
                    var target = cells[(x.Length + k)..];
                    for (var row = 0; row < source.Length; row++)
                    {
                        target[row * stride] = source[row];
                    }
                }

                _rows.Evaluate(_block, 0, count, values.Slice(done, count));
            }
        }
    }
}
