using Islands.Analysis.Statistics;
using Islands.Core.Search;

namespace Islands.Runtime.Studies.Comparing;

/// <summary>The runs of all solvers on one problem, and how they are judged.</summary>
internal sealed class ProblemRuns
{
    private readonly ProblemFacts _problem;
    private readonly StudyRow[][] _bySolver;
    private readonly Measure _measure;

    // The factor that makes less better.
    private readonly double _sign;

    // The worst score that met the target, which stands for all that did.
    private readonly double _targetScore;

    public ProblemRuns(IReadOnlyList<StudyRow> rows)
    {
        _problem = rows[0].Problem;
        _bySolver = [.. rows.GroupBy(row => row.SolverIndex).Select(group => group.ToArray())];
        (_measure, _sign) = _problem.Objectives > 1 ? (Measure.Hypervolume, -1)
            : rows.Any(row => row is { IsNiching: true, OptimaFound: not null }) ? (Measure.OptimaFound, -1)
            : _problem.Optimum is not null ? (Measure.Error, 1)
            : (Measure.Value, _problem.Sign);
        _targetScore = rows.Where(run => run.EvaluationsToTarget is not null).Max(run => _sign * MeasureOf(run)) ?? 0;
    }

    public ProblemComparison Compare()
    {
        var ranks = Ranks.Of(MeanScores()).Values;
        return new(
            _problem.Label, _problem.Name, _problem.Function, _problem.Instance, _problem.Dimension, _measure,
            [.. _bySolver.Select((runs, i) => Tested(Described(runs), runs) with { Rank = ranks[i] })]);
    }

    /// <summary>Each solver as a whole: first its share of runs without a feasible point, then the mean of the others.</summary>
    public Score[] MeanScores() => Array.ConvertAll(_bySolver, runs =>
    {
        var values = runs.Select(ScoreOf).Where(score => score.IsFeasible).Select(score => score.Value).Order().ToArray();

        // Measured from the least, so that equal values have exactly that mean, whatever their number.
        var mean = values is [] ? double.PositiveInfinity : values[0] + values.Average(v => v == values[0] ? 0 : v - values[0]);
        return new Score(mean, 1 - ((double)values.Length / runs.Length));
    });

    /// <summary>As in CEC's rules, an error that ends a run counts as 0: how far below it the last step fell is chance.</summary>
    private double? MeasureOf(StudyRow run) => _measure switch
    {
        Measure.Error => run.Error <= _problem.StopError ? 0 : run.Error,
        Measure.Hypervolume => run.FrontQuality?.Hypervolume,
        Measure.OptimaFound => run.OptimaFound,
        _ => run.Violation == 0 ? run.Best : null,
    };

    /// <summary>Runs that reached the target tie. Infeasible runs rank behind the others, by their violation.</summary>
    private Score ScoreOf(StudyRow run) =>
        _measure is Measure.Error or Measure.Value && run.EvaluationsToTarget is not null ? new Score(_targetScore, 0)
        : MeasureOf(run) is { } value ? new Score(_sign * value, 0)
        : run.Violation > 0 ? new Score(0, run.Violation)
        : Score.Failed;

    private SolverResult Described(StudyRow[] runs)
    {
        var values = runs.Select(MeasureOf).OfType<double>().ToArray();
        var sample = Description.Of(values);
        var times = _problem is { Objectives: 1 } and ({ HasTarget: true } or { Optimum: not null })
            ? Array.ConvertAll(runs, run => (run.Evaluations, ToTarget: TimeToSuccess(run)))
            : null;
        return new SolverResult(runs[0].Solver, runs.Length, values.Length)
        {
            Mean = sample?.Mean,
            Deviation = sample?.Deviation,
            Median = sample?.Median,
            Best = _sign > 0 ? sample?.Least : sample?.Greatest,
            Worst = _sign > 0 ? sample?.Greatest : sample?.Least,
            LowerQuartile = sample?.LowerQuartile,
            UpperQuartile = sample?.UpperQuartile,
            Convergence = runs.Average(run => run.FrontQuality?.Convergence),
            SuccessRate = times?.Average(run => run.ToTarget is null ? 0.0 : 1),
            ExpectedRunningTime = times is null ? null : RunningTimes.Expected(times),
        };
    }

    private long? TimeToSuccess(StudyRow run) => _problem.HasTarget
        ? run.EvaluationsToTarget
        : run.ErrorTrace().Where(step => step.Error <= RunningTimes.FinalTarget).Min(step => (long?)step.Evaluations);

    private SolverResult Tested(SolverResult result, StudyRow[] runs)
    {
        if (runs[0].SolverIndex == 0 || _bySolver[0][0].SolverIndex != 0)
        {
            return result;
        }

        var test = RankSum.Test(Array.ConvertAll(runs, ScoreOf), Array.ConvertAll(_bySolver[0], ScoreOf));
        return result with { Superiority = test.ShareBelow, P = test.P };
    }
}
