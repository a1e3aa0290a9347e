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
    double Value, double[] X, bool Feasible, double[] Constraints, double[] Violations, string Island)
{
    /// <summary>With a noisy objective, the value and the constraints are means of this many fresh evaluations.</summary>
    public int? Repeats { get; init; }

    public double? StandardError { get; init; }

    /// <summary>A value for each of <see cref="Problem.OutputNames"/>. Null in a summary that was stored without them.</summary>
    public double[]? NamedOutputs { get; init; }
}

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
    public const string NaNReason = "the objective gave NaN";

    public StopReason? StopReason { get; init; }

    public long? Budget { get; init; }

    public long Evaluations { get; init; }

    public long FailedEvaluations { get; init; }

    /// <summary>Evaluations of earlier runs that were taken as known. They are no part of the others.</summary>
    public long ReusedEvaluations { get; init; }

    public long? EvaluationsToTarget { get; init; }

    /// <summary>Null if every evaluation failed, and with several objectives.</summary>
    public BestPoint? Best { get; init; }

    /// <summary>With several objectives, the feasible non-dominated points.</summary>
    public IReadOnlyList<ValuedPoint>? Front { get; init; }

    /// <summary>If that front is empty, the points that miss the constraints and goals least.</summary>
    public IReadOnlyList<ValuedPoint>? LeastViolating { get; init; }

    /// <summary>With niching islands, the distinct optima, best first.</summary>
    public IReadOnlyList<ValuedPoint>? Optima { get; init; }

    public FailureSample? Failure { get; init; }

    /// <summary>The equalities, counted from 0, that no point missed by much more than their tolerance. Null for none.</summary>
    public int[]? LooseEqualities { get; init; }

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
        if (spec.AvoidsRepeats)
        {
            outcomes = WithoutRepeats(outcomes, log, islands);
        }

        var failure = log.FirstFailure
            ?? islands?.Select(island => island.Log.FirstFailure).FirstOrDefault(f => f is not null);
        var front = spec.Problem.Objectives > 1 ? SolutionSets.Front(spec, islands ?? []) : null;
        return new Outcome
        {
            StopReason = planner.IsFinished ? planner.StopReason : null,
            Budget = planner.Budget,
            Evaluations = outcomes.Sum(island => island.Evaluations),
            FailedEvaluations = outcomes.Sum(island => island.FailedEvaluations),
            ReusedEvaluations = spec.Known.Count,
            EvaluationsToTarget = log.EvaluationsToTarget,
            Best = spec.Problem.Objectives == 1 ? BestOf(spec, planner, islands ?? []) : null,
            Front = front,
            LeastViolating = front is [] && islands is not null ? SolutionSets.LeastViolating(spec, islands) : null,
            Optima = spec.Solver.Islands.Any(island => island.Options.FindsOptima)
                ? SolutionSets.Optima(spec, islands ?? [])
                : null,
            Failure = failure is null ? null : new FailureSample(failure.X, ReasonOf(failure)),
            LooseEqualities = islands is null ? null : LooseEqualitiesOf(spec.Problem, islands),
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
            [.. values.Select((value, m) => score.IsFailed ? double.NaN : spec.Problem.SignOf(m) * value)],
            spec.Map.Decode(members[index]),
            score.Violation);
    }

    private static int[]? LooseEqualitiesOf(Problem problem, IReadOnlyList<Island> islands)
    {
        int[] loose = [.. Enumerable.Range(0, problem.Equalities).Where(e => !islands.Any(each => each.Log.IsEqualityTested[e]))];
        return loose.Length > 0 && problem.Penalty is null ? loose : null;
    }

    private static string ReasonOf(Evaluation failure) =>
        failure.Failure.Length > 0 ? failure.Failure
        : Array.Exists(failure.Outputs, double.IsNaN) ? NaNReason
        : "the objective gave an infinity on the good side";

    private static IEnumerable<Route> RoutesTo(RunSpec spec, Island island) =>
        spec.Topology.SendersTo(island.Index)
            .Zip(island.Migration.AcceptedFrom, (from, accepted) => new Route(from, island.Index, accepted));

    /// <summary>Takes the repeats out of the islands' counts, also those of epochs that the planner has yet to hear of.</summary>
    private static IslandOutcome[] WithoutRepeats(IslandOutcome[] outcomes, RunLog log, IReadOnlyList<Island>? islands)
    {
        var recent = new HashSet<ulong>();
        return [.. outcomes.Select((outcome, i) =>
        {
            var totals = log.Islands[i];
            var repeats = (islands?[i].Log.PointsSince(totals.Epochs) ?? [])
                .Where(mark => log.Points.Contains(mark) || !recent.Add(mark)).ToArray();
            return outcome with
            {
                Evaluations = outcome.Evaluations - totals.Repeats.Evaluations - repeats.Length,
                FailedEvaluations = outcome.FailedEvaluations - totals.Repeats.Failures - repeats.Count(PointHash.IsFailed),
            };
        })];
    }

    private static BestPoint? BestOf(RunSpec spec, Planner planner, IReadOnlyList<Island> islands)
    {
        if (planner.Measured is { } measured)
        {
            return BestPointOf(spec, spec.Problem.ScoreOf(measured.Mean.Outputs), measured.Mean, measured.Island) with
            {
                Repeats = measured.Repeats,
                StandardError = measured.Repeats > 1 ? measured.StandardError : null,
            };
        }

        var log = planner.Log;
        var (score, best, finder) = (log.BestScore, log.Best, log.BestIsland);
        foreach (var island in islands)
        {
            if (island.Log.Tally.Best < score)
            {
                (score, best, finder) = (island.Log.Tally.Best, island.Log.Best, island.Index);
            }
        }

        return best is null ? null : BestPointOf(spec, score, best, finder);
    }

    public static BestPoint BestPointOf(RunSpec spec, Score score, Evaluation best, int finder)
    {
        var problem = spec.Problem;
        var violations = Enumerable.Range(0, problem.Constraints + problem.Equalities)
            .Select(c => problem.Violation(best.Outputs, c)).ToArray();
        var meetsGoal = problem.Goals.All(goal => score.Value <= problem.Sign * goal);
        return new BestPoint(
            problem.Sign * score.Value, best.X, meetsGoal && violations.Sum() == 0, best.Outputs[1..(1 + violations.Length)],
            violations, spec.Solver.Islands[finder].Name)
        {
            NamedOutputs = best.Outputs[^problem.OutputNames.Count..],
        };
    }
}
