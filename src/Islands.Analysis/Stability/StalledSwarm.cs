using Islands.Core.Numerics;

namespace Islands.Analysis.Stability;

/// <summary>A Monte-Carlo check of the PSO index: one coordinate of a particle whose attractors have stopped moving.</summary>
internal static class StalledSwarm
{
    /// <summary>Gives a standard error of about 1e-4.</summary>
    public const int DefaultSteps = 50_000_000;

    private const int StepsBetweenRescalings = 20;

    /// <summary>The typical factor by which the distance from the attractor grows in one step.</summary>
    public static double Rate(double inertia, double c1, double c2, int steps = DefaultSteps)
    {
        var random = new RandomStream(0);
        var draws = new double[2 * StepsBetweenRescalings];
        var (offset, previous, logGrowth) = (1.0, 0.0, 0.0);
        var rounds = steps / StepsBetweenRescalings;
        for (var round = 0; round < rounds; round++)
        {
            random.FillUniform(draws);
            for (var k = 0; k < draws.Length; k += 2)
            {
                var pull = (c1 * draws[k]) + (c2 * draws[k + 1]);
                (offset, previous) = (((1 + inertia - pull) * offset) - (inertia * previous), offset);
            }

            var norm = double.Hypot(offset, previous);
            (offset, previous) = (offset / norm, previous / norm);
            logGrowth += Math.Log(norm);
        }

        return Math.Exp(logGrowth / (rounds * StepsBetweenRescalings));
    }
}
