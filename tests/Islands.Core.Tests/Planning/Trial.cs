using Islands.Core.Contracts;
using Islands.Core.Ensembles;
using Islands.Core.Numerics;
using Islands.Core.Objectives;
using Islands.Core.Results;

namespace Islands.Core.Tests.Planning;

/// <summary>A problem with its objective as a plain function, ready to be run on the calling thread.</summary>
internal sealed record Trial(Problem Problem, Func<double[], double[]> Function) : IEvaluator
{
    public static Trial Of(IEnumerable<Variable> variables, Func<double[], double> function) =>
        new(new Problem("trial", [.. variables]), x => [function(x)]);

    public static Trial InCube(int dimension, Func<double[], double> function) =>
        Of(Enumerable.Range(1, dimension).Select(i => new Variable($"x{i}", -5, 5)), function);

    /// <summary>A sphere whose minimum of 0 is off the centre.</summary>
    public static Trial Sphere(int dimension) => InCube(dimension, x => x.Sum(value => (value - 1.3) * (value - 1.3)));

    public static Trial Rastrigin(int dimension) =>
        InCube(dimension, x =>
            x.Sum(value => ((value - 1.3) * (value - 1.3)) + 10 - (10 * Math.Cos(2 * Math.PI * (value - 1.3)))));

    public static Trial Rosenbrock(int dimension) =>
        InCube(dimension, x => x.Zip(x.Skip(1), (a, b) => (100 * ((a * a) - b) * ((a * a) - b)) + ((a - 1) * (a - 1))).Sum());

    public Trial With(Func<Problem, Problem> change) => this with { Problem = change(Problem) };

    /// <summary>Without a solver, the default ensemble runs.</summary>
    public RunSpec Spec(StopOptions stop, Solver solver = null, long seed = 1)
    {
        var space = Problem.CreateSpace();
        var budget = stop.BudgetFor(space.Dimension) ?? ((long)StopOptions.DefaultEvaluationsPerVariable * space.Dimension);
        return new RunSpec(Problem, solver ?? DefaultEnsemble.For(space, budget), stop, seed);
    }

    public Outcome Run(StopOptions stop, Solver solver = null, long seed = 1) => Archipelago.Run(Spec(stop, solver, seed), this);

    public Outcome Run(long evaluations, Solver solver = null, long seed = 1) =>
        Run(new StopOptions { Evaluations = evaluations }, solver, seed);

    /// <summary>The same trial, adding every point that it evaluates to a list.</summary>
    public Trial Logging(List<double[]> points) => this with
    {
        Function = x =>
        {
            points.Add(x);
            return Function(x);
        },
    };

    public void Evaluate(Block points, int first, int count, Span<double> outputs)
    {
        for (var i = 0; i < count; i++)
        {
            Function(points.Values(first + i).ToArray()).CopyTo(outputs[(i * Problem.Outputs)..]);
        }
    }
}
