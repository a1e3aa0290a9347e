using System.Runtime.CompilerServices;
using Islands.Core.Numerics;
using Islands.Core.Search;

namespace Islands.Core.Objectives;

/// <summary>Turns an objective's outputs into scores: the sign, failures, violations and penalties.</summary>
internal static class Scoring
{
    /// <summary>
    /// Ranks a point that is ruled out behind all that were simulated. Its other constraints are unknown, and were they taken
    /// as met, a search with no feasible point yet would be drawn to where nothing is simulated.
    /// </summary>
    private const double RuledOutWeight = 1e100;

    /// <summary>Less than any real miss, and with that weight still more than any real violation.</summary>
    private const double LeastMiss = 1e-40;

    /// <summary>Scores consecutive members of a batch, from <see cref="Problem.Outputs"/> numbers each.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void Apply(this Problem problem, ReadOnlySpan<double> outputs, Population batch, int first)
    {
        var width = problem.Outputs;
        var scores = batch.Scores.Slice(first, outputs.Length / width);
        var sign = problem.Sign;
        if (width == 1)
        {
            for (var i = 0; i < scores.Length; i++)
            {
                var value = sign * outputs[i];
                scores[i] = value > double.NegativeInfinity ? new Score(value, 0) : Score.Failed;
            }

            return;
        }

        for (var i = 0; i < scores.Length; i++)
        {
            var answer = outputs.Slice(i * width, width);
            scores[i] = problem.ScoreOf(answer);
            var hasValues = !scores[i].IsFailed && !double.IsNaN(answer[0]);
            if (batch.Outputs is { } kept)
            {
                problem.Keep(answer, kept.Values(first + i), hidesNaN: !hasValues && !scores[i].IsFailed);
            }

            if (batch.Objectives is { } objectives)
            {
                var penalty = problem.PenaltyOf(answer);
                for (var m = 0; m < problem.Objectives; m++)
                {
                    objectives[first + i][m] = hasValues ? (problem.SignOf(m) * answer[m]) + penalty : double.PositiveInfinity;
                }
            }
        }
    }

    /// <summary>
    /// Scores failed points again by those of their constraints that are defined, as if they had been ruled out. An objective is
    /// often undefined just where a constraint is broken, and the search can then find its way in.
    /// </summary>
    /// <param name="problem">The problem.</param>
    /// <param name="outputs">Those of consecutive members of the batch.</param>
    /// <param name="batch">Has been scored.</param>
    /// <param name="first">The place of the first of them.</param>
    /// <param name="isLost">
    /// Whether no defined point is known. Then a failed point that meets its constraints is the best place to go on looking.
    /// </param>
    public static void RankFailures(this Problem problem, ReadOnlySpan<double> outputs, Population batch, int first, bool isLost)
    {
        var width = problem.Outputs;
        for (var i = 0; i < outputs.Length / width; i++)
        {
            var answer = outputs.Slice(i * width, width);
            if (!batch.Scores[first + i].IsFailed || problem.DefinedViolation(answer) is not { } miss || (miss == 0 && !isLost))
            {
                continue;
            }

            batch.Scores[first + i] = RuledOut(Math.Max(miss, LeastMiss));
            if (batch.Outputs is { } kept)
            {
                problem.Keep(answer, kept.Values(first + i), hidesNaN: true);
            }
        }
    }

    public static Score ScoreOf(this Problem problem, ReadOnlySpan<double> outputs)
    {
        if (problem.PreconditionViolation(outputs) is > 0 and var miss)
        {
            return RuledOut(miss);
        }

        for (var m = 0; m < outputs.Length; m++)
        {
            if (double.IsNaN(outputs[m]) || (m < problem.Objectives && double.IsNegativeInfinity(problem.SignOf(m) * outputs[m])))
            {
                return Score.Failed;
            }
        }

        var value = problem.Sign * outputs[0];
        return problem.Penalty is null
            ? new Score(value, problem.Violation(outputs))
            : new Score(value + problem.PenaltyOf(outputs), 0);
    }

    /// <summary>Whether the point breaks a constraint on variables alone, and so was not simulated.</summary>
    public static bool IsRuledOut(this Problem problem, ReadOnlySpan<double> outputs) =>
        problem.PreconditionViolation(outputs) > 0;

    /// <summary>By how much each constraint and equality is missed; 0 where it is met.</summary>
    public static double Violation(this Problem problem, ReadOnlySpan<double> outputs, int condition)
    {
        var value = outputs[problem.Objectives + condition];
        var equality = condition - problem.Constraints;
        return Math.Max(0, equality < 0 ? value : Math.Abs(value) - problem.ToleranceOf(equality));
    }

    /// <summary>The total violation. It stays finite, since an infinite one marks a failure.</summary>
    public static double Violation(this Problem problem, ReadOnlySpan<double> outputs)
    {
        var total = 0.0;
        for (var c = 0; c < problem.Constraints + problem.Equalities; c++)
        {
            total += problem.Violation(outputs, c) * problem.UnitFactor(c);
        }

        return Math.Min(total, double.MaxValue);
    }

    private static Score RuledOut(double miss) => new(double.PositiveInfinity, Math.Min(RuledOutWeight * miss, double.MaxValue));

    /// <summary>What brings an equality with a tolerance of its own to the common one.</summary>
    private static double UnitFactor(this Problem problem, int condition) =>
        condition < problem.Constraints || problem.Tolerances.Count == 0
            ? 1
            : problem.Tolerance / problem.Tolerances[condition - problem.Constraints];

    /// <summary>Copies the constraints and residuals for an algorithm. Only a failed point may show it NaN.</summary>
    private static void Keep(this Problem problem, ReadOnlySpan<double> answer, Span<double> kept, bool hidesNaN)
    {
        answer.Slice(problem.Objectives, kept.Length).CopyTo(kept);
        for (var c = problem.Constraints; c < problem.Constraints + problem.Tolerances.Count; c++)
        {
            kept[c] *= problem.UnitFactor(c);
        }

        if (hidesNaN)
        {
            kept.Replace(double.NaN, double.PositiveInfinity);
        }
    }

    /// <summary>The total violation of the constraints that are not NaN, or null if all are.</summary>
    private static double? DefinedViolation(this Problem problem, ReadOnlySpan<double> outputs)
    {
        double? total = null;
        for (var c = 0; c < problem.Constraints + problem.Equalities; c++)
        {
            var miss = problem.Violation(outputs, c) * problem.UnitFactor(c);
            total = double.IsNaN(miss) ? total : (total ?? 0) + miss;
        }

        return total;
    }

    private static double PreconditionViolation(this Problem problem, ReadOnlySpan<double> outputs)
    {
        var total = 0.0;
        for (var k = 0; k < problem.Preconditions.Count; k++)
        {
            total += problem.Violation(outputs, problem.Preconditions[k]) * problem.UnitFactor(problem.Preconditions[k]);
        }

        return total;
    }

    private static double PenaltyOf(this Problem problem, ReadOnlySpan<double> outputs)
    {
        if (problem.Penalty is not { } penalty)
        {
            return 0;
        }

        var total = 0.0;
        for (var c = 0; c < problem.Constraints + problem.Equalities; c++)
        {
            var value = outputs[problem.Objectives + c];
            var miss = c < problem.Constraints ? Math.Max(0, value) : Math.Abs(value);
            total += penalty.Form == PenaltyForm.Quadratic ? miss * miss : miss;
        }

        return penalty.Weight * Math.Min(total, double.MaxValue);
    }
}
