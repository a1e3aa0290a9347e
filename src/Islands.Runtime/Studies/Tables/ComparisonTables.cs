using Islands.Analysis.Statistics;
using Islands.Runtime.Studies.Comparing;
using static System.FormattableString;

namespace Islands.Runtime.Studies.Tables;

/// <summary>Lays a comparison out as tables.</summary>
internal static class ComparisonTables
{
    private const string Scientific = "0.00e+00";
    private const string Percent = "0%";
    private const string Share = "0.000";

    public static Table Standings(this Comparison comparison) => new Table(
        "Solvers",
        1,
        ["solver", "Friedman rank", "win/tie/loss", "success", "targets reached"],
        [
            .. comparison.Solvers.Select((solver, i) => new[]
            {
                solver.Name, TableCell.Of(solver.FriedmanRank, "0.00"), comparison.Solvers.Count > 1 ? Tally(solver, i) : "",
                TableCell.Of(solver.SuccessRate, Percent), TableCell.Of(solver.TargetsReached, Share),
            }),
        ],
        TestNote(comparison) + FriedmanNote(comparison.Friedman)).Trimmed();

    /// <summary>The usual table of a paper: a column for each solver, with its mean above its deviation.</summary>
    public static Table Means(this Comparison comparison)
    {
        var rows = new List<TableCell[]>();
        foreach (var problem in comparison.Problems)
        {
            var results = comparison.Solvers.Select(solver => problem.Results.FirstOrDefault(r => r.Solver == solver.Name))
                .ToArray();
            var bestRank = problem.Results.Min(result => result.Rank);
            var mean = HasOneMeasure(comparison) ? "mean" : $"mean {NameOf(problem.Measure)}";
            rows.Add(
                [problem.Label, mean, .. results.Select(r => Marked(Figure(r?.Mean, problem), r?.Verdict, r?.Rank == bestRank))]);
            if (results.Any(result => result?.Deviation is not null))
            {
                rows.Add(["", "deviation", .. results.Select(result => TableCell.Of(result?.Deviation, Scientific))]);
            }
        }

        if (comparison.Solvers.Count > 1)
        {
            rows.Add(["win/tie/loss", "", .. comparison.Solvers.Select(Tally)]);
            rows.Add(["Friedman rank", "", .. comparison.Solvers.Select(solver => TableCell.Of(solver.FriedmanRank, "0.00"))]);
        }

        var note = comparison.Solvers.Count > 1
            ? $"The best mean is bold; + is a win, = a tie and - a loss.\n{TestNote(comparison)}"
            : "";
        return new Table(
            $"Mean {MeasureName(comparison)}", 2, ["problem", "", .. comparison.Solvers.Select(s => s.Name)], rows, note);
    }

    public static Table Details(this Comparison comparison)
    {
        var allScored = comparison.Problems.All(problem => problem.Results.All(result => result.ScoredRuns == result.Runs));
        var rows = comparison.Problems.SelectMany(problem => problem.Results.Select((result, i) => new[]
        {
            i == 0 ? problem.Label : "", i == 0 && !HasOneMeasure(comparison) ? NameOf(problem.Measure) : "", result.Solver,
            allScored ? "" : $"{result.ScoredRuns}/{result.Runs}",
            Figure(result.Mean, problem), TableCell.Of(result.Deviation, Scientific),
            Figure(result.Median, problem), Figure(result.Best, problem), Figure(result.Worst, problem),
            TableCell.Of(result.Convergence, Scientific), TableCell.Of(result.SuccessRate, Percent),
            TableCell.Of(result.ExpectedRunningTime, Scientific),
            TableCell.Of(result.AdjustedP, "g2"), result.Verdict?.ToString().ToLowerInvariant(),
        }));
        string[] header =
        [
            "problem", "measure", "solver", "feasible", "mean", "deviation", "median", "best", "worst", "convergence", "success",
            "ERT", "p (Holm)", "verdict",
        ];
        var table = new Table($"Final {MeasureName(comparison)} by problem", 3, header, [.. rows], "").Trimmed();
        var note =
            (table.Header.Contains("ERT") ? "ERT is the expected running time: the evaluations spent for each success.\n" : "")
            + (allScored ? "" : "Runs without a feasible point rank last, and are left out of the other figures.");
        return table with { Note = note.TrimEnd() };
    }

