using System.Globalization;
using Islands.Core.Contracts;
using Islands.Core.Evolution;
using Islands.Core.Objectives;
using Islands.Core.Planning;
using Islands.Core.Search;

namespace Islands.Core.Results;

/// <summary>
/// The best point. With a penalty, the value includes it. Constraints are followed by equalities in both lists.
/// </summary>
internal sealed record BestPoint(
    double Value, double[] X, bool Feasible, double[] Constraints, double[] Violations, string Island);

/// <summary>A point with its objectives: a member of a population or of the front, or an optimum.</summary>
internal sealed record ValuedPoint(double[] Values, double[] X, double Violation = 0);

/// <summary>A new best of the whole run, at that evaluation.</summary>
internal readonly record struct TracePoint(long Evaluations, double Value, double Violation, int Island);

/// <summary>An island after that many of its own evaluations: its best member, and the diversity measures r_s and r_f.</summary>
internal readonly record struct HistoryPoint(
    long Evaluations, long Generation, double Best, double PointSpread, double ValueSpread);

/// <summary>A route of the topology, by the islands' indices, with the migrants that were accepted over it.</summary>
internal readonly record struct Route(int From, int To, long Accepted);

/// <summary>An input whose evaluation failed, and why.</summary>
internal sealed record FailureSample(double[] X, string Reason);

/// <summary>What a run has found, in the user's units and sign.</summary>
internal sealed record Outcome
{
    public StopReason? StopReason { get; init; }

    public long? Budget { get; init; }

    public long Evaluations { get; init; }

    public long FailedEvaluations { get; init; }

    public long? EvaluationsToTarget { get; init; }

    /// <summary>Null if every evaluation failed, and with several objectives.</summary>
    public BestPoint? Best { get; init; }

    /// <summary>With several objectives, the feasible non-dominated points.</summary>
    public IReadOnlyList<ValuedPoint>? Front { get; init; }

    /// <summary>With niching islands, the distinct optima, best first.</summary>
    public IReadOnlyList<ValuedPoint>? Optima { get; init; }

    public FailureSample? Failure { get; init; }

    public IReadOnlyList<IslandOutcome> Islands { get; init; } = [];

    public IReadOnlyList<Route> Routes { get; init; } = [];

    public IReadOnlyList<TracePoint> Trace { get; init; } = [];

    public string Digest { get; init; } = "";

    /// <summary>
    /// The outcome so far. The islands may be ahead of the planner, as after a halt. Without them, it has only what the
    /// reports tell: no members, routes, front or optima.
    /// </summary>
    public static Outcome Of(RunSpec spec, Planner planner, IReadOnlyList<Island>? islands)
    {
        var log = planner.Log;
        var outcomes = log.Islands.Select((account, i) => IslandOutcome.Of(spec, i, account, islands?[i])).ToArray();
        var failure = log.FirstFailure
            ?? islands?.Select(island => island.Log.FirstFailure).FirstOrDefault(f => f is not null);
        return new Outcome
        {
            StopReason = planner.IsFinished ? planner.StopReason : null,
            Budget = planner.Budget,
            Evaluations = outcomes.Sum(island => island.Evaluations),
            FailedEvaluations = outcomes.Sum(island => island.FailedEvaluations),
            EvaluationsToTarget = log.EvaluationsToTarget,
            Best = spec.Problem.Objectives == 1 ? BestOf(spec, log, islands ?? []) : null,
            Front = spec.Problem.Objectives > 1 ? SolutionSets.Front(spec, islands ?? []) : null,
            Optima = spec.Solver.Islands.Any(island => island.Options.FindsOptima)
                ? SolutionSets.Optima(spec, islands ?? [])
                : null,
            Failure = failure is null ? null : new FailureSample(failure.X, ReasonOf(failure)),
            Islands = outcomes,
            Routes = [.. (islands ?? []).SelectMany(island => RoutesTo(spec, island))],
            Trace = [.. log.Trace.Milestones.Select(m =>
                new TracePoint(m.Evaluations, spec.Problem.Sign * m.Score.Value, m.Score.Violation, (int)m.Island))],
            Digest = log.Digest.ToString("x16", CultureInfo.InvariantCulture),
        };
    }

    /// <summary>A member of a population in the user's units and sign.</summary>
    public static ValuedPoint PointOf(RunSpec spec, Population members, int index)
    {
        var score = members.Scores[index];
        var values = members.Objectives?.Values(index).ToArray() ?? [score.Value];
        return new ValuedPoint(
            Array.ConvertAll(values, value => score.IsFailed ? double.NaN : spec.Problem.Sign * value),
            spec.Map.Decode(members[index]),
            score.Violation);
    }

    private static string ReasonOf(Evaluation failure) =>
        failure.Failure.Length > 0 ? failure.Failure
        : Array.Exists(failure.Outputs, double.IsNaN) ? "the objective gave NaN"
        : "the objective gave an infinity on the good side";

    private static IEnumerable<Route> RoutesTo(RunSpec spec, Island island) =>
        spec.Topology.SendersTo(island.Index)
            .Zip(island.Migration.AcceptedFrom, (from, accepted) => new Route(from, island.Index, accepted));

    private static BestPoint? BestOf(RunSpec spec, RunLog log, IReadOnlyList<Island> islands)
    {
        var (score, best, finder) = (log.BestScore, log.Best, log.BestIsland);
        foreach (var island in islands)
        {
            if (island.Log.Tally.Best < score)
            {
                (score, best, finder) = (island.Log.Tally.Best, island.Log.Best, island.Index);
            }
        }

        if (best is null)
        {
            return null;
        }

        var problem = spec.Problem;
        var violations = Enumerable.Range(0, problem.Constraints + problem.Equalities)
            .Select(c => problem.Violation(best.Outputs, c)).ToArray();
        var meetsGoal = problem.Goals.All(goal => score.Value <= problem.Sign * goal);
        return new BestPoint(
            problem.Sign * score.Value, best.X, meetsGoal && violations.Sum() == 0, best.Outputs[1..(1 + violations.Length)],
            violations, spec.Solver.Islands[finder].Name);
    }
}
