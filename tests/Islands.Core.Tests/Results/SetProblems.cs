using Islands.Core.Algorithms;
using Islands.Core.Contracts;
using Islands.Core.Numerics;
using Islands.Core.Objectives;
using Islands.Core.Results;

namespace Islands.Core.Tests.Results;

/// <summary>Whole runs on problems whose answer is a set.</summary>
internal static class SetProblems
{
    public static Problem In(params (double Lower, double Upper)[] bounds) =>
        new("test", [.. bounds.Select((pair, j) => new Variable($"x[{j + 1}]", pair.Lower, pair.Upper))]);

    public static Outcome Solve(
        this Problem problem, Func<double[], double[]> outputs, long evaluations, params IslandOptions[] islands) =>
        problem.Solve(outputs, new StopOptions { Evaluations = evaluations }, Solver.Of(islands));

    public static Outcome Solve(this Problem problem, Func<double[], double[]> outputs, StopOptions stop, Solver solver) =>
        Archipelago.Run(
            new RunSpec(problem, solver, stop, seed: 1), new Evaluator(outputs), TestContext.Current.CancellationToken);

    public static bool Dominates(double[] a, double[] b) =>
        a.Zip(b).All(pair => pair.First <= pair.Second) && !a.SequenceEqual(b);

    /// <summary>Points of a coarse grid, so that there are ties and duplicates.</summary>
    public static double[][] GridPoints(RandomStream random, int count, int objectives) =>
    [
        .. Enumerable.Range(0, count)
            .Select(_ => Enumerable.Range(0, objectives).Select(_ => (double)random.Next(6)).ToArray()),
    ];

    private sealed class Evaluator(Func<double[], double[]> outputsOf) : IEvaluator
    {
        public void Evaluate(Block points, int first, int count, Span<double> outputs)
        {
            for (var i = 0; i < count; i++)
            {
                var answer = outputsOf(points.Values(first + i).ToArray());
                answer.CopyTo(outputs[(i * answer.Length)..]);
            }
        }
    }
}
