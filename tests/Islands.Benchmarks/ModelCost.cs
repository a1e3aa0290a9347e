using BenchmarkDotNet.Attributes;
using Islands.Core;
using Islands.Core.Algorithms;
using Islands.Core.Algorithms.Cma;
using Islands.Core.Algorithms.Rbf;
using Islands.Core.Algorithms.Sqp;
using Islands.Core.Contracts;
using Islands.Problems;

namespace Islands.Benchmarks;

/// <summary>
/// Time for each evaluation of an island that fits a model. Rosenbrock's function suits the models, so batches are small and
/// there are many fits for each evaluation.
/// </summary>
public class ModelCost
{
    private const int Evaluations = 2000;

    [Params(10, 30)]
    public int Dimension { get; set; }

    [Benchmark(OperationsPerInvoke = Evaluations)]
    public double GaussianProcess() => Run(new CmaesOptions { Model = ModelKind.GaussianProcess });

    [Benchmark(OperationsPerInvoke = Evaluations)]
    public double Quadratic() => Run(new CmaesOptions { Model = ModelKind.Quadratic });

    [Benchmark(OperationsPerInvoke = Evaluations)]
    public double Rbf() => Run(new RbfOptions());

    [Benchmark(OperationsPerInvoke = Evaluations)]
    public double Sqp() => Run(new SqpOptions());

    private double Run(IslandOptions island)
    {
        var function = (BuiltinCatalog.Find("rosenbrock").Defaults with { Dimension = Dimension }).Create();
        var solver = Solver.Of(island with { Restart = true });
        var spec = new RunSpec(function.Problem, solver, new StopOptions { Evaluations = Evaluations }, seed: 1);
        return Archipelago.Run(spec, function.CreateEvaluator()).Best.Value;
    }
}
