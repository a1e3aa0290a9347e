using Islands.Core.Numerics;
using Islands.Core.Objectives;
using Islands.Core.Results;
using Islands.Core.Search;
using Islands.Runtime.Storage;

namespace Islands.Cli.Reports.Evaluations;

/// <summary>An evaluation that did not fail. Its values are in the user's sign, and a single one includes any penalty.</summary>
internal sealed record SampledPoint(double[] X, double[] Outputs, double[] Values, Score Score, double Violation)
{
    public bool IsFeasible => Violation == 0;
}

/// <summary>What a report needs of a run's recorded evaluations, gathered in one pass and in bounded memory.</summary>
internal sealed class EvaluationSample
{
    public const int FineParts = 100;

    private const int MostListed = 500;
    private const int LeastListed = 10;
    private const int MostCells = 20_000;
    private const int SpreadPerListed = 8;

    private readonly Problem _problem;
    private readonly int _listed;
    private readonly List<SampledPoint> _even = [];
    private readonly Dictionary<ulong, SampledPoint> _spread = [];
    private readonly Dictionary<ulong, double[]?> _frontOutputs = [];
    private Dictionary<ulong, SampledPoint> _best = [];
    private long _stride = 1;

    private EvaluationSample(Problem problem, Outcome outcome)
    {
        _problem = problem;
        var columns = problem.Variables.Count + problem.Objectives + problem.OutputNames.Count;
        _listed = Math.Clamp(MostCells / columns, LeastListed, MostListed);
        Conditions = new ConditionTally(problem, outcome.Best);
        foreach (var point in outcome.Front ?? [])
        {
            _frontOutputs[Hash.Chain(0, point.X)] = null;
        }
    }

    /// <summary>The evaluations that did not fail.</summary>
    public long Count { get; private set; }

    public ConditionTally Conditions { get; }

    /// <summary>Points at equal intervals through the run.</summary>
    public IReadOnlyList<SampledPoint> Even => _even;

    /// <summary>The first point in each cell of a coarse grid, so that a converged population counts once.</summary>
    public IReadOnlyList<SampledPoint> Spread => [.. _spread.Values];

    public bool ListsAll => Count <= _listed;

    /// <summary>Best first. If not all fit, a cell of a fine grid gives only its best, to avoid near copies.</summary>
    public IReadOnlyList<SampledPoint> Best =>
        [.. (ListsAll ? _even : _best.Values.AsEnumerable()).OrderBy(point => point.Score).Take(_listed)];

    /// <summary>Null if no evaluation that succeeded was recorded.</summary>
    public static EvaluationSample? Of(Problem problem, Outcome outcome, IEnumerable<RecordedEvaluation> recorded)
    {
        var sample = new EvaluationSample(problem, outcome);
        foreach (var entry in recorded)
        {
            sample.Add(entry.Evaluation.X, entry.Evaluation.Outputs);
        }

        return sample.Count > 0 ? sample : null;
    }

    /// <summary>All outputs at a point of the front, or null if it was not recorded.</summary>
    public double[]? OutputsAt(double[] x) => _frontOutputs.GetValueOrDefault(Hash.Chain(0, x));

    private void Add(double[] x, double[] outputs)
    {
        var score = _problem.ScoreOf(outputs);
        if (score.IsFailed)
        {
            return;
        }

        var isRuledOut = _problem.IsRuledOut(outputs);
        double[] values = _problem.Objectives > 1 || isRuledOut ? outputs[.._problem.Objectives] : [_problem.Sign * score.Value];
        var point = new SampledPoint(x, outputs, values, score, isRuledOut ? score.Violation : _problem.Violation(outputs));
        Conditions.Add(outputs);
        KeepEvenly(point);
        KeepIfBest(point);
        if (_spread.Count < SpreadPerListed * _listed)
        {
            _spread.TryAdd(CellOf(x, MainEffects.Parts), point);
        }

        if (_frontOutputs.Count > 0 && Hash.Chain(0, x) is var key && _frontOutputs.ContainsKey(key))
        {
            _frontOutputs[key] = outputs;
        }
    }

    private void KeepEvenly(SampledPoint point)
    {
        if (Count++ % _stride == 0)
        {
            _even.Add(point);
        }

        if (_even.Count == 2 * MostListed)
        {
            SampledPoint[] half = [.. _even.Where((_, place) => place % 2 == 0)];
            _even.Clear();
            _even.AddRange(half);
            _stride *= 2;
        }
    }

    private void KeepIfBest(SampledPoint point)
    {
        var cell = CellOf(point.X, FineParts);
        if (!_best.TryGetValue(cell, out var rival) || point.Score < rival.Score)
        {
            _best[cell] = point;
        }

        if (_best.Count > 4 * _listed)
        {
            _best = _best.OrderBy(entry => entry.Value.Score).Take(_listed).ToDictionary();
        }
    }

    private ulong CellOf(double[] x, int parts)
    {
        var cell = new double[x.Length];
        for (var j = 0; j < x.Length; j++)
        {
            cell[j] = _problem.Variables[j].PartOf(x[j], parts);
        }

        return Hash.Chain(0, cell);
    }
}
