using System.Diagnostics;
using System.Globalization;
using Islands.Core.Options;

namespace Islands.Problems.Formulas;

/// <summary>
/// Turns terms into steps. Sums are unrolled a strip at a time, with the index as a table of constants, so every x[...] is
/// checked here and nothing is left to decide at run time.
/// </summary>
/// <param name="variables">Their names. They take the first cells.</param>
/// <param name="writer">Takes the steps.</param>
/// <param name="outputs">The names of a program's outputs, whose cells follow. They have no place in x[...].</param>
internal sealed class TermCompiler(IReadOnlyList<string> variables, StepWriter writer, IReadOnlyList<string>? outputs = null)
{
    /// <summary>
    /// Operations for one evaluation, with sums written out. A step counts as half a strip more than its length.
    /// </summary>
    public const long MostOperations = 50_000_000;

    public const string ChainedComparison = "Write a chain such as a <= b <= c as two comparisons.";

    private readonly Dictionary<string, int> _cellOfName =
        variables.Concat(outputs ?? []).Index().ToDictionary(v => v.Item, v => v.Index);

    private readonly List<Counter> _counters = [];
    private readonly List<string> _faults = [];
    private readonly HashSet<string> _unknownNames = [];
    private long _operations;

    /// <summary>The words of each variable that is a choice, by its name.</summary>
    public Dictionary<string, IReadOnlyList<string>> Choices { get; } = [];

    /// <summary>Whether the last formula used one of the program's outputs.</summary>
    public bool HasReadOutput { get; private set; }

    /// <summary>Only the innermost sum runs a strip at a time; those around it stand at one index.</summary>
    private int Width => _counters is [.., var innermost] ? innermost.Values.Length : 1;

    /// <summary>Compiles a whole formula, and gives the cell of its value.</summary>
    /// <exception cref="FormulaException">It has unknown names, wrong arguments or indices out of range.</exception>
    public int CompileFormula(Term formula)
    {
        _counters.Clear();
        _faults.Clear();
        _unknownNames.Clear();
        HasReadOutput = false;
        try
        {
            var cell = writer.Keep(Compile(formula));
            if (_faults.Count == 0)
            {
                return cell;
            }
        }
        catch (FormulaException) when (_faults.Count > 0)
        {
            // What follows from an unknown name is no fault of its own.
        }

        throw new FormulaException([.. _faults]);
    }

    public bool ComparesChoice(ChainTerm chain) =>
        chain is { Rest: [("==" or "!=", var right)] } && (IsWordy(chain.First) || IsWordy(right));

    private static string Show(double number) => number.ToString(CultureInfo.InvariantCulture);

    private static FormulaException TooLarge() =>
        new($"With their sums written out, the formulas are over the limit of {MostOperations} operations.");

    private static void Expect(CallTerm call, bool isRight, string arguments)
    {
        if (!isRight)
        {
            throw new FormulaException($"{Spelling.Quote(call.Name)} takes {arguments}, but has {call.Arguments.Count}.");
        }
    }

    private Operand Compile(Term term)
    {
        _operations += Width + (StepWriter.StripLength / 2);
        return term switch
        {
            _ when _operations > MostOperations => throw TooLarge(),
            NumberTerm number => Operand.Of(number.Value),
            NameTerm name => Name(name.Name),
            WordTerm word => throw new FormulaException(
                $"The word {Spelling.Quote(word.Word)} can only be compared with a variable that has choices, by == or !=."),
            ChainTerm chain when ComparesChoice(chain) => CompareChoice(chain),
            ElementTerm element => Element(element),
            CallTerm call => Call(call),
            ChainTerm { IsComparison: true, Rest.Count: > 1 } => throw new FormulaException(ChainedComparison),
            ChainTerm chain => Chain(chain.First, chain.Rest.Select(link => (Vocabulary.Operators[link.Operator], link.Operand))),
            _ => throw new UnreachableException(),
        };
    }

    private Operand Chain(Term first, IEnumerable<(Operation Operation, Term Operand)> rest)
    {
        var top = writer.Top;
        var value = Compile(first);
        foreach (var (operation, term) in rest)
        {
            var operand = Compile(term);
            value = (operation == Vocabulary.Power ? operand.Constants : null) switch
            {
                [2] => writer.Map(Operation.Multiply, value, value, top),
                [>= 1 and <= 64 and var power] when double.IsInteger(power) =>
                    writer.Map(Operation.ToThe((int)power), value, operand, top),
                _ => writer.Map(operation, value, operand, top),
            };
        }

        return value;
    }

