using BenchmarkDotNet.Attributes;
using Islands.Core.Numerics;
using Islands.Core.Objectives;
using Islands.Core.Search;
using Islands.Problems;

namespace Islands.Benchmarks;

/// <summary>Each case is one pass over a population of 100.</summary>
public class Kernels
{
    private const int Count = 100;

    private readonly RandomStream _random = new(1);
    private readonly TrialPlan _plan = new(Count);
    private readonly int[][] _partners = [new int[Draws.Pad(Count)], new int[Draws.Pad(Count)], new int[Draws.Pad(Count)]];
    private readonly int[] _best = new int[Count / 10];
    private readonly double[] _values = new double[Count];
    private readonly Block _weights = new(Count, Count);
    private Population _members;
    private Block _mutants;
    private Block _trials;
    private Box _box;
    private Repair _midpoint;
    private Repair _torus;
    private IEvaluator _rastrigin;

    [Params(30, 100)]
    public int Dimension { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        var function = (BuiltinCatalog.Find("rastrigin").Defaults with { Dimension = Dimension }).Create();
        var space = function.Problem.CreateSpace();
        (_box, _rastrigin, _members) = (space.Box, function.CreateEvaluator(), new Population(space));
        (_midpoint, _torus) = (new Repair(RepairMode.Midpoint, _box, _random), new Repair(RepairMode.Torus, _box, _random));
        (_mutants, _trials) = (new Block(Count, Dimension), new Block(Count, Dimension));
        _members.Resize(Count);
        for (var i = 0; i < Count; i++)
        {
            _box.Sample(_members[i], _random);
            _random.FillNormal(_weights.Values(i));
            _members.Scores[i] = new Score(_random.NextDouble(), 0);
        }

        Array.Fill(_plan.F, 0.8);
        Array.Fill(_plan.CR, 0.9);
        DrawPartners();
        MutateAndCross();
        _trials.Slice(0, Count).CopyTo(_mutants.Slice(0, Count));
    }

    [Benchmark]
    public void DrawPartners() => _random.FillPartners(_partners, Count, 0);

    [Benchmark]
    public void DrawNormals() => _random.FillNormal(_trials.Slice(0, Count));

    [Benchmark]
    public void MutateAndCross()
    {
        var donors = new Donors(_partners[0], null, null, _partners[1], _partners[2]);
        _plan.Build(donors, Crossover.Binomial, _members.Points, Count, _mutants, _trials, _random);
    }

    [Benchmark]
    public void MoveParticles() => new VelocityUpdate(0.729, 1.5, 1.5, false)
        .Propose(_members.Points, _mutants, _members.Points, _partners[0].AsSpan(0, Count), _trials, _random);

    [Benchmark]
    public bool CheckBounds() => _box.Contains(_members.Points.Slice(0, Count));

    [Benchmark]
    public void CopyAndRepairByMidpoint() => CopyAndRepair(_midpoint);

    [Benchmark]
    public void CopyAndRepairByTorus() => CopyAndRepair(_torus);

    [Benchmark]
    public void RankBestTenth() => _members.Rank(_best);

    [Benchmark]
    public void CombineRows() => Matrices.AddProduct(_trials, _weights, _members.Points, Count, Count);

    [Benchmark]
    public void EvaluateRastrigin() => _rastrigin.Evaluate(_members.Points, 0, Count, _values);

    private void CopyAndRepair(Repair repair)
    {
        _mutants.Slice(0, Count).CopyTo(_trials.Slice(0, Count));
        repair.Apply(_trials.Slice(0, Count), _members.Points.Slice(0, Count));
    }
}
