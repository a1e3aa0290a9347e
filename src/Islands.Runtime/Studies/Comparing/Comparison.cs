using Islands.Analysis.Statistics;

namespace Islands.Runtime.Studies.Comparing;

/// <summary>How a solver did against the baseline on one problem.</summary>
internal enum Verdict
{
    Win,
    Tie,
    Loss,
}

/// <summary>The solvers of a study, compared. Every table, and result.json under these names, is drawn from it.</summary>
/// <param name="Solvers">In the file's order, so the baseline is first.</param>
/// <param name="Friedman">Null with fewer than two solvers or problems.</param>
/// <param name="Problems">In the file's order.</param>
/// <param name="Targets">Null if no problem has a known optimum.</param>
internal sealed record Comparison(
    IReadOnlyList<SolverRanking> Solvers, FriedmanTest? Friedman, IReadOnlyList<ProblemComparison> Problems,
        TargetShares? Targets)
{
    /// <summary>The level at which a corrected p-value makes a win or a loss.</summary>
    public const double Significance = 0.05;

    /// <param name="rows">In the order of runs.csv. Those of an unfinished study will do.</param>
    public static Comparison Of(IReadOnlyList<StudyRow> rows)
    {
        var byProblem = rows.GroupBy(row => row.Problem.Index).OrderBy(group => group.Key)
            .Select(group => new ProblemRuns([.. group])).ToArray();
        string[] solvers = [.. rows.Select(row => row.Solver).Distinct()];
        var problems = WithVerdicts([.. byProblem.Select(runs => runs.Compare())]);
        var blocks = byProblem.Select(runs => runs.MeanScores()).Where(block => block.Length == solvers.Length).ToArray();
        var friedman = blocks.Length > 0 ? Analysis.Statistics.Friedman.Test<Core.Search.Score>(blocks) : null;
        var targets = TargetShares.Of(rows);
        var results = problems.SelectMany(problem => problem.Results).ToLookup(result => result.Solver);
        var standings = solvers.Select((name, i) => new SolverRanking(name, friedman?.MeanRanks[i])
        {
            Wins = CountOf(results[name], Verdict.Win),
            Ties = CountOf(results[name], Verdict.Tie),
            Losses = CountOf(results[name], Verdict.Loss),
            SuccessRate = results[name].Average(result => result.SuccessRate),
            TargetsReached = targets?.Curves.FirstOrDefault(curve => curve.Solver == name)?.Final,
        });
        var test = blocks.Length > 1 && solvers.Length > 1
            ? new FriedmanTest(blocks.Length, friedman!.Statistic, friedman.P)
            : null;
        return new Comparison([.. standings], test, problems, targets);
    }

    private static int? CountOf(IEnumerable<SolverResult> results, Verdict verdict) =>
        results.Any(result => result.Verdict is not null) ? results.Count(result => result.Verdict == verdict) : null;

    /// <summary>
    /// A solver's tests on all problems are one family, so its verdicts do not depend on which other solvers take part.
    /// </summary>
    private static ProblemComparison[] WithVerdicts(ProblemComparison[] problems)
    {
        var adjusted = problems.SelectMany(problem => problem.Results).Where(result => result.P is not null)
            .GroupBy(result => result.Solver)
            .ToDictionary(tests => tests.Key, tests => new Queue<double>(Holm.Adjust([.. tests.Select(test => test.P!.Value)])));
        return Array.ConvertAll(problems, problem => problem with
        {
            Results = [.. problem.Results.Select(r => r.P is null ? r : Judged(r, adjusted[r.Solver].Dequeue()))],
        });
    }

    private static SolverResult Judged(SolverResult result, double adjustedP) => result with
    {
        AdjustedP = adjustedP,
        Verdict = adjustedP > Significance ? Verdict.Tie : result.Superiority > 0.5 ? Verdict.Win : Verdict.Loss,
    };
}

/// <summary>A solver over all problems. The baseline has no wins, ties or losses.</summary>
internal sealed record SolverRanking(string Name, double? FriedmanRank)
{
    public int? Wins { get; init; }

    public int? Ties { get; init; }

    public int? Losses { get; init; }

    public double? SuccessRate { get; init; }

    public double? TargetsReached { get; init; }
}

internal sealed record FriedmanTest(int Problems, double Statistic, double P);
