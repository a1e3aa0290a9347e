using System.Text.Json.Serialization;
using Islands.Analysis.Indicators;
using Islands.Core.Contracts;
using Islands.Core.Objectives;
using Islands.Core.Results;
using Islands.Problems.Builtins;

namespace Islands.Runtime.Studies;

/// <summary>A run's feasible improvements, thinned: the best value was Values[i] from evaluation Evaluations[i] on.</summary>
internal sealed record Progression(long[] Evaluations, double[] Values);

/// <summary>One island of a finished run. Its history is thinned to a few points, and ends with its last generation.</summary>
internal sealed record IslandRow(string Name, long Evaluations, long Generations, HistoryPoint[] History);

/// <summary>
/// One finished run of a study, in the user's units and sign. It is stored for good under these property names: add new ones,
/// but rename none. Runs count from 1, and solvers from 0 for the baseline.
/// </summary>
internal sealed record StudyRow(ProblemFacts Problem, int SolverIndex, string Solver, int Run, long Seed)
{
    private const int HistoryPoints = 12;

    public double Seconds { get; init; }

    public StopReason? StopReason { get; init; }

    public long Evaluations { get; init; }

    public long FailedEvaluations { get; init; }

    /// <summary>Why an evaluation failed, if any did.</summary>
    public string? Failure { get; init; }

    public long? EvaluationsToTarget { get; init; }

    /// <summary>Null if every evaluation failed, and with several objectives.</summary>
    public double? Best { get; init; }

    public double[]? X { get; init; }

    /// <summary>Null without constraints or goals.</summary>
    public bool? Feasible { get; init; }

    /// <summary>The violation that the best point is ranked by. With a penalty it is 0, since the value includes that.</summary>
    public double Violation { get; init; }

    public FrontQuality? FrontQuality { get; init; }

    /// <summary>The front's values, kept only if its hypervolume needs a reference point from the whole study.</summary>
    public double[][]? Front { get; init; }

    /// <summary>How many of the problem's known minima the final members hold.</summary>
    public int? OptimaFound { get; init; }

    /// <summary>Whether an island looks for several optima.</summary>
    public bool IsNiching { get; init; }

    public Progression Trace { get; init; } = new([], []);

    public IslandRow[] Islands { get; init; } = [];

    public string Digest { get; init; } = "";

    /// <summary>An infeasible point has none, however good its value.</summary>
    [JsonIgnore]
    public double? Error => Violation == 0 ? Problem.ErrorOf(Best) : null;

    /// <summary>Empty unless the optimum is known.</summary>
    public IEnumerable<(long Evaluations, double Error)> ErrorTrace() =>
        Problem.Optimum is null ? [] : Trace.Evaluations.Zip(Trace.Values, (at, value) => (at, Problem.ErrorOf(value)!.Value));

    public StudyRow With(Outcome outcome, Problem problem, Objective objective)
    {
        var feasibleTrace = outcome.Trace.Where(point => point.Violation == 0 && outcome.Best is not null).ToArray();
        var front = outcome.Front?.Select(point => point.Values).ToArray();
        var quality = front is null ? null : FrontQuality.Of(front, problem, Problem.Builtin);
        var minima = (objective as Builtin)?.Minima;
        var held = outcome.Islands.SelectMany(island => island.Members).Concat(outcome.Optima ?? []).Select(point => point.X);
        var hasConditions = problem.Constraints + problem.Equalities + problem.Goals.Count > 0;
        return this with
        {
            StopReason = outcome.StopReason,
            Evaluations = outcome.Evaluations,
            FailedEvaluations = outcome.FailedEvaluations,
            Failure = outcome.Failure?.Reason,
            EvaluationsToTarget = outcome.EvaluationsToTarget,
            Best = outcome.Best?.Value,
            X = outcome.Best?.X,
            Feasible = hasConditions ? outcome.Best?.Feasible ?? front is { Length: > 0 } : null,
            Violation = problem.Penalty is null ? Math.Min(outcome.Best?.Violations.Sum() ?? 0, double.MaxValue) : 0,
            FrontQuality = quality,
            Front = quality?.Hypervolume is null ? front : null,
            OptimaFound = minima is not null && minima.Covers(problem.Variables) ? minima.CountFound([.. held]) : null,
            IsNiching = outcome.Optima is not null,
            Trace = new([.. feasibleTrace.Select(point => point.Evaluations)], [.. feasibleTrace.Select(point => point.Value)]),
            Islands = [.. outcome.Islands.Select(i => new IslandRow(i.Name, i.Evaluations, i.Generations, Thinned(i.History)))],
            Digest = outcome.Digest,
        };
    }

    /// <summary>
    /// The first point, the last, and points evenly between them. A history is already spaced by its logarithm.
    /// </summary>
    private static HistoryPoint[] Thinned(IReadOnlyList<HistoryPoint> history) => [.. Sampling.Thinned(history, HistoryPoints)];
}
