using System.Globalization;
using Islands.Core.Options;
using Parlot;
using Parlot.Fluent;
using static Parlot.Fluent.Parsers;

namespace Islands.Problems.Formulas;

/// <summary>The syntax of formulas. From the loosest to the tightest: comparisons, + and -, * and /, signs, ^.</summary>
internal static class FormulaGrammar
{
    public const int LongestFormula = 1_000_000;
    public const int DeepestBrackets = 100;

    private const int DeepestTerm = 5 * DeepestBrackets;
    private const string ValueExpected = "Expected a number, a name or '('";

    // What a formula copied from a paper has in place of ASCII.
    private static readonly (string Typeset, string Plain)[] Symbols =
        [("**", "^"), ("\u2212", "-"), ("\u00D7", "*"), ("\u00B7", "*"), ("\u2264", "<="), ("\u2265", ">=")];

    private static readonly Parser<Term> Formula = Build();

    /// <exception cref="FormulaException">The text is not a formula, or is beyond the limits.</exception>
    public static Term Parse(string text)
    {
        if (text.Length > LongestFormula)
        {
            throw new FormulaException($"The formula is longer than the limit of {LongestFormula} characters.");
        }

        text = Plain(text).Trim();
        CheckDepth(text);
        var context = new ParseContext(new Scanner(text));
        var result = default(ParseResult<Term>);
        try
        {
            Formula.Parse(context, ref result);
        }
        catch (ParseException wrong)
        {
            throw new FormulaException(Explain(wrong.Message, text, wrong.Position.Offset));
        }

        var end = context.Scanner.Cursor.Offset;
        return end < text.Length ? throw new FormulaException(Explain("Expected an operator", text, end))
            : result.Value.Depth > DeepestTerm ? throw TooDeep()
            : result.Value;
    }

    /// <summary>The text with typeset symbols replaced, as the parser sees it.</summary>
    public static string Plain(string text) =>
        Symbols.Aggregate(text, (plain, symbol) => plain.Replace(symbol.Typeset, symbol.Plain, StringComparison.Ordinal));

    private static Parser<Term> Build()
    {
        var formula = Deferred<Term>();
        var closed = Terms.Char(')').ElseError("Expected an operator or ')'");
        var digits = Literals.Pattern(c => char.IsAsciiDigit(c) || c is '.' or '_');
        var exponent = Literals.AnyOf("eE", 1, 1).AndSkip(Literals.AnyOf("+-", 1, 1).Else(default(TextSpan)))
            .AndSkip(Literals.AnyOf("0123456789"));
        var number = SkipWhiteSpace(Capture(digits.AndSkip(exponent.Else(default(TextSpan)))))
            .Then<Term>(span => Number(span.ToString()));
        var name = Terms.Pattern(IsNameCharacter).Then(span => span.ToString()).When((_, text) => !char.IsAsciiDigit(text[0]));
        var arguments = formula.And(ZeroOrMany(Terms.Char(',').SkipAnd(formula))).Then<Term[]>(all => [all.Item1, .. all.Item2]);
        var value = OneOf(
            name.AndSkip(Terms.Char('(')).And(arguments).AndSkip(closed).Then<Term>(call => new CallTerm(call.Item1, call.Item2)),
            name.AndSkip(Terms.Char('[')).And(formula).AndSkip(Terms.Char(']').ElseError("Expected an operator or ']'"))
                .Then<Term>(element => new ElementTerm(element.Item1, element.Item2)),
            name.Then<Term>(text => new NameTerm(text)),
            number,
            Word('"'),
            Word('\''),
            Terms.Char('(').SkipAnd(formula).AndSkip(closed));
        var signed = ZeroOrMany(Symbol("+", "-")).And(value.ElseError(ValueExpected))
            .Then(pair => new Signed(pair.Item1.Count(sign => sign == "-") % 2 == 1, pair.Item2));
        var power = signed.And(ZeroOrMany(Terms.Char('^').SkipAnd(signed))).Then(all => Tower([all.Item1, .. all.Item2]));
        formula.Parser = Chain(Chain(Chain(power, "*", "/"), "+", "-"), "<=", ">=", "==", "!=", "<", ">");
        return formula;
    }

    private static Parser<Term> Word(char quote) => Terms.Char(quote)
        .SkipAnd(Literals.Pattern(c => c != quote).ElseError("Expected a word"))
        .AndSkip(Literals.Char(quote).ElseError("Expected a closing quote"))
        .Then<Term>(span => new WordTerm(span.ToString()));

    private static Parser<string> Symbol(params string[] symbols) =>
        OneOf(Array.ConvertAll(symbols, symbol => Terms.Text(symbol)));

    private static Parser<Term> Chain(Parser<Term> operand, params string[] operators) =>
        operand.And(ZeroOrMany(Symbol(operators).And(operand)))
            .Then(all => all.Item2.Count == 0 ? all.Item1 : new ChainTerm(all.Item1, all.Item2));

    /// <summary>Powers group from the right, and a sign applies to the whole power after it: -a^-b^c is -(a^(-(b^c))).</summary>
    private static Term Tower(Signed[] levels)
    {
        Term? above = null;
        for (var i = levels.Length - 1; i >= 0; i--)
        {
            var power = above is null ? levels[i].Value : new ChainTerm(levels[i].Value, [("^", above)]);
            above = levels[i].IsNegative ? new ChainTerm(new NumberTerm(-1), [("*", power)]) : power;
        }

        return above!;
    }

    private static NumberTerm Number(string text) =>
        double.TryParse(text.Replace("_", ""), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
        && double.IsFinite(value)
            ? new NumberTerm(value)
            : throw new FormulaException($"{Spelling.Quote(text)} is not a finite number.");

    private static bool IsNameCharacter(char c) =>
        char.IsLetterOrDigit(c) || c == '_' || char.GetUnicodeCategory(c) == UnicodeCategory.NonSpacingMark;

    private static void CheckDepth(string text)
    {
        var depth = 0;
        foreach (var c in text)
        {
            depth += c is '(' or '[' ? 1 : c is ')' or ']' ? -1 : 0;
            if (depth > DeepestBrackets)
            {
                throw TooDeep();
            }
        }
    }

    private static FormulaException TooDeep() => new($"The formula is nested deeper than the limit of {DeepestBrackets} levels.");

    private static string Explain(string expectation, string text, int offset)
    {
        var (before, rest) = (text[..offset].TrimEnd(), text[offset..].TrimStart());
        var advice = rest switch
        {
            _ when expectation == ValueExpected => "",
            [',', >= '0' and <= '9', ..] when before is [.., >= '0' and <= '9'] => " Write a decimal comma as a point.",
            ['=', ..] => " Compare with <=, >= or ==.",
            ['%', ..] => " The remainder is mod(a, b).",
            [var next, ..] when next == '(' || IsNameCharacter(next) => " A product needs its '*'.",
            _ => "",
        };
        return rest.Length == 0
            ? $"{expectation} at the end of the formula, after {Spelling.Quote(before[Math.Max(0, before.Length - 40)..])}."
            : $"{expectation} in the formula at {Spelling.Quote(rest)}.{advice}";
    }

    private sealed record Signed(bool IsNegative, Term Value);
}
