using System.Globalization;

namespace Islands.Cli.Reproduction;

/// <summary>One row of an experiment's figures.csv: what to measure, what was published, and how near ours has to be.</summary>
/// <param name="Study">The study file that it comes from, without its extension. Empty if it is computed directly.</param>
/// <param name="Solver">A solver of that study, or the method of a direct computation.</param>
/// <param name="Problem">A problem of that study, or the settings of a direct computation.</param>
/// <param name="Statistic">Two words, such as "median error".</param>
internal sealed record Figure(string Study, string Solver, string Problem, string Statistic)
{
    public string Table { get; init; } = "";

    /// <summary>The solver that this one is compared with, if the statistic is a comparison.</summary>
    public string Against { get; init; } = "";

    /// <summary>A number or a word. Empty where only a tolerance is known.</summary>
    public string Published { get; init; } = "";

    /// <summary>The standard deviation of the published runs, if the figure is their mean.</summary>
    public double? Deviation { get; init; }

    public int PublishedRuns { get; init; }

    /// <summary>The most by which printing can have changed the published mean.</summary>
    public double Rounding { get; init; }

    public double? Low { get; init; }

    public double? High { get; init; }

    /// <summary>The runs that the tolerance assumes. Null if the range is a guide to reading, and not a tolerance.</summary>
    public int? ToleranceRuns { get; init; }

    public string Note { get; init; } = "";

    public double? PublishedNumber => Number(Published);

    /// <param name="cell">The text in a column; empty if the file has no such column.</param>
    public static Figure Read(Func<string, string> cell) => new(cell("study"), cell("solver"), cell("problem"), cell("statistic"))
    {
        Table = cell("table"),
        Against = cell("against"),
        Published = cell("published"),
        Deviation = Number(cell("sd")),
        PublishedRuns = (int)(Number(cell("published_runs")) ?? 0),
        Rounding = Number(cell("rounding")) ?? 0,
        Low = Number(cell("low")),
        High = Number(cell("high")),
        ToleranceRuns = (int?)Number(cell("tolerance_runs")),
        Note = cell("note"),
    };

    private static double? Number(string text) =>
        double.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : null;
}
