using Islands.Core.Numerics;
using Islands.Core.Objectives;
using MathNet.Numerics.LinearAlgebra;

namespace Islands.Core.Tests.Planning;

/// <summary>The models of NIST's regression sets, with parameters and data of our own and a known least sum of squares.</summary>
internal static class MadeFit
{
    private const int Observations = 24;

    /// <summary>The residuals' length, as a share of the length of the model's values.</summary>
    private const double Noise = 0.002;

    private static readonly Dictionary<string, (double[] Parameters, double From, double To)> Truths = new()
    {
        ["Bennett5"] = ([-900, 20, 1.2], 2, 30),
        ["BoxBOD"] = ([150, 0.4], 0.5, 12),
        ["Eckerle4"] = ([2, 6, 320], 290, 350),
        ["MGH09"] = ([0.3, 0.5, 0.2, 0.25], 0.05, 5),
        ["MGH10"] = ([0.02, 4000, 280], 20, 140),
        ["Rat42"] = ([60, 3, 0.09], 5, 90),
        ["Rat43"] = ([500, 6, 0.9, 1.5], 0.5, 16),
        ["Thurber"] = ([1000, 1200, 500, 70, 0.9, 0.45, 0.06], -3, 2.5),
    };

    /// <summary>
    /// The residuals are at right angles to the model's derivatives, so the true parameters solve the normal equations and the
    /// residuals' own sum of squares is the optimum. Each box reaches from 0 to five times the true value.
    /// </summary>
    public static Trial Create(string name)
    {
        var model = NistFit.Models[name];
        var (truth, from, to) = Truths[name];
        double[] xs = [.. Enumerable.Range(0, Observations).Select(i => from + ((to - from) * i / (Observations - 1)))];
        var exact = Vector<double>.Build.Dense(Observations, i => model(truth, xs[i]));
        var jacobian = Matrix<double>.Build.Dense(Observations, truth.Length, (i, j) => Slope(b => model(b, xs[i]), truth, j));

        var random = new RandomStream(1);
        var draws = Vector<double>.Build.Dense(Observations, _ => random.NextDouble() - 0.5);
        var tangents = jacobian.QR().Q;
        var residuals = (draws - (tangents * (draws * tangents))).Normalize(2) * (Noise * exact.L2Norm());
        var ys = (exact + residuals).ToArray();

        var variables = truth.Select((value, j) => new Variable($"b{j + 1}", Math.Min(0, 5 * value), Math.Max(0, 5 * value)));
        return Trial.Of(variables, b => xs.Select((x, i) => ys[i] - model(b, x)).Sum(residual => residual * residual))
            .With(problem => problem with { Optimum = residuals * residuals });
    }

    /// <summary>The derivative by one parameter's logarithm, by central differences.</summary>
    private static double Slope(Func<double[], double> function, double[] point, int axis)
    {
        const double Step = 1e-6;
        return (function(Scaled(1 + Step)) - function(Scaled(1 - Step))) / (2 * Step);

        double[] Scaled(double factor) => [.. point.Select((value, j) => j == axis ? factor * value : value)];
    }
}
