using System.Globalization;
using Islands.Core.Numerics;
using Islands.Core.Search;

namespace Islands.Core.Objectives;

/// <summary>
/// Finds the equalities whose numbers are so small that an ordinary tolerance would hardly hold them to anything.
/// </summary>
internal static class EqualityUnits
{
    /// <summary>
    /// Our choice: a tolerance is too wide if no point misses the equality by more than this many times as much.
    /// </summary>
    public const double LeastRange = 100;

    private const int Samples = 64;

    /// <summary>It is also too wide if the equality's constant term is no more than this many times as much.</summary>
    private const double LeastConstant = 10;

    /// <summary>A constant term below this share of the usual miss is taken for a rounded 0.</summary>
    private const double NegligibleConstant = 1e-7;

    /// <summary>The problem's tolerance for each equality or, for one in small units, that share of its size.</summary>
    public static double[] TolerancesFor(Problem problem, IEvaluator evaluator)
    {
        var outputs = Sample(problem, evaluator);
        var first = problem.Objectives + problem.Constraints;
        return [.. Enumerable.Range(first, problem.Equalities).Select(ToleranceOf)];

        double ToleranceOf(int output)
        {
            var all = Enumerable.Range(0, 1 + Samples).Select(i => Math.Abs(outputs[(i * problem.Outputs) + output])).ToArray();
            var constant = all[0];
            double[] misses = [.. all.Skip(1).Where(miss => miss > 0).Order()];
            if (misses.Length < Samples / 2)
            {
                return problem.Tolerance;
            }

            var usual = misses[misses.Length / 2];
            if (constant <= LeastConstant * problem.Tolerance && constant > NegligibleConstant * usual)
            {
                return PowerOfTenNear(problem.Tolerance * constant);
            }

            return misses[^1] <= LeastRange * problem.Tolerance ? PowerOfTenNear(problem.Tolerance * usual) : problem.Tolerance;
        }
    }

    /// <summary>The outputs where every variable is 0, and then at random points. They do not depend on the run's seed.</summary>
    private static double[] Sample(Problem problem, IEvaluator evaluator)
    {
        var map = problem.CreateMap();
        var box = problem.CreateSpace().ScaledFrom(ScaleSource.Start).Box;
        var random = new RandomStream(0);
        var coordinates = new double[Lanes.Pad(box.Dimension)];
        var points = new Block(1 + Samples, problem.Variables.Count);
        for (var i = 1; i <= Samples; i++)
        {
            box.Sample(coordinates, random);
            map.Decode(coordinates, points[i]);
        }

        var outputs = new double[(1 + Samples) * problem.Outputs];
        evaluator.Evaluate(points, 0, 1 + Samples, outputs);
        return outputs;
    }

    /// <summary>It is parsed, so as to be the very number that a user would write.</summary>
    private static double PowerOfTenNear(double value)
    {
        var exponent = (int)Math.Max(-300, Math.Round(Elementary.Log(value) / Elementary.Log(10)));
        return double.Parse(string.Create(CultureInfo.InvariantCulture, $"1e{exponent}"), CultureInfo.InvariantCulture);
    }
}
