namespace Islands.Core.Search;

/// <summary>Distances between scores, for tests of convergence. They are only ever compared with each other.</summary>
internal static class ScoreGap
{
    private const double Resolution = 1e-13;

    /// <summary>What a search is trying to lower at this score: the violation until it is gone, and then the value.</summary>
    public static double Level(this Score score) => score.IsFeasible ? score.Value : score.Violation;

    /// <summary>
    /// The same quantity as the level of <paramref name="reference"/>; infinite for an infeasible point beside a feasible
    /// one.
    /// </summary>
    public static double LevelBeside(this Score score, Score reference) =>
        !reference.IsFeasible ? score.Violation : score.IsFeasible ? score.Value : double.PositiveInfinity;

    /// <summary>
    /// How far <paramref name="worse"/> lies behind: 0 if it does not, and infinite if only the other is feasible.
    /// </summary>
    public static double Between(Score better, Score worse) =>
        worse <= better ? 0 : better.IsFeasible == worse.IsFeasible ? worse.Level() - better.Level() : double.PositiveInfinity;

    /// <summary>Whether the two differ by little more than rounding.</summary>
    public static bool IsNegligible(Score better, Score worse) => Between(better, worse) <= Resolution * Math.Abs(better.Level());
}
