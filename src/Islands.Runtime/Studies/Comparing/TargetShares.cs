using Islands.Analysis.Statistics;

namespace Islands.Runtime.Studies.Comparing;

/// <summary>The share of COCO's 51 targets that a solver's runs reached, within each budget and in the end.</summary>
/// <param name="Solver">The solver's name.</param>
/// <param name="Dimension">Null for all dimensions together.</param>
/// <param name="Group">A group of a suite's functions, or null for all problems.</param>
/// <param name="Shares">One for each budget.</param>
/// <param name="Final">With all that the runs spent.</param>
internal sealed record TargetCurve(string Solver, int? Dimension, string? Group, double[] Shares, double Final);

/// <param name="Budgets">Evaluations per variable, from 1 to beyond the longest run.</param>
/// <param name="Curves">Those over all problems come first. Dimensions are told apart only if there are several.</param>
internal sealed record TargetShares(double[] Budgets, IReadOnlyList<TargetCurve> Curves)
{
    public const int BudgetsPerDecade = 5;

    /// <summary>Null if no problem has a known optimum.</summary>
    public static TargetShares? Of(IReadOnlyList<StudyRow> rows)
    {
        var runs = rows.Where(row => row.Problem is { Optimum: not null, Objectives: 1 }).OrderBy(row => row.Problem.Index)
            .ToArray();
        if (runs.Length == 0)
        {
            return null;
        }

        var longest = runs.Max(run => (double)run.Evaluations / run.Problem.Dimension);
        List<double> budgets = [1];
        while (budgets[^1] < longest)
        {
            budgets.Add(RunningTimes.PowerOfTen(budgets.Count, BudgetsPerDecade));
        }

        var counted = Array.ConvertAll(runs, run => (Run: run, Reached: ReachedWithin(budgets, run)));
        var dimensions = runs.Select(run => (int?)run.Problem.Dimension).Distinct().Order().ToArray();
        var groups = runs.Select(run => run.Problem.Group).Prepend(null).Distinct().ToArray();
        var curves =
            from dimension in dimensions.Length > 1 ? dimensions.Prepend(null) : dimensions
            from kind in groups
            let part = counted.Where(c => dimension is null || dimension == c.Run.Problem.Dimension)
                .Where(c => kind is null || kind == c.Run.Problem.Group)
            from solver in part.GroupBy(c => c.Run.SolverIndex).OrderBy(solver => solver.Key)
            let shares = budgets.Select((_, k) => solver.Average(c => c.Reached[k]) / RunningTimes.Targets.Count).ToArray()
            select new TargetCurve(solver.First().Run.Solver, dimension, kind, shares, shares[^1]);
        return new TargetShares([.. budgets], [.. curves]);
    }

    private static int[] ReachedWithin(List<double> budgets, StudyRow run)
    {
        var times = RunningTimes.ToTargets(run.ErrorTrace());
        return [.. budgets.Select(budget => times.Count(time => (double)time / run.Problem.Dimension <= budget))];
    }
}
