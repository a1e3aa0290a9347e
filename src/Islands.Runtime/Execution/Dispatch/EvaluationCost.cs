namespace Islands.Runtime.Execution.Dispatch;

internal enum CostClass
{
    /// <summary>No evaluation has ended yet.</summary>
    Unknown,

    /// <summary>An evaluation costs less than sharing it out.</summary>
    Quick,

    /// <summary>Points are shared out in chunks, and no worker waits for the disk.</summary>
    Moderate,

    /// <summary>Each point goes alone, and its value leaves for the stores ahead of the worker's next point.</summary>
    Slow,

    /// <summary>Waiting for a second copy of each value costs next to nothing.</summary>
    VerySlow,
}

/// <summary>A running estimate of the seconds that one evaluation takes.</summary>
internal readonly record struct EvaluationCost(double Seconds)
{
    public const double SlowSeconds = 1e-3;

    private const double QuickSeconds = 1e-4;
    private const double VerySlowSeconds = 0.5;
    private const double MostDelayFromLoad = 0.05;
    private const double WeightOfOnePoint = 0.1;

    public static EvaluationCost Unknown => new(double.PositiveInfinity);

    /// <summary>Whether the objective is below <see cref="SlowSeconds"/>, unless a busy machine holds it up.</summary>
    public bool IsQuickWhenUndisturbed => Shortest < SlowSeconds && Seconds < MostDelayFromLoad;

    public CostClass Class => Seconds switch
    {
        < QuickSeconds => CostClass.Quick,
        < SlowSeconds => CostClass.Moderate,
        < VerySlowSeconds => CostClass.Slow,
        < double.PositiveInfinity => CostClass.VerySlow,
        _ => CostClass.Unknown,
    };

    private double Shortest { get; init; } = Seconds;

    /// <summary>Averaging logarithms keeps one slow start-up, or one quick failure, from deciding.</summary>
    public EvaluationCost After(int points, double secondsEach)
    {
        var weight = Math.Min(1, WeightOfOnePoint * points);
        var mean = Class == CostClass.Unknown ? secondsEach : Math.Pow(Seconds, 1 - weight) * Math.Pow(secondsEach, weight);
        return new(mean) { Shortest = Math.Min(Shortest, secondsEach) };
    }
}
