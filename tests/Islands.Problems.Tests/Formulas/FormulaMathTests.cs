using CsCheck;

namespace Islands.Problems.Tests.Formulas;

public sealed class FormulaMathTests
{
    private static readonly Dictionary<string, Func<double, double, double>> References = new()
    {
        ["tan(min(abs(a), 1e6))"] = (a, _) => Math.Tan(Math.Min(Math.Abs(a), 1e6)),
        ["asin(a)"] = (a, _) => Math.Asin(a),
        ["acos(a)"] = (a, _) => Math.Acos(a),
        ["atan(a)"] = (a, _) => Math.Atan(a),
        ["atan2(a, b)"] = Math.Atan2,
        ["sinh(a)"] = (a, _) => Math.Sinh(a),
        ["cosh(a)"] = (a, _) => Math.Cosh(a),
        ["tanh(a)"] = (a, _) => Math.Tanh(a),
        ["asinh(a)"] = (a, _) => Math.Asinh(a),
        ["acosh(a)"] = (a, _) => Math.Acosh(a),
        ["atanh(a)"] = (a, _) => Math.Atanh(a),
        ["log2(a)"] = (a, _) => Math.Log2(a),
        ["log10(a)"] = (a, _) => Math.Log10(a),
        ["cbrt(a)"] = (a, _) => Math.Cbrt(a),
        ["round(a)"] = (a, _) => Math.Round(a, MidpointRounding.AwayFromZero),
        ["a^-3"] = (a, _) => Math.Pow(a, -3),
        ["hypot(a, b)"] = double.Hypot,

        // The framework's own LogP1 and ExpM1 lose the digits that these two exist to keep.
        ["log1p(a)"] = (a, _) => Math.Abs(a) < 0.5 ? 2 * Math.Atanh(a / (2 + a)) : Math.Log(1 + a),
        ["expm1(a)"] = (a, _) => Math.Abs(a) < 1 ? 2 * Math.Exp(a / 2) * Math.Sinh(a / 2) : Math.Exp(a) - 1,
    };

    public static TheoryData<string> Functions => [.. References.Keys];

    [Theory]
    [MemberData(nameof(Functions))]
    public void A_function_agrees_with_the_c_library_to_a_few_units_in_the_last_place(string formula)
    {
        double[] edges =
            [0, 0.5, 1, 1 + 1e-15, 1 - 1e-15, 2.5, 20, 710, 1e-100, 1e-200, 1e200, double.PositiveInfinity, double.NaN];
        edges = [.. edges, .. edges.Select(edge => -edge)];
        List<double[]> points = [.. edges.SelectMany(a => edges.Select(b => new[] { a, b }))];
        points.RemoveAll(point => double.IsNaN(point[0] + point[1]) && formula.StartsWith("hypot", StringComparison.Ordinal));
        Seeded.Sample(Gen.Select(Gen.Double[-1, 1], Gen.Int[-6, 10], Math.ScaleB).Array[2], 3000, points.Add);

        var values = FormulaTests.Evaluate(formula, ["a", "b"], [.. points]);

        foreach (var (point, value) in points.Zip(values))
        {
            var expected = References[formula](point[0], point[1]);
            Assert.True(
                value.Equals(expected) || (double.IsFinite(expected) && Math.Abs(value - expected) <= 1e-15 * Math.Abs(expected)),
                $"At ({point[0]}, {point[1]}) the value is {value}, not {expected}.");
        }
    }
}
