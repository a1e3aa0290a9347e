using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.Niching;

/// <summary>Looks both ways along every axis, ever further across level ground, until the ground rises or falls.</summary>
internal sealed class AxisProbe(SearchSpace space, ChebyshevDistance distance)
{
    // Our choices, in widths of the box.
    private const double FirstReach = 1e-5;
    private const double LongestStride = 0.03;

    // Twice the axis, plus one for the way down.
    private readonly List<int> _levelWays = new(2 * space.Dimension);
    private readonly double[] _floor = new double[space.Dimension];
    private double _reach;

    /// <summary>Along each axis, the reach at which the ground was no longer level either way.</summary>
    public ReadOnlySpan<double> Floor => _floor;

    /// <summary>Every way has risen, or is level for the width of the box.</summary>
    public bool IsOver => _levelWays.Count == 0 || _reach > 1;

    public void Start()
    {
        _levelWays.Clear();
        for (var way = 0; way < 2 * space.Dimension; way++)
        {
            _levelWays.Add(way);
        }

        _reach = FirstReach;
    }

    public void Ask(Population centre, Population batch)
    {
        foreach (var way in _levelWays)
        {
            batch.Add(centre, 0);
            batch[batch.Count - 1][way / 2] += (way % 2 == 0 ? 1 : -1) * distance.Step(way / 2, _reach);
        }
    }

    /// <summary>Returns the row of the best point if it is better than the centre, or else -1.</summary>
    public int Tell(Population centre, Population batch, int first)
    {
        var best = -1;
        var bestScore = centre.Scores[0];
        var level = 0;
        for (var k = 0; k < _levelWays.Count; k++)
        {
            var score = batch.Scores[first + k];
            _floor[_levelWays[k] / 2] = _reach;
            if (HillValleyTest.Rises(bestScore, score))
            {
                best = first + k;
                bestScore = score;
            }

            var isAtWall = batch[first + k].SequenceEqual(centre[0]);
            if (!HillValleyTest.Rises(score, centre.Scores[0]) && !isAtWall)
            {
                _levelWays[level++] = _levelWays[k];
            }
        }

        _levelWays.RemoveRange(level, _levelWays.Count - level);
        _reach += Math.Min(_reach, LongestStride);
        return best;
    }

    public void Persist(StateCodec state)
    {
        state.SyncList(_levelWays);
        state.Sync(_floor.AsSpan());
        state.Sync(ref _reach);
    }
}
