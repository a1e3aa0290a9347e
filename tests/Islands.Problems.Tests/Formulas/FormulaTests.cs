using System.Globalization;
using CsCheck;
using Islands.Core.Numerics;
using Islands.Problems.Formulas;

namespace Islands.Problems.Tests.Formulas;

public sealed class FormulaTests
{
    private static readonly string[] Names = ["a", "b", "c"];

    [Theory]
    [InlineData("a + b * c", 17)]
    [InlineData("a - b - c", -6)]
    [InlineData("c / a / a", 1.25)]
    [InlineData("-a^2", -4)]
    [InlineData("(-a)**3", -8)]
    [InlineData("a^b^a", 512)]
    [InlineData("a^-a * 8", 2)]
    [InlineData("a * -b - -+c", -1)]
    [InlineData("10^b", 1000)]
    [InlineData("(b / 7)^13 - (b / 7)^(c + 8)", 0)]
    [InlineData("(a + a)^0.5", 2)]
    [InlineData("1_000 + .5 + 2. + 1e2 + 25E-2", 1102.75)]
    [InlineData(" x[1] * x[ n ]\n + n ", 13)]
    [InlineData("a \u00D7 b \u2212 1", 5)]
    [InlineData("pi + e", Math.PI + Math.E)]
    [InlineData("max(a, c, b) + MIN(a, b)", 7)]
    [InlineData("mod(-c, b) + mod(c, -b) * 10", -9)]
    [InlineData("round(c / a) + sign(-b) + floor(log10(10^b)) + log2(a^40) + cbrt(-b^3)", 42)]
    [InlineData("if(a < b, c, sqrt(-1)) + if(a == b, 1 / 0, 10) + (a != b) + (a >= b)", 16)]
    [InlineData("if(sqrt(-a) > 0, 1, 2)", double.NaN)]
    [InlineData("min(a, log(-a))", double.NaN)]
    [InlineData("sum(i, 1, n - 1, i * (x[i + 1] - x[i]))", 5)]
    [InlineData("prod(i, 1, n, x[n + 1 - i]^i)", 360)]
    [InlineData("sum(i, 1, n, sum(j, 1, i, x[j])^2)", 129)]
    [InlineData("sum(i, 1, n, sum(j, i + 1, n, x[i] * x[j]))", 31)]
    [InlineData("sum(i, 1, n, x[i] * sum(j, 1, n, x[j]))", 100)]
    [InlineData("sum(i, 1, n, if(i < n, x[i + 1], 100))", 108)]
    [InlineData("sum(i, 1, 200, a) + sum(i, 1, 100, i) + prod(i, 1, 0, x[i])", 5451)]
    [InlineData("sum(k, 0, 129, (-1)^k * x[mod(k, n) + 1])", 2)]
    [InlineData("sum(a, 1, 2, a * b) + a", 11)]
    public void A_formula_has_its_usual_meaning(string formula, double expected) =>
        Assert.Equal(expected, Evaluate(formula, Names, [[2, 3, 5]])[0]);

    [Fact]
    public void Names_hide_the_constants_and_keep_their_case() =>
        Assert.Equal(54321, Evaluate("e + n + pi + x + X", ["e", "n", "pi", "x", "X"], [[1, 20, 300, 4000, 50000]])[0]);

    [Theory]
    [InlineData("", "Expected a number")]
    [InlineData("a +", "at the end of the formula")]
    [InlineData("(a + b", "')'")]
    [InlineData("a + b)", "at ')'")]
    [InlineData("2a", "needs its '*'")]
    [InlineData("0,5 * a", "decimal comma")]
    [InlineData("1.2.3", "not a finite number")]
    [InlineData("a <= b", "subject_to")]
    [InlineData("sine(a)", "Did you mean 'sin'?")]
    [InlineData("A", "Did you mean 'a'?")]
    [InlineData("atan2(a)", "takes 2 arguments, but has 1")]
    [InlineData("sum(x[i])", "4 arguments")]
    [InlineData("x[0]", "x[1] to x[3]")]
    [InlineData("x(1)", "square brackets")]
    [InlineData("a[1]", "takes no index")]
    [InlineData("sum(i, 1, n, x[i + 1])", "x[4] at i = 3")]
    [InlineData("sum(i, 1, n, x[i / 2])", "0.5 at i = 1")]
    [InlineData("sum(i, 1, a, i)", "must not depend on the variables")]
    [InlineData("sum(i, 1, n, x[j])", "Unknown name 'j'")]
    public void A_wrong_formula_gets_a_message_that_names_the_cause(string formula, string cause) =>
        Assert.Contains(
            cause, Assert.Single(Assert.Throws<FormulaException>(() => new FormulaSet(Names).AddObjective(formula)).Faults));

    [Theory]
    [InlineData("a < b", "<=, >= or ==")]
    [InlineData("a = b", "<=, >= or ==")]
    [InlineData("0 <= a <= 1", "two comparisons")]
    public void A_constraint_is_one_comparison(string formula, string cause) =>
        Assert.Contains(cause, Assert.Throws<FormulaException>(() => new FormulaSet(Names).AddCondition(formula)).Message);

