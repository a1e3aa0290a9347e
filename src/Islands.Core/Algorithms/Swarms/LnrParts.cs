using Islands.Core.Numerics;
using Islands.Core.State;

namespace Islands.Core.Algorithms.Swarms;

/// <summary>
/// What makes the LNR framework an algorithm. Each point moves to Σ A_m · Y_m + c, where Y_m is normal around b_m with the
/// population's covariance. For one point after another, A is asked first, then each b, then c, so they may share random numbers.
/// Vectors are padded rows that come cleared, and whose padding must stay zero.
/// </summary>
internal abstract class LnrParts
{
    /// <summary>The moments of each of the M factors A, which alone decide stability.</summary>
    public abstract IReadOnlyList<Moments> Factors { get; }

    /// <summary>Works out what all points of an iteration share.</summary>
    public virtual void Prepare(Lnr swarm, RandomStream random)
    {
    }

    /// <summary>Draws the M factors, independently and from fixed distributions.</summary>
    public abstract void DrawA(RandomStream random, Span<double> a);

    /// <summary>Writes b_m, which must become 0 once the search stalls, or returns false if it is 0.</summary>
    public virtual bool WriteB(Lnr swarm, int point, int m, Span<double> b) => false;

    /// <summary>Writes c, which must become one constant for all points once the search stalls.</summary>
    public abstract void WriteC(Lnr swarm, int point, Span<double> c);

    /// <summary>Saves or restores whatever outlives an iteration.</summary>
    public virtual void Persist(StateCodec state)
    {
    }
}
