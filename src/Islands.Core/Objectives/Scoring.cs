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
                answer.Slice(problem.Objectives, kept.Columns).CopyTo(kept[first + i]);
                if (!hasValues && !scores[i].IsFailed)
                {
                    // Only a failed point may show NaN to an algorithm.
                    kept[first + i].Replace(double.NaN, double.PositiveInfinity);
                }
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

    public static Score ScoreOf(this Problem problem, ReadOnlySpan<double> outputs)
    {
        if (problem.PreconditionViolation(outputs) is > 0 and var miss)
        {
            return new Score(double.PositiveInfinity, Math.Min(RuledOutWeight * miss, double.MaxValue));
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
        return Math.Max(0, condition < problem.Constraints ? value : Math.Abs(value) - problem.Tolerance);
    }

    /// <summary>The total violation. It stays finite, since an infinite one marks a failure.</summary>
    public static double Violation(this Problem problem, ReadOnlySpan<double> outputs)
    {
        var total = 0.0;
        for (var c = 0; c < problem.Constraints + problem.Equalities; c++)
        {
            total += problem.Violation(outputs, c);
        }

        return Math.Min(total, double.MaxValue);
    }

    private static double PreconditionViolation(this Problem problem, ReadOnlySpan<double> outputs)
    {
        var total = 0.0;
        for (var k = 0; k < problem.Preconditions.Count; k++)
        {
            total += problem.Violation(outputs, problem.Preconditions[k]);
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