    [Fact]
    public void Long_formulas_compile_and_deep_ones_are_refused_without_overflowing_the_stack()
    {
        string[] names = [.. Enumerable.Range(1, 10_000).Select(i => $"v{i}")];
        double[][] ones = [[.. names.Select(_ => 1.0)]];
        Assert.Equal(10_000, Evaluate(string.Join(" + ", names.Select(name => name + "^2")), names, ones)[0]);
        Assert.Equal(9_999, Evaluate("sum(i, 1, n - 1, x[i] * x[i + 1])", names, ones)[0]);
        Assert.Equal(
            1,
            Evaluate(
                new string('-', 100_000) + string.Concat(Enumerable.Repeat("abs(", 100)) + "v1" + new string(')', 100),
                names,
                ones)[0]);
        Assert.All(
            [new string('(', 100_000), "a" + string.Concat(Enumerable.Repeat("^a", 100_000))],
            deep =>
                Assert.Contains(
                    "nested deeper", Assert.Throws<FormulaException>(() => new FormulaSet(Names).AddObjective(deep)).Message));
    }

    [Fact]
    public void Random_formulas_give_the_bits_of_a_plain_scalar_loop_whatever_points_come_together() =>
        Seeded.Sample(Gen.Select(Formulas(4, inSum: false), Gen.Double[-3, 3].Array[3].Array[1, 20]), 600, sample =>
        {
            var (formula, points) = sample;
            var expected = points.Select(point => formula.Value(point, 0)).Select(value =>
                double.IsNaN(value) ? double.NaN : double.IsSubnormal(value) ? double.CopySign(0, value) : value);

            Assert.Equal(
                expected.Select(BitConverter.DoubleToInt64Bits),
                Evaluate(formula.Text, Names, points).Select(BitConverter.DoubleToInt64Bits));
        });

    [Fact]
    public void Any_text_compiles_or_gets_a_message()
    {
        string[] scraps =
        [
            "a", "x", "i", "n", "1", "1e", ".", "(", ")", "[", "]", ",", "+", "-", "*", "^", "<=", " ", "sum(i,1,n,", "if(",
            "x[i]", "\0", "é", "_",
        ];
        var compiled = 0;

        Seeded.Sample(
            Gen.Int[0, scraps.Length - 1].Array[0, 8].Select(picks => string.Concat(picks.Select(i => scraps[i]))), 5000, text =>
        {
            var failure = Record.Exception(() => Evaluate(text, Names, [[1, 2, 3]]));
            Assert.True(failure is null or FormulaException, failure?.ToString());
            compiled += failure is null ? 1 : 0;
        });

        Assert.InRange(compiled, 50, 2500);
    }

    internal static double[] Evaluate(string formula, string[] names, double[][] points)
    {
        var formulas = new FormulaSet(names);
        formulas.AddObjective(formula);
        var block = new Block(points.Length + 1, names.Length);
        for (var i = 0; i < points.Length; i++)
        {
            points[i].CopyTo(block[i + 1]);
        }

        var values = new double[points.Length];
        formulas.Compile().CreateEvaluator().Evaluate(block, 1, points.Length, values);
        return values;
    }

    private static Gen<Sample> Formulas(int depth, bool inSum)
    {
        var leaf = Gen.Select(Gen.Int[0, inSum ? 3 : 1], Gen.Int[0, 2], Gen.Double[0, 4], (kind, j, number) => kind switch
        {
            0 => new Sample(number.ToString(CultureInfo.InvariantCulture), (_, _) => number),
            1 => new Sample(Names[j], (x, _) => x[j]),
            2 => new Sample("i", (_, i) => i),
            _ => new Sample($"x[mod(i + {j}, n) + 1]", (x, i) => x[(i + j) % 3]),
        });
        if (depth == 0)
        {
            return leaf;
        }

        var part = Formulas(depth - 1, inSum);
        var count = depth == 4 ? Gen.Int[0, 140] : Gen.Int[0, 4];
        var series = Gen.Select(Formulas(depth - 1, inSum: true), count, (term, last) => new Sample(
            $"sum(i, 1, {last}{(inSum ? " + mod(i, 2)" : "")}, {term.Text})",
            (x, outer) => Enumerable.Range(1, last + (outer % 2)).Aggregate(0.0, (total, i) => total + term.Value(x, i))));
        return Gen.OneOf(
            leaf,
            series,
            Gen.Select(Gen.Int[0, 7], part, part, part, Combine),
            Gen.Select(Gen.Int[0, 7], part, part, leaf, Combine));
    }

    private static Sample Combine(int kind, Sample p, Sample q, Sample r) => kind switch
    {
        0 => new($"({p.Text} + {q.Text} * {r.Text})", (x, i) => p.Value(x, i) + (q.Value(x, i) * r.Value(x, i))),
        1 => new($"({p.Text} - {q.Text} - {r.Text})", (x, i) => p.Value(x, i) - q.Value(x, i) - r.Value(x, i)),
        2 => new($"({p.Text} / {q.Text})", (x, i) => p.Value(x, i) / q.Value(x, i)),
        3 => new($"(-{p.Text}^2)", (x, i) => -(p.Value(x, i) * p.Value(x, i))),
        4 => new($"({p.Text}^3)", (x, i) => p.Value(x, i) is var v ? v * (v * v) : 0),
        5 => new($"cos({p.Text})", (x, i) => Elementary.Cos(p.Value(x, i))),
        6 => new($"max({p.Text}, {q.Text})", (x, i) => Math.Max(p.Value(x, i), q.Value(x, i))),
        _ => new(
            $"if({p.Text} < 2, {q.Text}, {r.Text})",
            (x, i) => p.Value(x, i) switch { < 2 => q.Value(x, i), >= 2 => r.Value(x, i), _ => double.NaN }),
    };

    /// <summary>A formula, with its value at a point and an index as plain C# computes it.</summary>
    private sealed record Sample(string Text, Func<double[], int, double> Value);
}
