using Islands.Core.Numerics;

namespace Islands.Core.Algorithms.Cma;

/// <summary>
/// What a <see cref="GaussianProcess"/> expects of a function. Variances are relative to that of the smooth remainder. They
/// change little from one fit to the next, so a step of random search at each fit keeps up with them.
/// </summary>
/// <param name="Quadratic">The variance of the quadratic's terms.</param>
/// <param name="Length">The remainder's length scale.</param>
/// <param name="Noise">The variance of what no smooth function describes.</param>
/// <param name="FarNoise">The same at a distance of 1, for a part that grows with distance.</param>
internal readonly record struct Hyperparameters(double Quadratic, double Length, double Noise, double FarNoise)
{
    // The constants are our choices.
    private const double LeastQuadratic = 0.1;
    private const double MostQuadratic = 1e6;
    private const double LeastLength = 1.5;
    private const double MostLength = 20;
    private const double LeastNoise = 1e-11;
    private const double MostNoise = 1e5;
    private const double NoiseAfterFailure = 100;

    // The longest steps.
    private const double DecadesOfVariance = 2;
    private const double DecadesOfLength = 0.3;

    public static Hyperparameters First => new(Quadratic: 0.1, Length: 3, Noise: 1e-6, FarNoise: 1e-6);

    /// <summary>Changes one of them at random.</summary>
    public Hyperparameters Vary(RandomStream random)
    {
        var step = (2 * random.NextDouble()) - 1;
        var factor = Elementary.Pow(10, DecadesOfVariance * step);
        return random.Next(4) switch
        {
            0 => this with { Quadratic = Math.Clamp(Quadratic * factor, LeastQuadratic, MostQuadratic) },
            1 => this with { Length = Math.Clamp(Length * Elementary.Pow(10, DecadesOfLength * step), LeastLength, MostLength) },
            2 => this with { Noise = Math.Clamp(Noise * factor, LeastNoise, MostNoise) },
            _ => this with { FarNoise = Math.Clamp(FarNoise * factor, LeastNoise, MostNoise) },
        };
    }

    /// <summary>For a matrix that rounding left indefinite. At the limit it gives the first values again, and false.</summary>
    public bool TryRaiseNoise(out Hyperparameters raised)
    {
        var hasRoom = Noise < MostNoise;
        raised = hasRoom ? this with { Noise = Noise * NoiseAfterFailure } : First;
        return hasRoom;
    }
}