    private bool IsWordy(Term term) => term is WordTerm || (term is NameTerm name && Choices.ContainsKey(name.Name));

    private Operand CompareChoice(ChainTerm chain)
    {
        var (comparison, right) = chain.Rest[0];
        var (subject, other) = chain.First is WordTerm ? (right, chain.First) : (chain.First, right);
        if (subject is not NameTerm { Name: var name } || !Choices.TryGetValue(name, out var words))
        {
            // Either side then gives its own fault.
            Compile(subject);
            return Compile(other);
        }

        if (other is not WordTerm { Word: var word })
        {
            throw NotANumber(name);
        }

        var place = words.Select(FormulaGrammar.Plain).ToList().IndexOf(word);
        return place < 0
            ? throw new FormulaException(
                $"{Spelling.Quote(name)} has no choice {Spelling.Quote(word)}. {Spelling.Suggest(word, words)}")
            : writer.Map(Vocabulary.Operators[comparison], Operand.At(_cellOfName[name]), Operand.Of(place), writer.Top);
    }

    private FormulaException NotANumber(string name) =>
        new($"{Spelling.Quote(name)} is a word, not a number. Compare it with one, as in {name} == \"{Choices[name][0]}\".");

    private Operand Name(string name)
    {
        if (_counters.FindLast(counter => counter.Name == name) is { } index)
        {
            index.Reads++;
            return Operand.Of(index.Values);
        }

        if (_cellOfName.TryGetValue(name, out var cell))
        {
            HasReadOutput |= cell >= variables.Count;
            return Choices.ContainsKey(name) ? throw NotANumber(name) : Operand.At(cell);
        }

        return name switch
        {
            "n" => Operand.Of(variables.Count),
            "e" => Operand.Of(Math.E),
            "pi" or "Pi" or "PI" or "\u03C0" => Operand.Of(Math.PI),
            _ => Unknown("name", name, () => [.. _counters.Select(counter => counter.Name), .. _cellOfName.Keys, "pi", "e", "n"]),
        };
    }

    /// <summary>Notes the fault and goes on, so that one pass finds every unknown name.</summary>
    private Operand Unknown(string kind, string name, Func<string[]> valid)
    {
        const int MostReported = 20;
        if (_unknownNames.Count < MostReported && _unknownNames.Add(name))
        {
            var names = valid();
            var advice = names.Append(name).Any(written => written.Any(c => c is >= '\u0300' and <= '\u036F'))
                ? " An accent is stored as a character of its own in one of them: copy the name from where it is declared."
                : "";
            _faults.Add($"Unknown {kind} {Spelling.Quote(name)} in the formula. {Spelling.Suggest(name, names)}{advice}");
        }

        return Operand.At(0);
    }

    private Operand Element(ElementTerm element)
    {
        if (element.Name != "x" || _cellOfName.ContainsKey("x"))
        {
            throw new FormulaException(element.Name == "x"
                ? "The variable named 'x' hides x[...]; use the variables' names."
                : $"{Spelling.Quote(element.Name)} takes no index; only x[1] to x[n] do.");
        }

        var indices = WholeNumbers(element.Index, "An index");
        var cells = new int[indices.Length];
        for (var k = 0; k < cells.Length; k++)
        {
            cells[k] = indices[k] >= 1 && indices[k] <= variables.Count
                ? (int)indices[k] - 1
                : throw new FormulaException(
                    $"The formula reads x[{Show(indices[k])}]{Where(k)}, but the variables are x[1] to x[{variables.Count}].");
        }

        return writer.Gather(cells);
    }

    private double[] WholeNumbers(Term term, string role)
    {
        var values = Compile(term).Constants ?? throw new FormulaException($"{role} must not depend on the variables.");
        var wrong = Array.FindIndex(values, value => !double.IsInteger(value));
        return wrong < 0
            ? values
            : throw new FormulaException($"{role} must be a whole number, but is {Show(values[wrong])}{Where(wrong)}.");
    }

    private string Where(int position)
    {
        var indices = _counters.Select(counter => $"{counter.Name} = {Show(counter.Values[position % counter.Values.Length])}");
        return _counters.Count == 0 ? "" : " at " + string.Join(", ", indices);
    }

