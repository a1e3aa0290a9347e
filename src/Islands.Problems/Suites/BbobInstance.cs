namespace Islands.Problems.Suites;

/// <summary>The random parts of one BBOB problem. Each is drawn when it is asked for.</summary>
internal sealed record BbobInstance(int Function, int Instance, int Dimension)
{
    private const long SecondStream = 1_000_000;

    public long Seed => (Function switch { 4 => 3, 18 => 17, _ => Function }) + (10_000L * Instance);

    public double Optimum
    {
        get
        {
            var ratio = 10_000 * LegacyRandom.Normal(1, Seed)[0] / LegacyRandom.Normal(1, Seed + 1)[0];
            return Math.Clamp(Math.Floor(ratio + 0.5) / 100, -1000, 1000);
        }
    }

    /// <summary>The stretch of the Rosenbrock functions.</summary>
    public double Gamma => Math.Max(1, Math.Sqrt(Dimension) / 8);

    public Matrix R() => LegacyRandom.Rotation(Dimension, Seed + SecondStream);

    public Matrix Q() => LegacyRandom.Rotation(Dimension, Seed);

    /// <summary>The diagonal of Λ^α.</summary>
    public double[] Lambda(double alpha) => SuiteKernels.Geometric(Dimension, Math.Sqrt(alpha));

    public Matrix LambdaQ(double alpha) => Q().WithRowsScaled(Lambda(alpha));

    /// <summary>The best point of the functions that are shifted to it.</summary>
    public double[] Shift() => Function switch
    {
        4 => [.. GridPoint(Seed).Select((x, i) => i % 2 == 0 ? Math.Abs(x) : x)],
        8 => [.. GridPoint(Seed).Select(x => 0.75 * x)],
        12 => GridPoint(Seed + SecondStream),
        _ => GridPoint(Seed),
    };

    /// <summary>The orthant of the best point, for the functions that are mirrored into it.</summary>
    public double[] Signs() => Function switch
    {
        20 => [.. LegacyRandom.Uniform(Dimension, Seed).Select(u => u < 0.5 ? -1.0 : 1)],
        24 => [.. LegacyRandom.Normal(Dimension, Seed).Select(g => g < 0 ? -1.0 : 1)],
        _ => [.. GridPoint(Seed).Select(x => x < 0 ? -1.0 : 1)],
    };

    private double[] GridPoint(long seed) =>
    [
        .. LegacyRandom.Uniform(Dimension, seed).Select(u => (8 * Math.Floor(10_000 * u) / 10_000) - 4)
            .Select(x => x == 0 ? -1e-5 : x),
    ];
}
