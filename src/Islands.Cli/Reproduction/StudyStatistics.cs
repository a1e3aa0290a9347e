using Islands.Analysis.Statistics;
using Islands.Runtime.Studies;

namespace Islands.Cli.Reproduction;

/// <summary>
/// Works a figure out from the rows of its study. A statistic is a summary of the runs, then what is taken from each.
/// </summary>
internal sealed class StudyStatistics(IEnumerable<StudyRow> rows)
{
    private const double Significance = 0.05;

    private readonly ILookup<(string Solver, string Problem), StudyRow> _runs =
        rows.ToLookup(row => (row.Solver, NameOf(row.Problem)));

    public static string NameOf(ProblemFacts problem) =>
        problem.Function is { } function ? $"{problem.Name} f{function}" : problem.Name;

    public Measurement Measure(Figure figure)
    {
        var words = figure.Statistic.Split(' ');
        var (own, other) = (ValuesOf(figure.Solver), ValuesOf(figure.Against));
        var runs = _runs[(figure.Solver, figure.Problem)].Count();
        if (Description.Of(own) is not { } ours || (figure.Against.Length > 0 && other.Length == 0))
        {
            return new Measurement(null, runs);
        }

        return words[0] switch
        {
            "mean" => new(own.Average(), runs, ours.Deviation),
            "median" => new(ours.Median, runs),
            "least" => new(ours.Least, runs),
            "gap" => new(ours.Mean - other.Average(), runs),
            "decades" =>
                new(own.Average() == other.Average() ? 0 : Math.Log10(own.Average()) - Math.Log10(other.Average()), runs),
            "rank" => new(null, runs, Word: WordFor(RankSum.Test(own, other), isMoreBetter: words[1] == "hypervolume")),
            _ => throw new InvalidDataException($"Unknown statistic '{figure.Statistic}'."),
        };

        double[] ValuesOf(string solver) =>
            [.. _runs[(solver, figure.Problem)].Select(run => ValueOf(words[1], run)).OfType<double>()];
    }

    private static string WordFor(RankSum test, bool isMoreBetter) =>
        test.P >= Significance ? "same" : test.ShareBelow > 0.5 != isMoreBetter ? "better" : "worse";

    /// <summary>Null leaves the run out.</summary>
    private static double? ValueOf(string measure, StudyRow run) => measure switch
    {
        "best" => run.Best,
        "error" => run.Error <= run.Problem.StopError ? 0 : run.Error,
        "success" => run.EvaluationsToTarget is null ? 0 : 100,

        // The generation that meets the target is cut short, and so not counted as complete.
        "generations" => run.EvaluationsToTarget is null ? null : run.Islands[0].Generations + 1,
        "rs" => run.Islands[0].History[^1].PointSpread,
        "rf" => run.Islands[0].History[^1].ValueSpread,
        "optima" => run.OptimaFound,
        "solutions" => run.FrontQuality?.Solutions,
        "convergence" => run.FrontQuality?.Convergence,
        "hypervolume" => run.FrontQuality?.Hypervolume,
        "spread" => run.FrontQuality?.Spread,
        _ => throw new InvalidDataException($"Unknown measure '{measure}'."),
    };
}