    private Operand Call(CallTerm call)
    {
        var (name, arguments) = (call.Name.ToLowerInvariant(), call.Arguments);
        if (name is "sum" or "prod")
        {
            Expect(call, arguments.Count == 4, $"4 arguments, as in {name}(i, 1, n, x[i])");
            return IndexByIndex(
                () => name == "sum" ? Series(arguments, Operation.Add, 0) : Series(arguments, Operation.MultiplyOrZero, 1));
        }

        if (name == "if")
        {
            Expect(call, arguments.Count == 3, "3 arguments, as in if(a < b, a, b)");
            return Choice(arguments);
        }

        if (!Vocabulary.Functions.TryGetValue(name, out var function))
        {
            Chain(arguments[0], arguments.Skip(1).Select(argument => (Operation.Add, argument)));
            return name == "x" && !_cellOfName.ContainsKey("x")
                ? throw new FormulaException("Write x[1] with square brackets.")
                : Unknown("function", call.Name, () => Vocabulary.FunctionNames);
        }

        var expected = function.Arguments == 1 ? "1 argument" : function.TakesMore ? "2 or more arguments" : "2 arguments";
        Expect(
            call,
            arguments.Count == function.Arguments || (function.TakesMore && arguments.Count > function.Arguments),
            expected);
        if (arguments.Count > 1)
        {
            return Chain(arguments[0], arguments.Skip(1).Select(argument => (function.Operation, argument)));
        }

        var top = writer.Top;
        return writer.Map(function.Operation, Compile(arguments[0]), Operand.Of(0), top);
    }

    private Operand Series(IReadOnlyList<Term> arguments, Operation operation, double empty)
    {
        var counter = arguments[0] is NameTerm name
            ? new Counter(name.Name)
            : throw new FormulaException("The first argument of sum and prod names the index, as in sum(i, 1, n, x[i]).");
        var from = WholeNumbers(arguments[1], "The start of a sum or product")[0];
        var to = WholeNumbers(arguments[2], "The end of a sum or product")[0];
        var count = to - from < MostOperations ? (int)Math.Max(0, to - from + 1) : throw TooLarge();
        var top = writer.Top;
        var total = Operand.Of(empty);
        _counters.Add(counter);
        for (var done = 0; done < count; done += StepWriter.StripLength)
        {
            counter.Values =
                [.. Enumerable.Range(done, Math.Min(StepWriter.StripLength, count - done)).Select(offset => from + offset)];
            total = writer.Fold(operation, total, Compile(arguments[3]), counter.Values.Length, top);
        }

        _counters.Remove(counter);
        return total;
    }

    /// <summary>A condition on indices alone is decided here, so if(i &lt; n, x[i + 1], 0) never reads beyond x[n].</summary>
    private Operand Choice(IReadOnlyList<Term> arguments)
    {
        var top = writer.Top;
        var condition = Compile(arguments[0]);
        if (condition.Constants is [var first, ..] known)
        {
            return !Array.TrueForAll(known, first.Equals) ? IndexByIndex(() => Choice(arguments))
                : double.IsNaN(first) ? condition
                : Compile(arguments[first != 0 ? 1 : 2]);
        }

        var (yes, no) = (Branch(Vocabulary.When, arguments[1]), Branch(Vocabulary.Unless, arguments[2]));
        return writer.Map(Vocabulary.Either, yes, no, top);

        Operand Branch(Operation mask, Term term)
        {
            var above = writer.Top;
            return writer.Map(mask, condition, Compile(term), above);
        }
    }

    /// <summary>
    /// Compiles something once for each index of the present strip, or once in all if it does not read the index.
    /// </summary>
    private Operand IndexByIndex(Func<Operand> compile)
    {
        if (Width == 1)
        {
            return compile();
        }

        var counter = _counters[^1];
        var (indices, reads, top) = (counter.Values, counter.Reads, writer.Top);
        var strip = Operand.At(writer.TakeRegister(), indices.Length);
        var parts = new Operand[indices.Length];
        for (var k = 0; k < indices.Length; k++)
        {
            counter.Values = [indices[k]];
            parts[k] = compile();
            counter.Values = indices;
            if (counter.Reads == reads)
            {
                return parts[k];
            }

            if (parts[k].Constants is null)
            {
                writer.Copy(parts[k], strip.Cells.Start + k);
            }

            writer.Top = top + 1;
        }

        if (Array.TrueForAll(parts, part => part.Constants is not null))
        {
            writer.Top = top;
            return Operand.Of(Array.ConvertAll(parts, part => part.Constants![0]));
        }

        foreach (var (k, part) in parts.Index().Where(part => part.Item.Constants is not null))
        {
            writer.Copy(part, strip.Cells.Start + k);
        }

        return strip;
    }

    /// <summary>The index of a sum or a product, with the values that it has in the present strip.</summary>
    private sealed class Counter(string name)
    {
        public string Name => name;

        public double[] Values { get; set; } = [];

        public long Reads { get; set; }
    }
}
