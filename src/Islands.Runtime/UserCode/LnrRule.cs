using Islands.Core.Algorithms.Swarms;
using Islands.Core.Numerics;
using Islands.Runtime.UserCode;

namespace Islands;

/// <summary>
/// The parts that make the LNR framework (Koguma, 2014) an algorithm. In each iteration every point moves to Σ A_m · Y_m + c,
/// where Y_m is normal around b_m with the population's covariance. For one point after another, A is asked first, then each b,
/// then c, so they may share random numbers.
/// </summary>
public abstract class LnrRule
{
    private const int Draws = 1 << 20;

    /// <summary>M, the number of terms in the sum.</summary>
    public virtual int Terms => 1;

    /// <summary>
    /// The factor by which a stalled population's variance typically grows in an iteration. Well below 1 it collapses early, and
    /// well above 1 it diverges. The moments come from a million calls of <see cref="DrawA"/> with a fixed seed, which gives the
    /// index to about 0.3%.
    /// </summary>
    /// <param name="population">The number of points, at least 2.</param>
    public double StabilityIndex(int population)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(population, 2);
        return LnrStability.Index(SampleMoments(), population);
    }

    /// <summary>Draws the M factors, independently of each other and from distributions that never change.</summary>
    public abstract void DrawA(Random random, Span<double> a);

    /// <summary>
    /// Writes b for a point and a term, into zeros. It must die away when the search stalls. By default it is 0.
    /// </summary>
    public virtual void WriteB(LnrSwarm swarm, int point, int term, Span<double> b)
    {
    }

    /// <summary>Writes c for a point, into zeros. It must become the same for all points when the search stalls.</summary>
    public abstract void WriteC(LnrSwarm swarm, int point, Span<double> c);

    /// <summary>Writes whatever state outlives an iteration. By default there is none.</summary>
    public virtual void Save(BinaryWriter writer)
    {
    }

    /// <summary>Reads what <see cref="Save"/> wrote, into a new instance.</summary>
    public virtual void Restore(BinaryReader reader)
    {
    }

    internal virtual Moments[] SampleMoments()
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(Terms, 1);
        var (random, a, sums) = (new IslandRandom(new RandomStream(0)), new double[Terms], new Moments[Terms]);
        for (var draw = 0; draw < Draws; draw++)
        {
            DrawA(random, a);
            for (var m = 0; m < a.Length; m++)
            {
                var square = a[m] * a[m];
                sums[m] = new(sums[m].Second + square, sums[m].Fourth + (square * square));
            }
        }

        return Array.ConvertAll(sums, sum => new Moments(sum.Second / Draws, sum.Fourth / Draws));
    }
}
