using BenchmarkDotNet.Attributes;
using Islands.Core;
using Islands.Core.Algorithms.Cma;
using Islands.Core.Contracts;
using Islands.Core.Ensembles;
using Islands.Problems;

namespace Islands.Benchmarks;

/// <summary>Time for each evaluation of Rosenbrock's function, with a model and in the default ensemble.</summary>
public class SearchCost
{
    private const int EvaluationsWithModel = 2000;
    private const int DefaultEvaluations = 100_000;

    /// <summary>Rosenbrock suits the model, so batches are small and there are many fits for each evaluation.</summary>
    [Benchmark(OperationsPerInvoke = EvaluationsWithModel)]
    [Arguments(10)]
    [Arguments(30)]
    public double Model(int dimension) => Run(dimension, EvaluationsWithModel,
        Solver.Of(new CmaesOptions { Model = ModelKind.GaussianProcess, Restart = true }));

    /// <summary>At the default budget of 10000 evaluations per variable.</summary>
    [Benchmark(OperationsPerInvoke = DefaultEvaluations)]
    public double Default() => Run(DefaultEvaluations / StopOptions.DefaultEvaluationsPerVariable, DefaultEvaluations, null);

    private static double Run(int dimension, long evaluations, Solver solver)
    {
        var function = (BuiltinCatalog.Find("rosenbrock").Defaults with { Dimension = dimension }).Create();
        solver ??= DefaultEnsemble.For(function.Problem.CreateSpace(), evaluations);
        var spec = new RunSpec(function.Problem, solver, new StopOptions { Evaluations = evaluations }, seed: 1);
        return Archipelago.Run(spec, function.CreateEvaluator()).Best.Value;
    }
}
