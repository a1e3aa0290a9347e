using BenchmarkDotNet.Attributes;
using Islands.Core;
using Islands.Core.Algorithms;
using Islands.Core.Contracts;
using Islands.Core.Objectives;
using Islands.Problems;

namespace Islands.Benchmarks;

/// <summary>Time for each evaluation of a short run on 30-D Rastrigin, with the island loop and without the actors.</summary>
public class Generations
{
    private const int Evaluations = 100_000;

    private RunSpec _spec;
    private IEvaluator _evaluator;

    [Params("de", "shade", "pso", "lnr", "didc", "cmaes")]
    public string Algorithm { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        var function = (BuiltinCatalog.Find("rastrigin").Defaults with { Dimension = 30 }).Create();
        var options = AlgorithmCatalog.All.Single(entry => entry.Name == Algorithm).Defaults with { Population = 100 };
        _spec = new RunSpec(function.Problem, Solver.Of(options), new StopOptions { Evaluations = Evaluations }, seed: 1);
        _evaluator = function.CreateEvaluator();
    }

    [Benchmark(OperationsPerInvoke = Evaluations)]
    public double Evaluation() => Archipelago.Run(_spec, _evaluator).Best.Value;
}
