namespace Islands.Cli.Reproduction;

/// <summary>A tolerance is met or missed. Where there is none, or too few runs for it, a figure only agrees or differs.</summary>
internal enum Agreement
{
    Met,
    Missed,
    Agrees,
    Differs,
}

/// <summary>What we measured for a figure: a number, or the word of a rank test. Both are null if no run gave a value.</summary>
internal sealed record Measurement(double? Value, int? Runs = null, double? Deviation = null, string? Word = null);

/// <summary>A published figure beside ours.</summary>
internal sealed record FigureComparison(Figure Figure, Measurement Ours)
{
    private const int StandardErrors = 4;

    public double? Low => Figure.Low ?? Figure.PublishedNumber - Margin;

    public double? High => Figure.High ?? Figure.PublishedNumber + Margin;

    public Agreement Verdict => (Figure.ToleranceRuns <= (Ours.Runs ?? 0), Holds) switch
    {
        (true, true) => Agreement.Met,
        (true, false) => Agreement.Missed,
        (false, true) => Agreement.Agrees,
        (false, false) => Agreement.Differs,
    };

    private bool Holds => Ours.Word is { } word
        ? word == Figure.Published
        : Ours.Value >= (Low ?? double.NegativeInfinity) && Ours.Value <= (High ?? double.PositiveInfinity);

    /// <summary>
    /// Around a published mean: standard errors of the difference of two means, by the larger of the deviations.
    /// </summary>
    private double? Margin => Figure.Deviation is { } published
        ? (StandardErrors * Math.Max(published, Ours.Deviation ?? 0)
            * Math.Sqrt((1.0 / Ours.Runs ?? 1) + (1.0 / Figure.PublishedRuns))) + Figure.Rounding
        : null;
}
