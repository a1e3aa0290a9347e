using Islands.Core.Numerics;
using Islands.Core.State;

namespace Islands.Core.Algorithms.QuasiNewton;

/// <summary>
/// Chooses step lengths along a descent direction by parabolas, from values alone. A gradient costs one evaluation for each
/// variable, so a nearly exact search is worth its few evaluations.
/// </summary>
internal sealed class LineSearch
{
    private const int MostTrials = 16;
    private const double WorthwhileGain = 0.1;

    private readonly List<Knot> _trials = new(MostTrials + 4);
    private double _slope;

    public void Begin(double level, double slope)
    {
        _trials.Clear();
        _trials.Add(new Knot(0, level));
        _slope = slope;
    }

    public void Add(double length, double level)
    {
        var at = _trials.Count;
        while (_trials[at - 1].X > length)
        {
            at--;
        }

        _trials.Insert(at, new Knot(length, level));
    }

    /// <summary>The next length to try, or 0 if the search is over.</summary>
    public double Next()
    {
        var best = 0;
        for (var i = 1; i < _trials.Count; i++)
        {
            best = _trials[i].Y < _trials[best].Y ? i : best;
        }

        return _trials.Count > MostTrials ? 0 : best == 0 ? Backtrack() : Refine(best);
    }

    public void Persist(StateCodec state)
    {
        state.SyncList(_trials);
        state.Sync(ref _slope);
    }

    private double Backtrack()
    {
        var (origin, shortest) = (_trials[0], _trials[1]);
        var length = Math.Clamp(Parabola.Vertex(origin, _slope, shortest)?.X ?? shortest.X / 4, shortest.X / 100, shortest.X / 2);
        var isLostInRounding = -_slope * length <= 1e-16 * Math.Abs(origin.Y);
        return isLostInRounding || _trials.Count > MostTrials / 2 ? 0 : length;
    }

    private double Refine(int best)
    {
        var at = _trials[best];
        var isLongest = best == _trials.Count - 1;
        var vertex = !isLongest ? Parabola.Vertex(_trials[best - 1], at, _trials[best + 1])
            : best == 1 ? Parabola.Vertex(_trials[0], _slope, at)
            : Parabola.Vertex(_trials[best - 2], _trials[best - 1], at);
        if (vertex is not { } lowest)
        {
            return isLongest ? 4 * at.X : 0;
        }

        var isWorthwhile = at.Y - lowest.Y > WorthwhileGain * (_trials[0].Y - at.Y);
        return isWorthwhile && lowest.X > 0 ? Math.Min(lowest.X, 10 * at.X) : 0;
    }
}
