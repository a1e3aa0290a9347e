using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.QuasiNewton;

/// <summary>
/// Moves the one member of <paramref name="current"/> downhill. A step is a gradient and a line search, projected onto the box
/// as by Bertsekas (1982). Lengths are in widths of the box. An infeasible point descends its violation.
/// </summary>
internal sealed class Descent(SearchSpace space, Repair repair, Population current)
{
    private const double FirstStep = 0.05;

    /// <summary>
    /// From here on, a gradient is dear enough that trying three lengths at once costs little, and saves waiting.
    /// </summary>
    private const int VariablesForWideSearch = 16;

    private readonly FiniteDifferences _differences = new(space);
    private readonly Curvature _curvature = new(space.Dimension);
    private readonly LineSearch _line = new();
    private readonly Block _rows = new(6, space.Dimension);
    private Phase _phase;
    private Score _scoreBefore;
    private double _length;
    private double _gain;
    private double _gainBefore;
    private bool _hasStep;

    private enum Phase
    {
        Over,
        Gradient,
        Line,
    }

    public bool IsOver => _phase == Phase.Over;

    public bool IsMidStep => _phase == Phase.Line || _differences.IsUnderWay;

    /// <summary>What the last two steps gained.</summary>
    public double RecentGain => _gain + _gainBefore;

    public FiniteDifferences Differences => _differences;

    private Score Score => current.Scores[0];

    private Span<double> Origin => _rows[0];

    private Span<double> LastGradient => _rows[1];

    private Span<double> Direction => _rows[2];

    private Span<double> Step => _rows[3];

    private Span<double> Free => _rows[4];

    private Span<double> Softness => _rows[5];

    private ReadOnlySpan<double> Spreads => space.Dimension < VariablesForWideSearch ? [1] : [1, 0.4, 2.5];

    /// <summary>Sets out from wherever the point now is, with no curvature.</summary>
    public void Begin()
    {
        _curvature.Clear();
        (_hasStep, _gain) = (false, double.PositiveInfinity);
        _phase = double.IsFinite(Score.Level()) && _differences.HasAxes ? Phase.Gradient : Phase.Over;
    }

    public void End() => _phase = Phase.Over;

    public void Ask(Population batch)
    {
        if (_phase == Phase.Gradient)
        {
            _differences.Ask(batch, current[0]);
            return;
        }

        batch.Resize(Spreads.Length);
        for (var i = 0; i < batch.Count; i++)
        {
            Direction.CopyTo(Step);
            Rows.Scale(Step, _length * Spreads[i]);
            Scaling.Place(batch[i], Origin, space.Box.Width, Step);
            repair.Apply(batch[i], Origin);
        }
    }

    /// <summary>Returns whether that completed a step.</summary>
    public bool Tell(Population batch)
    {
        if (_phase == Phase.Line)
        {
            return FollowLine(batch);
        }

        _differences.Tell(batch, current[0], Score);
        if (!_differences.IsUnderWay)
        {
            ChooseDirection(_differences.Gradient);
            BeginLine(_differences.Gradient);
        }

        return false;
    }

    public void Persist(StateCodec state)
    {
        _differences.Persist(state);
        _curvature.Persist(state);
        _line.Persist(state);
        _rows.Persist(state, 3);
        state.Sync(ref _phase);
        state.Sync(ref _scoreBefore);
        state.Sync(ref _length);
        state.Sync(ref _gain);
        state.Sync(ref _gainBefore);
        state.Sync(ref _hasStep);
    }

    private static double LongestOf(ReadOnlySpan<double> row)
    {
        var longest = 0.0;
        foreach (var value in row)
        {
            longest = Math.Max(longest, Math.Abs(value));
        }

        return longest;
    }

    private void ChooseDirection(ReadOnlySpan<double> gradient)
    {
        var x = current[0];
        Softness.Fill(1);
        for (var j = 0; j < space.Dimension; j++)
        {
            var isHeld = space.IsBounded && (gradient[j] > 0 ? x[j] <= space.Box.Lower[j] : x[j] >= space.Box.Upper[j]);
            Free[j] = isHeld ? 0 : 1;
            Softness[j] = _differences.SoftnessOf(j);
            Step[j] = (x[j] - Origin[j]) / space.Box.Width[j];
            LastGradient[j] = gradient[j] - LastGradient[j];
            Direction[j] = -gradient[j];
        }

        if (_hasStep)
        {
            _curvature.Add(Step, LastGradient);
        }

        gradient.CopyTo(LastGradient);
        x.CopyTo(Origin);
        _curvature.Apply(Direction, Free, Softness);
        var longest = LongestOf(Direction);
        if (_curvature.IsEmpty || longest > 1)
        {
            Rows.Scale(Direction, (_curvature.IsEmpty ? FirstStep : 1) / longest);
        }
    }

    private void BeginLine(ReadOnlySpan<double> gradient)
    {
        var slope = Rows.Dot(Direction, gradient);
        if (slope < 0 && double.IsFinite(slope))
        {
            _line.Begin(Score.Level(), slope);
            (_phase, _length, _scoreBefore) = (Phase.Line, 1, Score);
            return;
        }

        // It may hold NaN, also in its padding.
        Direction.Clear();
        _hasStep = false;
        if (LongestOf(gradient) > 0 || !_differences.TryCoarsen())
        {
            Recover();
        }
    }

    private bool FollowLine(Population batch)
    {
        for (var i = 0; i < batch.Count; i++)
        {
            _line.Add(_length * Spreads[i], batch.Scores[i].LevelBeside(_scoreBefore));
            if (batch.Scores[i] < Score)
            {
                current.Set(0, batch, i);
            }
        }

        _length = _line.Next();
        if (_length == 0)
        {
            CompleteStep();
        }

        return _length == 0;
    }

    private void CompleteStep()
    {
        var (moved, isResolved) = (0.0, false);
        for (var j = 0; j < space.Dimension; j++)
        {
            var distance = Math.Abs(current[0][j] - Origin[j]);
            moved = Math.Max(moved, distance / space.Box.Width[j]);
            isResolved |= distance > Resolution.At(Origin[j], space.Box.Width[j]);
        }

        (_phase, _hasStep, _gainBefore, _gain) = (Phase.Gradient, true, _gain, ScoreGap.Between(Score, _scoreBefore));
        var isTooShortForOneProbe = !_differences.IsPrecise && moved < 100 * _differences.Step;
        if (Score.IsFeasible != _scoreBefore.IsFeasible)
        {
            Begin();
        }
        else if (!isResolved || isTooShortForOneProbe || ScoreGap.IsNegligible(Score, _scoreBefore))
        {
            Recover();
        }
    }

    /// <summary>After a step that led nowhere: first a better gradient, then a fresh curvature, and then no more.</summary>
    private void Recover()
    {
        (_phase, _hasStep) = (Phase.Gradient, false);
        if (!_differences.TrySharpen())
        {
            _phase = _curvature.IsEmpty ? Phase.Over : Phase.Gradient;
            _curvature.Clear();
        }
    }
}
