using System.Globalization;
using Islands.Core.Contracts;
using Islands.Core.Results;
using Islands.Runtime.Summaries.Fitting;
using Islands.Runtime.Tests.Jobs;

namespace Islands.Runtime.Tests.Fitting;

/// <summary>The data are 1 + 2t at t = 0 to 4, with misses that no line reduces, so the textbook's formulas apply.</summary>
public sealed class FitStatisticsTests : JobFiles
{
    private const string Data = "t,y\n0,1.1\n1,2.8\n2,5\n3,7.2\n4,8.9\n";
    private const double Variance = 0.1 / 3;

    [Theory]
    [InlineData("a: [-10, 10], b: [-10, 10]")]
    [InlineData("a: [-1e12, 1e12], b: { bounds: [1e-9, 1e9], scale: log }")]
    public void A_line_has_the_textbooks_errors_and_correlation(string variables)
    {
        var fit = Fit(variables, "a + b * t", 1, 2);

        Assert.Equal(0.1, fit.Rss, 1e-12);
        Assert.Equal(3, fit.DegreesOfFreedom);
        Assert.Equal(Math.Sqrt(Variance * 0.6), fit.StandardErrors[0].Value, 1e-8);
        Assert.Equal(Math.Sqrt(Variance / 10), fit.StandardErrors[1].Value, 1e-8);
        Assert.Equal(-2 / Math.Sqrt(6), fit.Correlations[0][1], 1e-8);
        Assert.Empty(fit.Warnings);
    }

    [Theory]
    [InlineData("a: [1, 1]", 1, 4, false)]
    [InlineData("a: { bounds: [0, 5], integer: true }", 1, 3, false)]
    [InlineData("a: [1, 5]", 1, 3, true)]
    [InlineData("a: [1, 5]", 1 + 1e-12, 3, true)]
    public void A_variable_that_cannot_move_both_ways_is_held_fixed(string variable, double a, int degrees, bool isWarned)
    {
        var fit = Fit($"{variable}, b: [-10, 10]", "a + b * t", a, 2);

        Assert.Equal(degrees, fit.DegreesOfFreedom);
        Assert.Null(fit.StandardErrors[0]);
        Assert.Equal(Math.Sqrt(0.1 / degrees / 30), fit.StandardErrors[1].Value, 1e-8);
        Assert.Equal(isWarned, fit.Warnings.Any(warning => warning.Contains("on a bound of 'a'")));
    }

    [Theory]
    [InlineData("a + b * c * t", "'b', 'c'")]
    [InlineData("a + exp(b - c) * 2 / e * t", "'b', 'c'")]
    [InlineData("a + b * t + 0 * c", "'c'")]
    public void Variables_that_the_data_do_not_determine_are_named_and_the_others_keep_their_errors(string model, string names)
    {
        var fit = Fit("a: [-10, 10], b: [-10, 10], c: [-10, 10]", model, 1, 2, 1);

        Assert.StartsWith($"The data do not determine {names}:", Assert.Single(fit.Warnings));
        Assert.Null(fit.StandardErrors[2]);
        Assert.Equal(Math.Sqrt(0.1 / 2 * 0.6), fit.StandardErrors[0].Value, 1e-6);
    }

    [Fact]
    public void An_error_wider_than_the_bounds_is_warned_of() => Assert.StartsWith(
        "The data hardly determine 'a':",
        Assert.Single(Fit("a: [-10, 10], b: [-10, 10]", "1 + a / 1000 + b * t", 0, 2).Warnings));

    [Fact]
    public void No_more_rows_than_variables_leave_no_errors()
    {
        var fit = Fit("a: [0, 9], b: [0, 9], c: [0, 9], d: [0, 9], f: [0, 9]", "a + b * t + c + d + f", 1, 2, 1, 1, 1);

        Assert.All(fit.StandardErrors, error => Assert.Null(error));
        Assert.Contains("more rows than variables", Assert.Single(fit.Warnings));
    }

    [Fact]
    public void An_outlier_hardly_widens_the_errors_under_Hubers_loss()
    {
        Folder.Write("data.csv", "y\n" + string.Concat(Enumerable.Repeat("0.5\n-0.5\n", 49)) + "1000\n-1000\n");
        var job = Read("problem: { variables: { a: [-9, 9] }, fit: { data: data.csv, model: a, to: y, loss: huber } }");

        var fit = FitStatistics.Of(job, Best(0), () => []);

        Assert.Equal(Math.Sqrt(((98 * 0.25) + 2) / 99 / 100) / 0.98, fit.StandardErrors[0].Value, 1e-4);
    }

    [Theory]
    [InlineData("R", 0.001)]
    [InlineData("G6", 0.01)]
    [InlineData("F4", 0.02)]
    public void A_programs_errors_come_from_its_record_however_it_rounds(string format, double tolerance)
    {
        var job = Read("problem: { variables: { a: [-10, 10], b: [-10, 10] }, command: cat, residuals: 5 }");
        var random = new Random(1);
        Evaluation[] record =
        [
            At(1, 0),
            .. Enumerable.Range(0, 400).Select(k => Math.Pow(10, -k / 40.0))
                .Select(radius => At(1 + (radius * (random.NextDouble() - 0.5)), radius * (random.NextDouble() - 0.5))),
        ];

        var fit = FitStatistics.Of(job, Best(1, 0), () => record);

        Assert.Equal(1, fit.StandardErrors[0].Value / Math.Sqrt(Variance * 0.6), tolerance);
        Assert.Equal(1, fit.StandardErrors[1].Value / Math.Sqrt(Variance / 40), tolerance);
        Assert.Equal(fit.StandardErrors, FitStatistics.Of(job, Best(1, 0), () => record.Reverse()).StandardErrors);
        Assert.Contains("too few evaluations", Assert.Single(FitStatistics.Of(job, Best(1, 0), () => record[..2]).Warnings));

        Evaluation At(double a, double b)
        {
            double[] residuals =
            [
                .. new[] { 1.1, 2.8, 5, 7.2, 8.9 }.Select((y, t) => y - a - (2 * Math.Exp(b) * t))
                    .Select(miss => miss.ToString(format, CultureInfo.InvariantCulture))
                    .Select(text => double.Parse(text, CultureInfo.InvariantCulture)),
            ];
            return new([a, b], [residuals.Sum(miss => miss * miss), .. residuals]);
        }
    }

    private static BestPoint Best(params double[] x) => new(0, x, true, [], [], "");

    private FitSummary Fit(string variables, string model, params double[] x)
    {
        Folder.Write("data.csv", Data);
        var job = Read($$"""problem: { variables: { {{variables}} }, fit: { data: data.csv, model: {{model}}, to: y } }""");
        return FitStatistics.Of(job, Best(x), () => []);
    }
}
