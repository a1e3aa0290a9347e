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

    /// <summary>Ours against the published figure, or null if there is none.</summary>
    public Agreement? Paper => Figure.Published.Length == 0 ? null : AgreesWithPaper ? Agreement.Agrees : Agreement.Differs;

    /// <summary>
    /// Ours against the range that an independent implementation set. Null if there is none, as when the range follows from the
    /// published deviation, or if the runs are too few.
    /// </summary>
    public Agreement? Independent =>
        Verdict is Agreement.Met or Agreement.Missed && (Figure.Low ?? Figure.High) is not null ? Verdict : null;

    /// <summary>Where the range excludes the published value, ours agrees only if it is nearer that than the range.</summary>
    private bool AgreesWithPaper => Figure.PublishedNumber is { } published && DistanceFromRange(published) > 0
        ? Ours.Value is { } ours && Math.Abs(ours - published) < Math.Min(DistanceFromRange(ours), DistanceFromRange(published))
        : Holds;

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

    private double DistanceFromRange(double value) => Math.Max(0, Math.Max(Low - value ?? 0, value - High ?? 0));
}
