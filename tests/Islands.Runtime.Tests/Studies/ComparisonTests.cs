using Islands.Core.Objectives;
using Islands.Runtime.Studies;
using Islands.Runtime.Studies.Comparing;
using Islands.Runtime.Studies.Tables;

namespace Islands.Runtime.Tests.Studies;

public sealed class ComparisonTests
{
    private static readonly double[] Low = [1, 2, 3, 4, 5];
    private static readonly double[] High = [6, 7, 8, 9, 10];

    [Theory]
    [InlineData(6, 6)]
    [InlineData(7, 0)]
    public void Holm_corrects_over_the_problems_of_each_solver(int problems, int wins)
    {
        // Five runs against five give at best p = 2/252, which stays below 0.05 when multiplied by 6 but not by 7.
        var comparison = Compare([.. Enumerable.Range(0, problems).Select(Rows.Problem)
            .Select(p => Rows.Of(p, 0, High).Concat(Rows.Of(p, 1, Low)).Concat(Rows.Of(p, 2, High)))]);
        Assert.Equal(
            [(null, null, null, 2.5), (wins, problems - wins, 0, 1), (0, problems, 0, 2.5)],
            comparison.Solvers.Select(s => (s.Wins, s.Ties, s.Losses, s.FriedmanRank.Value)));
        Assert.Equal(problems * 2.0 / 252, comparison.Problems[0].Results[1].AdjustedP.Value, 1e-15);
        Assert.Equal(wins == 0, comparison.Standings().Note.Contains("so few runs", StringComparison.Ordinal));
    }

    [Fact]
    public void When_maximising_the_larger_values_win()
    {
        var problem = Rows.Problem() with { Sense = Sense.Maximize, Optimum = null };
        var result = Compare(Rows.Of(problem, 0, High), Rows.Of(problem, 1, Low)).Problems[0].Results[1];
        Assert.Equal(
            (Verdict.Loss, 5, 3, 1, 2, null),
            (result.Verdict, result.Best, result.Mean, result.Worst, result.Rank, result.SuccessRate));
    }

    [Fact]
    public void Runs_that_met_the_stop_error_tie_at_zero()
    {
        var problem = Rows.Problem() with { HasTarget = true, StopError = 10 };
        var result = Compare(Rows.Of(problem, 0, High), Rows.Of(problem, 1, Low)).Problems[0].Results[1];
        Assert.Equal(
            (Verdict.Tie, 1, 0, 1.5, 100), (result.Verdict, result.P, result.Worst, result.Rank, result.ExpectedRunningTime));
    }

    [Fact]
    public void Infeasible_and_failed_runs_rank_last_whatever_their_values()
    {
        var bad = Rows.Of(Rows.Problem(), 1, Low)
            .Select(row => row.Run == 1 ? row with { Best = null } : row with { Violation = 0.1 });
        var result = Compare(Rows.Of(Rows.Problem(), 0, High), bad).Problems[0].Results[1];
        Assert.Equal((Verdict.Loss, 0, null, 2), (result.Verdict, result.ScoredRuns, result.Mean, result.Rank));
    }

    [Fact]
    public void Without_a_target_success_is_an_error_of_1e_minus_8()
    {
        var result = Compare(Rows.Of(Rows.Problem(), 0, 1e-8, 2e-8, 0, 1)).Problems[0].Results[0];
        Assert.Equal((0.5, 1100), (result.SuccessRate, result.ExpectedRunningTime));
    }

    [Fact]
    public void Targets_are_counted_by_budget_group_and_dimension()
    {
        var targets = Compare(
            Rows.Of(Rows.Problem(0) with { Group = "easy", Dimension = 10 }, 0, 0),
            Rows.Of(Rows.Problem(1) with { Group = "hard" }, 0, 1)).Targets;
        Assert.Equal(
            [
                (null, null, 31), (null, "easy", 51), (null, "hard", 11),
                (2, null, 11), (2, "hard", 11), (10, null, 51), (10, "easy", 51),
            ],
            targets.Curves.Select(curve => (curve.Dimension, curve.Group, Math.Round(curve.Final * 51, 9))));

        // The 100th evaluation is just within ten for each of ten variables, and beyond ten for each of two.
        var ten = Array.IndexOf(targets.Budgets, 10);
        Assert.Equal((0, 0.5), (targets.Curves[0].Shares[ten - 1], targets.Curves[0].Shares[ten]));
    }

    [Fact]
    public void An_unfinished_study_is_compared_as_far_as_it_goes()
    {
        var comparison = Compare(Rows.Of(Rows.Problem(0), 0, 2), Rows.Of(Rows.Problem(0), 1, 1), Rows.Of(Rows.Problem(1), 1, 3));
        Assert.Equal([2, 1], comparison.Solvers.Select(solver => solver.FriedmanRank));
        Assert.Null(Assert.Single(comparison.Problems[1].Results).Verdict);
        Assert.Empty(Compare().Solvers);
    }

    private static Comparison Compare(params IEnumerable<StudyRow>[] rows) =>
        StudyResults.Of(rows.SelectMany(part => part)).Comparison;
}
