using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.QuasiNewton;

/// <summary>
/// The ravine steps of Gelfand and Tsetlin (1961). In a narrow, curved valley a descent takes thousands of short steps. So it
/// jumps on along the line through two points of the floor, descends again, and doubles the jump while that pays.
/// </summary>
internal sealed class ValleyExtrapolation(SearchSpace space)
{
    // The constants, and the numbers of steps below, are our choices.
    private const int MissesTolerated = 2;
    private const double GrowthAfterGain = 2;
    private const double ShrinkingAfterMiss = 0.25;

    private readonly Population _floor = new(space);
    private readonly Block _jump = new(1, space.Dimension);
    private int _stepsLeft;
    private int _misses;
    private bool _hasJumped;
    private bool _isJumpRandom;

    /// <summary>The descent is on its way down from a jump, and may be worse than <see cref="Floor"/>.</summary>
    public bool HasJumped => _hasJumped;

    public Score Floor => _hasJumped ? _floor.Scores[0] : Score.Failed;

    private int StepsPerDescent => 8 + (2 * space.Dimension);

    private int StepsOfPlainDescent => 10 * (5 + space.Dimension);

    public void Reset()
    {
        _stepsLeft = StepsOfPlainDescent;
        _hasJumped = false;
        _isJumpRandom = false;
        _misses = 0;
    }

    /// <summary>
    /// A descent that has come to rest may be on a floor too flat to feel between the walls. A jump in any direction finds a
    /// second point of that floor, and with it the way down. The caller fills in the jump that is returned.
    /// </summary>
    public Span<double> BeginRandomJump(Population current)
    {
        _floor.CopyFrom(current);
        _stepsLeft = StepsPerDescent;
        _hasJumped = true;
        _isJumpRandom = true;
        _misses = 0;
        return _jump[0];
    }

    /// <summary>Counts a step of the descent, and says whether it is time to <see cref="Decide"/>.</summary>
    public bool IsDueAfterStep(Population current)
    {
        if (!_hasJumped && _stepsLeft == StepsPerDescent)
        {
            _floor.CopyFrom(current);
        }

        return --_stepsLeft <= 0;
    }

    /// <summary>
    /// Puts the better of the descent's end and the last floor in <paramref name="current"/>; true to jump from there.
    /// </summary>
    public bool Decide(Population current)
    {
        if (!ScoreGap.IsNegligible(current.Scores[0], _floor.Scores[0]))
        {
            current[0].CopyTo(_jump[0]);
            Rows.AddScaled(_jump[0], -1, _floor[0]);
            Rows.Scale(_jump[0], _misses == 0 ? GrowthAfterGain : 1);
            _floor.CopyFrom(current);
            _misses = 0;
        }
        else
        {
            Rows.Scale(_jump[0], ShrinkingAfterMiss);
            if (_isJumpRandom)
            {
                _floor[0].CopyTo(_jump[0]);
                Rows.AddScaled(_jump[0], -1, current[0]);
            }

            current.CopyFrom(_floor);
            _misses++;
        }

        _stepsLeft = StepsPerDescent;
        _hasJumped = true;
        _isJumpRandom = false;
        if (_misses >= MissesTolerated)
        {
            Reset();
        }

        return _hasJumped;
    }

    public void WriteNextStart(Span<double> start)
    {
        _floor[0].CopyTo(start);
        Rows.AddScaled(start, 1, _jump[0]);
    }

    public void Persist(StateCodec state)
    {
        _floor.Persist(state);
        _jump.Persist(state, 1);
        state.Sync(ref _stepsLeft);
        state.Sync(ref _misses);
        state.Sync(ref _hasJumped);
        state.Sync(ref _isJumpRandom);
    }
}
