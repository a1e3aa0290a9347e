using Islands.Core.Algorithms;
using Islands.Core.Contracts;
using Islands.Core.Numerics;
using Islands.Core.Objectives;
using Islands.Core.Results;

namespace Islands.Core.Tests.Algorithms;

/// <summary>
/// A small problem with its objective, whose first output is given and whose others follow from the problem's shape.
/// </summary>
internal sealed record Landscape(Problem Problem, Landscape.Function Value) : IEvaluator
{
    public delegate double Function(ReadOnlySpan<double> x);

    public Function Constraint { get; init; }

    /// <summary>Sees every point that is evaluated.</summary>
    public Action<ReadOnlySpan<double>> Watch { get; init; }

    public static Landscape Of(int dimension, Function value, double lower = -5, double upper = 5) =>
        new(new Problem("test", [.. Enumerable.Range(1, dimension).Select(j => new Variable($"x{j}", lower, upper))]), value);

    /// <summary>The squared distance from the point whose coordinates are all <paramref name="centre"/>.</summary>
    public static double Bowl(ReadOnlySpan<double> x, double centre = 1)
    {
        var sum = 0.0;
        foreach (var coordinate in x)
        {
            sum += (coordinate - centre) * (coordinate - centre);
        }

        return sum;
    }

    public Landscape Unbounded() => this with { Problem = Problem with { IsUnbounded = true } };

    public Landscape SubjectTo(Function constraint) =>
        this with { Problem = Problem with { Constraints = 1 }, Constraint = constraint };

    /// <summary>With a second objective, if the algorithm needs several. It conflicts with the first only slightly.</summary>
    public Landscape Suiting(IslandOptions options) =>
        options.Unsuitability(Problem.CreateSpace()) is null ? this : this with { Problem = Problem with { Objectives = 2 } };

    public Outcome Solve(IslandOptions options, long evaluations, long seed = 1) =>
        Archipelago.Run(new RunSpec(Problem, Solver.Of(options), new StopOptions { Evaluations = evaluations }, seed), this);

    public void Evaluate(Block points, int first, int count, Span<double> outputs)
    {
        for (var i = 0; i < count; i++)
        {
            var x = points.Values(first + i);
            var answer = outputs.Slice(i * Problem.Outputs, Problem.Outputs);
            Watch?.Invoke(x);
            answer.Fill(Value(x));
            if (Problem.Objectives > 1)
            {
                answer[1] += 0.01 * x[0];
            }

            if (Constraint is not null)
            {
                answer[^1] = Constraint(x);
            }
        }
    }
}
