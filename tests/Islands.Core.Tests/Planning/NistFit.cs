using System.Globalization;
using Islands.Core.Objectives;

namespace Islands.Core.Tests.Planning;

/// <summary>
/// NIST's nonlinear regression sets, each in a box from 0 to three times the larger of its two starting values.
/// </summary>
internal static class NistFit
{
    public static IReadOnlyDictionary<string, Func<double[], double, double>> Models { get; } =
        new SortedDictionary<string, Func<double[], double, double>>
        {
            ["Bennett5"] = (b, x) => b[0] * Math.Pow(b[1] + x, -1 / b[2]),
            ["BoxBOD"] = (b, x) => b[0] * (1 - Math.Exp(-b[1] * x)),
            ["Eckerle4"] = (b, x) => b[0] / b[1] * Math.Exp(-0.5 * (x - b[2]) / b[1] * (x - b[2]) / b[1]),
            ["MGH09"] = (b, x) => b[0] * ((x * x) + (x * b[1])) / ((x * x) + (x * b[2]) + b[3]),
            ["MGH10"] = (b, x) => b[0] * Math.Exp(b[1] / (x + b[2])),
            ["Rat42"] = (b, x) => b[0] / (1 + Math.Exp(b[1] - (b[2] * x))),
            ["Rat43"] = (b, x) => b[0] / Math.Pow(1 + Math.Exp(b[1] - (b[2] * x)), 1 / b[3]),
            ["Thurber"] = (b, x) =>
                (b[0] + (x * (b[1] + (x * (b[2] + (x * b[3])))))) / (1 + (x * (b[4] + (x * (b[5] + (x * b[6])))))),
        };

    /// <summary>The residual sum of squares, with NIST's certified value as its optimum.</summary>
    public static Trial Read(string path)
    {
        var fit = ReadWithResiduals(path);
        return new(fit.Problem with { Residuals = 0, AreResidualsExact = false }, b => fit.Function(b)[..1]);
    }

    /// <summary>The same, followed by each residual.</summary>
    public static Trial ReadWithResiduals(string path)
    {
        var lines = File.ReadAllLines(path).Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)).ToArray();
        var variables = from words in lines
                        where words is [['b', _], "=", ..]
                        let limit = 3 * new[] { Number(words[2]), Number(words[3]) }.MaxBy(Math.Abs)
                        select new Variable(words[0], Math.Min(0, limit), Math.Max(0, limit));
        var certified = Number(lines.Single(words => words is ["Residual", "Sum", "of", "Squares:", _])[^1]);
        var data = lines.SkipWhile(words => words is not ["Data:", "y", "x"]).Where(words => words.Length == 2)
            .Select(words => (Y: Number(words[0]), X: Number(words[1]))).ToArray();
        var model = Models[Path.GetFileNameWithoutExtension(path)];
        return OfResiduals(variables, data.Length, b => [.. data.Select(point => point.Y - model(b, point.X))])
            .With(problem => problem with { Optimum = certified });
    }

    /// <summary>A sum of squares that comes with its residuals.</summary>
    public static Trial OfResiduals(IEnumerable<Variable> variables, int count, Func<double[], double[]> residualsAt) =>
        new(new Problem("fit", [.. variables]) { Residuals = count, AreResidualsExact = true }, b =>
        {
            var residuals = residualsAt(b);
            return [residuals.Sum(residual => residual * residual), .. residuals];
        });

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
