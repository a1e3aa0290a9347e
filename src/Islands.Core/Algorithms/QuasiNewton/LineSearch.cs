using Islands.Core.Numerics;
using Islands.Core.State;

namespace Islands.Core.Algorithms.QuasiNewton;

/// <summary>
/// Chooses step lengths along a descent direction by parabolas, from values alone. A gradient costs one evaluation for each
/// variable, so a nearly exact search is worth its few evaluations.
/// </summary>
/// <param name="worthwhileGain">Another trial must promise this share of what the search has gained.</param>
internal sealed class LineSearch(double worthwhileGain)
{
    // The constants are our choices.
    private const int MostTrials = 16;
    private const int MostBacktracks = MostTrials / 2;

    // Factors between one length and the next. The blind one serves when no parabola has a lowest point.
    private const double BlindFactor = 4;
    private const double LeastShrinking = 2;
    private const double MostShrinking = 100;
    private const double MostGrowth = 10;

    private const double RoundingError = 1e-16;

    private readonly List<LinePoint> _trials = new(MostTrials + 4);
    private double _slope;

    /// <summary>
    /// What the best trial gained, as a share of what the slope promised. It is 0.5 at the bottom of a parabola, and near 0
    /// if the slope is that of a ripple or of noise.
    /// </summary>
    public double GainRatio
    {
        get
        {
            var best = _trials[IndexOfBest()];
            return best.X > 0 ? (best.Y - _trials[0].Y) / (_slope * best.X) : 0;
        }
    }

    public void Begin(double level, double slope)
    {
        _trials.Clear();
        _trials.Add(new LinePoint(0, level));
        _slope = slope;
    }

    public void Add(double length, double level)
    {
        var at = _trials.Count;
        while (_trials[at - 1].X > length)
        {
            at--;
        }

        _trials.Insert(at, new LinePoint(length, level));
    }

    /// <summary>The next length to try, or 0 if the search is over.</summary>
    public double Next()
    {
        var best = IndexOfBest();
        if (_trials.Count > MostTrials)
        {
            return 0;
        }

        return best == 0 ? Backtrack() : Refine(best);
    }

    public void Persist(StateCodec state)
    {
        state.SyncList(_trials);
        state.Sync(ref _slope);
    }

    private int IndexOfBest()
    {
        var best = 0;
        for (var i = 1; i < _trials.Count; i++)
        {
            best = _trials[i].Y < _trials[best].Y ? i : best;
        }

        return best;
    }

    private double Backtrack()
    {
        var (origin, shortest) = (_trials[0], _trials[1]);
        var proposed = Parabola.Vertex(origin, _slope, shortest)?.X ?? shortest.X / BlindFactor;
        var length = Math.Clamp(proposed, shortest.X / MostShrinking, shortest.X / LeastShrinking);
        var isLostInRounding = -_slope * length <= RoundingError * Math.Abs(origin.Y);
        return isLostInRounding || _trials.Count > MostBacktracks ? 0 : length;
    }

    private double Refine(int best)
    {
        var at = _trials[best];
        var isLongest = best == _trials.Count - 1;
        if (VertexNear(best) is not { } lowest)
        {
            return isLongest ? BlindFactor * at.X : 0;
        }

        var isWorthwhile = at.Y - lowest.Y > worthwhileGain * (_trials[0].Y - at.Y);
        return isWorthwhile && lowest.X > 0 ? Math.Min(lowest.X, MostGrowth * at.X) : 0;
    }

    private LinePoint? VertexNear(int best)
    {
        if (best < _trials.Count - 1)
        {
            return Parabola.Vertex(_trials[best - 1], _trials[best], _trials[best + 1]);
        }

        return best == 1
            ? Parabola.Vertex(_trials[0], _slope, _trials[best])
            : Parabola.Vertex(_trials[best - 2], _trials[best - 1], _trials[best]);
    }
}
