using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.Cma;

/// <summary>Watches the scores of one start, to tell when more generations would be wasted.</summary>
internal sealed class Progress(int dimension)
{
    /// <summary>A start is outrun if its scores vary by less than this share of its distance from the best known.</summary>
    private const double OutrunShare = 0.01;

    private Score _windowBest = Score.Failed;
    private Score _windowWorst;
    private Score _best = Score.Failed;
    private Score _bestMedian = Score.Failed;
    private long _improvedAt;
    private long _generations;
    private double _spread = double.PositiveInfinity;
    private long _narrowedAt;
    private bool _isSpent;
    private bool _isCreeping;

    public long Generations => _generations;

    public bool IsSpent => _isSpent;

    /// <summary>
    /// The start is older than one that converges well ever gets, and its scores have stopped drawing together.
    /// </summary>
    public bool IsCreeping => _isCreeping;

    public void Observe(Score best, Score median, Score incumbent, int population)
    {
        var window = 10 + (int)(10L * dimension / population);
        var isWindowNew = _generations++ % window == 0;
        _windowBest = isWindowNew || best < _windowBest ? best : _windowBest;
        _windowWorst = isWindowNew || median > _windowWorst ? median : _windowWorst;
        _improvedAt = best < _best || median < _bestMedian ? _generations : _improvedAt;
        _best = best < _best ? best : _best;
        _bestMedian = median < _bestMedian ? median : _bestMedian;
        if (_generations % window == 0)
        {
            var (lag, spread) = (ScoreGap.Between(incumbent, _windowBest), ScoreGap.Between(_windowBest, _windowWorst));
            (_spread, _narrowedAt) = spread < _spread / 10 ? (spread, _generations) : (_spread, _narrowedAt);
            _isCreeping = _generations > 200 + (20.0 * dimension) + (60.0 * dimension * dimension / population)
                && _generations - _narrowedAt > _generations / 5;
            _isSpent = ScoreGap.IsNegligible(_windowBest, _windowWorst)
                || (double.IsFinite(lag) && spread < OutrunShare * lag)
                || _generations - _improvedAt > Math.Max(100 + (6 * window), _generations / 4);
        }
    }

    public void Persist(StateCodec state)
    {
        state.Sync(ref _windowBest);
        state.Sync(ref _windowWorst);
        state.Sync(ref _best);
        state.Sync(ref _bestMedian);
        state.Sync(ref _improvedAt);
        state.Sync(ref _generations);
        state.Sync(ref _spread);
        state.Sync(ref _narrowedAt);
        state.Sync(ref _isSpent);
        state.Sync(ref _isCreeping);
    }
}
