using Islands.Core.Algorithms.Swarms;
using Islands.Core.Numerics;
using Islands.Runtime.UserCode;

namespace Islands;

/// <summary>An LNR island as it stands at the start of an iteration, in search coordinates.</summary>
public sealed class LnrSwarm
{
    private readonly Lnr _swarm;
    private readonly int _best;
    private readonly Lazy<double[]> _descent;

    internal LnrSwarm(Lnr swarm, RandomStream random)
    {
        (_swarm, _best, Random) = (swarm, swarm.Members.IndexOfBest(), new IslandRandom(random));
        _descent = new(FindDescent, isThreadSafe: false);
    }

    /// <summary>The number of points.</summary>
    public int Count => _swarm.Positions.Count;

    /// <summary>The moves made so far.</summary>
    public long Iteration => _swarm.Iteration;

    /// <summary>Iterations since <see cref="GlobalBest"/> last improved.</summary>
    public long Stall => _swarm.Stall;

    /// <summary>The island's random numbers, which are saved for you.</summary>
    public Random Random { get; }

    /// <summary>The best of the personal bests.</summary>
    public ReadOnlySpan<double> GlobalBest => PersonalBest(_best);

    /// <summary>
    /// A step down the least-squares gradient of the positions, as long as their root-mean-square distance from their centroid.
    /// Zeros if they show no slope.
    /// </summary>
    public ReadOnlySpan<double> Descent => _descent.Value;

    /// <summary>Where a point is.</summary>
    public ReadOnlySpan<double> Position(int point) => _swarm.Positions.Points.Values(Checked(point));

    /// <summary>The value to minimise where a point is; +∞ if the evaluation failed.</summary>
    public double ValueAt(int point) => _swarm.Positions.Scores[Checked(point)].Value;

    /// <summary>The best place that a point has been, or a migrant that took its place.</summary>
    public ReadOnlySpan<double> PersonalBest(int point) => _swarm.Members.Points.Values(Checked(point));

    private int Checked(int point) => (uint)point < Count ? point : throw new ArgumentOutOfRangeException(nameof(point));

    private double[] FindDescent()
    {
        var dimension = _swarm.Positions.Points.Columns;
        var step = new double[Lanes.Pad(dimension)];
        return new PopulationGradient(Count, dimension).FindDescent(_swarm.Positions, step)
            ? step[..dimension]
            : new double[dimension];
    }
}
