using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.Cma;

/// <summary>
/// Watches the scores of one start, to tell when more generations would be wasted. The tests are after the tutorial's TolFun and
/// Stagnation (Hansen, 2016), but every constant is our choice.
/// </summary>
internal sealed class TerminationCriteria(int dimension)
{
    /// <summary>A start is outrun if its scores vary by less than this share of its distance from the best known.</summary>
    private const double OutrunShare = 0.01;

    /// <summary>The scores have drawn together when their spread has fallen by this factor.</summary>
    private const double NarrowingFactor = 10;

    private Score _windowBest = Score.Failed;
    private Score _windowWorst;
    private Score _best = Score.Failed;
    private Score _bestMedian = Score.Failed;
    private long _improvedAt;
    private long _generations;
    private double _spread = double.PositiveInfinity;
    private long _narrowedAt;
    private bool _isMet;
    private bool _isSlow;

    public long Generations => _generations;

    public bool IsMet => _isMet;

    /// <summary>
    /// The start is older than one that converges well ever gets, and its scores have stopped drawing together.
    /// </summary>
    public bool IsSlow => _isSlow;

    public void Observe(Score best, Score median, Score incumbent, int population)
    {
        var window = WindowLength(population);
        var isWindowNew = _generations % window == 0;
        _generations++;
        if (isWindowNew || best < _windowBest)
        {
            _windowBest = best;
        }

        if (isWindowNew || median > _windowWorst)
        {
            _windowWorst = median;
        }

        if (best < _best)
        {
            _best = best;
            _improvedAt = _generations;
        }

        if (median < _bestMedian)
        {
            _bestMedian = median;
            _improvedAt = _generations;
        }

        if (_generations % window == 0)
        {
            JudgeWindow(incumbent, population);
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
        state.Sync(ref _isMet);
        state.Sync(ref _isSlow);
    }

    private void JudgeWindow(Score incumbent, int population)
    {
        var spread = ScoreGap.Between(_windowBest, _windowWorst);
        if (spread < _spread / NarrowingFactor)
        {
            _spread = spread;
            _narrowedAt = _generations;
        }

        _isSlow = _generations > GenerationsToConverge(population) && _generations - _narrowedAt > PatienceForNarrowing();

        var lag = ScoreGap.Between(incumbent, _windowBest);
        var isFlat = ScoreGap.IsNegligible(_windowBest, _windowWorst);
        var isOutrun = double.IsFinite(lag) && spread < OutrunShare * lag;
        var isStagnant = _generations - _improvedAt > PatienceForImprovement(population);
        _isMet = isFlat || isOutrun || isStagnant;
    }

    // All four are in generations.
    private int WindowLength(int population) => 10 + (int)(10L * dimension / population);

    private double GenerationsToConverge(int population) =>
        200 + (20.0 * dimension) + (60.0 * dimension * dimension / population);

    private long PatienceForNarrowing() => _generations / 5;

    private long PatienceForImprovement(int population) => Math.Max(100 + (6 * WindowLength(population)), _generations / 4);
}
