using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.QuasiNewton;

/// <summary>
/// The ravine steps of Gelfand and Tsetlin (1961). In a narrow, curved valley a descent takes thousands of short steps. So it
/// leaps on along the line through two points of the floor, descends again, and doubles the leap while that pays.
/// </summary>
internal sealed class Ravine(SearchSpace space)
{
    private const int MissesTolerated = 2;

    private readonly Population _floor = new(space);
    private readonly Block _leap = new(1, space.Dimension);
    private int _stepsLeft;
    private int _misses;
    private bool _isLeaping;
    private bool _isScouting;

    /// <summary>The descent is on its way down from a leap, and may be worse than <see cref="Floor"/>.</summary>
    public bool IsLeaping => _isLeaping;

    public Score Floor => _isLeaping ? _floor.Scores[0] : Score.Failed;

    private int StepsPerDescent => 8 + (2 * space.Dimension);

    private int StepsOfPlainDescent => 10 * (5 + space.Dimension);

    public void Reset() => (_stepsLeft, _isLeaping, _isScouting, _misses) = (StepsOfPlainDescent, false, false, 0);

    /// <summary>
    /// A descent that has come to rest may be on a floor too flat to feel between the walls. A leap in any direction finds a
    /// second point of that floor, and with it the way down. The caller fills in the leap that is returned.
    /// </summary>
    public Span<double> Scout(Population current)
    {
        _floor.CopyFrom(current);
        (_stepsLeft, _isLeaping, _isScouting, _misses) = (StepsPerDescent, true, true, 0);
        return _leap[0];
    }

    /// <summary>Counts a step of the descent, and says whether it is time to <see cref="Decide"/>.</summary>
    public bool IsDueAfterStep(Population current)
    {
        if (!_isLeaping && _stepsLeft == StepsPerDescent)
        {
            _floor.CopyFrom(current);
        }

        return --_stepsLeft <= 0;
    }

    /// <summary>
    /// Puts the better of the descent's end and the last floor in <paramref name="current"/>; true to leap from there.
    /// </summary>
    public bool Decide(Population current)
    {
        if (!ScoreGap.IsNegligible(current.Scores[0], _floor.Scores[0]))
        {
            current[0].CopyTo(_leap[0]);
            Rows.AddScaled(_leap[0], -1, _floor[0]);
            Rows.Scale(_leap[0], _misses == 0 ? 2 : 1);
            _floor.CopyFrom(current);
            _misses = 0;
        }
        else
        {
            Rows.Scale(_leap[0], 0.25);
            if (_isScouting)
            {
                _floor[0].CopyTo(_leap[0]);
                Rows.AddScaled(_leap[0], -1, current[0]);
            }

            current.CopyFrom(_floor);
            _misses++;
        }

        (_stepsLeft, _isLeaping, _isScouting) = (StepsPerDescent, true, false);
        if (_misses >= MissesTolerated)
        {
            Reset();
        }

        return _isLeaping;
    }

    public void Leap(Span<double> landing)
    {
        _floor[0].CopyTo(landing);
        Rows.AddScaled(landing, 1, _leap[0]);
    }

    public void Persist(StateCodec state)
    {
        _floor.Persist(state);
        _leap.Persist(state, 1);
        state.Sync(ref _stepsLeft);
        state.Sync(ref _misses);
        state.Sync(ref _isLeaping);
        state.Sync(ref _isScouting);
    }
}
