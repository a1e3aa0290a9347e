using System.Globalization;
using Islands.Core.Contracts;
using Islands.Core.Objectives;
using Islands.Core.Options;
using Islands.Core.Planning;
using Islands.Core.Results;

namespace Islands.Runtime.Summaries;

/// <summary>What to tell the user when a run has no answer, or one that may mean nothing.</summary>
internal static class AnswerChecks
{
    private const string WhereDefined = "give a 'start' point where it is, narrow the bounds, or add constraints that say where";

    /// <summary>Whether a working objective answered NaN, as opposed to crashing, timing out or printing nonsense.</summary>
    public static bool IsUndefined(string reason) =>
        reason is "" or Outcome.NaNReason
        || reason.StartsWith("The program answered ", StringComparison.Ordinal)
        || reason.StartsWith("The formula ", StringComparison.Ordinal);

    /// <summary>The note for a run that goes on although all its evaluations have failed, or null.</summary>
    public static string? StillLooking(Planner planner)
    {
        var limit = Math.Min(planner.FailuresTolerated, planner.Budget ?? long.MaxValue);
        var made = planner.Log.Evaluations;
        return planner.Log.Best is null && made >= StopOptions.FailuresTolerated && made < limit
            ? $"The objective was undefined at its first {StopOptions.FailuresTolerated} points. The search goes on for up to "
                + $"{limit} evaluations to find one where it is defined. To save those, {WhereDefined}."
            : null;
    }

    /// <summary>Why a run whose evaluations all failed has no answer, or null if some did not fail.</summary>
    public static string? AllFailed(Outcome outcome, Problem problem)
    {
        if (outcome.Failure is not { } sample || outcome.FailedEvaluations < outcome.Evaluations)
        {
            return null;
        }

        var more =
            outcome.StopReason is null ? "set 'stop.failures' to the number of tries that it may have" : "let it run longer";
        var doubt = IsUndefined(sample.Reason) ? "If the objective is" : "If the objective works, but is";
        var all = outcome.Evaluations == 1 ? "The only evaluation" : $"All {outcome.Evaluations} evaluations";
        return $"{all} failed. {FailureText.Of(sample, problem, outcome.Evaluations)}\n"
            + $"{doubt} defined at only a few points, {WhereDefined}. Or {more}.";
    }

    /// <summary>Why a run whose best value is infinite has no answer, or null.</summary>
    public static string? NoFiniteValue(Outcome outcome, Problem problem)
    {
        var hasNone = outcome.Front is [_, ..] front
            ? front.All(point => point.Values.Any(double.IsInfinity))
            : outcome.Best is { } best && double.IsInfinity(best.Value);
        if (!hasNone)
        {
            return null;
        }

        if (problem.Preconditions.Count > 0 && outcome.Best is { Feasible: false })
        {
            return "No finite value was found: the constraints on the variables ruled the points out. Check that they can be "
                + "met together, or give a 'start' point that meets them.";
        }

        var among = problem.Constraints + problem.Equalities > 0 ? " at the points that meet the constraints best" : "";
        return $"No finite value was found in {outcome.Evaluations} evaluations: the objective was infinite{among}. If it "
            + "overflows, narrow the bounds. Or give a 'start' point where it is finite.";
    }

    /// <summary>A warning of equalities whose tolerance is about as wide as all their values, or null.</summary>
    public static string? LooseTolerance(Outcome outcome, Problem problem)
    {
        if (outcome.LooseEqualities is not [var first, .. var others])
        {
            return null;
        }

        var caption = Spelling.Quote(problem.ConditionCaption(problem.Constraints + first));
        var tolerance = problem.ToleranceOf(first).ToString("0.###e0", CultureInfo.InvariantCulture);
        var more = others.Length > 0 ? $" and {others.Length} more" : "";
        return $"The tolerance of {tolerance} is too wide for {caption}{more}: "
            + $"no point missed it by over {EqualityUnits.LeastRange} times as much, so the answer hardly obeys it. Set a "
            + "smaller 'tolerance', or a list with one for each equality.";
    }
}