    /// <summary>Null if no problem has a known optimum.</summary>
    public static Table? TargetsReached(this Comparison comparison)
    {
        if (comparison.Targets is not { } targets)
        {
            return null;
        }

        var decades = Enumerable.Range(1, targets.Budgets.Length - 1)
            .Where(k => k % TargetShares.BudgetsPerDecade == 0).ToArray();
        var rows = targets.Curves.GroupBy(curve => (curve.Dimension, curve.Group))
            .SelectMany(part => part.Select((curve, i) => (TableCell[])
        [
            i > 0 ? "" : curve.Dimension is null ? "all" : $"{curve.Dimension}",
            i > 0 ? "" : curve.Group ?? "all",
            curve.Solver,
            .. decades.Select(k => TableCell.Of(curve.Shares[k], Share)), TableCell.Of(curve.Final, Share),
        ]));
        return new Table(
            "Share of targets reached, by evaluations per variable",
            3,
            ["variables", "functions", "solver", .. decades.Select(k => Invariant($"{targets.Budgets[k]:N0}")), "end"],
            [.. rows],
            "The targets are COCO's 51 errors, from 100 down to 1e-8.");
    }

    private static bool HasOneMeasure(Comparison comparison) =>
        comparison.Problems.DistinctBy(problem => problem.Measure).Count() == 1;

    private static string MeasureName(Comparison comparison) =>
        HasOneMeasure(comparison) ? NameOf(comparison.Problems[0].Measure) : "result";

    private static string NameOf(Measure measure) =>
        measure == Measure.OptimaFound ? "optima found" : measure.ToString().ToLowerInvariant();

    // Plain values often differ only in their later digits.
    private static TableCell Figure(double? number, ProblemComparison problem) =>
        TableCell.Of(number, problem.Measure switch { Measure.Error => Scientific, Measure.Value => "g7", _ => "g4" });

    private static TableCell Marked(TableCell mean, Verdict? verdict, bool isBest) =>
        new(mean.Text + verdict switch { Verdict.Win => " +", Verdict.Tie => " =", Verdict.Loss => " -", _ => "" }, isBest);

    private static TableCell Tally(SolverRanking solver, int place) =>
        solver.Wins is not null ? $"{solver.Wins}/{solver.Ties}/{solver.Losses}" : place == 0 ? "baseline" : "";

    private static string TestNote(Comparison comparison) => comparison.Solvers.Any(solver => solver.Wins is not null)
        ? Invariant(
            $"Wins and losses are against {comparison.Solvers[0].Name}, by the rank-sum test at {Comparison.Significance}")
            + " with Holm's correction over the problems."
            + (HasTooFewRuns(comparison) ? "\nWith so few runs for these problems, even clear differences are ties." : "")
        : "";

    private static string FriedmanNote(FriedmanTest? test) =>
        test is null ? "" : Invariant($"\nFriedman's test over {test.Problems} problems: p = {test.P:g2}")
            + (test.P > Comparison.Significance ? ", so the order of the ranks may be chance." : ".");

    /// <summary>Whether a solver could beat the baseline in every pair of runs on every problem, and still win nothing.</summary>
    private static bool HasTooFewRuns(Comparison comparison)
    {
        var runs = comparison.Problems.Max(problem => problem.Results.Max(result => result.Runs));
        var clearest = RankSum.Test<int>([.. Enumerable.Range(0, runs)], [.. Enumerable.Range(runs, runs)]);
        return clearest.P * comparison.Problems.Count > Comparison.Significance;
    }
}
