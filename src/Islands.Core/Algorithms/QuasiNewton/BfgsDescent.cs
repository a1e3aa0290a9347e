using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.QuasiNewton;

/// <summary>
/// Moves the one member of <paramref name="current"/> downhill. A step is a gradient and a line search, projected onto the box
/// as by Bertsekas (1982). Lengths are in widths of the box. An infeasible point descends its violation.
/// </summary>
internal sealed class BfgsDescent(SearchSpace space, Repair repair, Population current, bool isBudgetSmall)
{
    // The constants are our choices.
    private const double FirstStep = 0.05;

    // What another trial along a line must promise, as a share of the gain so far.
    private const double WorthwhileGain = 0.1;
    private const double WorthwhileGainOnSmallBudget = 0.02;

    /// <summary>A step shorter than this many finite differences is beyond the accuracy of forward differences.</summary>
    private const double LeastStepInDifferences = 100;

    // The lengths of a wide search, beside the one proposed.
    private const double ShorterTrial = 0.4;
    private const double LongerTrial = 2.5;

    /// <summary>
    /// From here on, a gradient is dear enough that trying three lengths at once costs little, and saves waiting.
    /// </summary>
    private const int VariablesForWideSearch = 16;

    private readonly FiniteDifferences _differences = new(space);
    private readonly LbfgsMemory _memory = new(space.Dimension);
    private readonly LineSearch _line = new(isBudgetSmall ? WorthwhileGainOnSmallBudget : WorthwhileGain);
    private readonly Block _state = new(3, space.Dimension);
    private readonly Block _scratch = new(3, space.Dimension);
    private DescentPhase _phase;
    private Score _scoreBefore;
    private double _length;
    private double _gain;
    private double _gainBefore;
    private bool _hasStep;

    private enum DescentPhase
    {
        Over,
        Gradient,
        Line,
    }

    public bool IsOver => _phase == DescentPhase.Over;

    public bool IsMidStep => _phase == DescentPhase.Line || _differences.IsUnderWay;

    /// <summary>What the last two steps gained.</summary>
    public double RecentGain => _gain + _gainBefore;

    public FiniteDifferences Differences => _differences;

    /// <summary>See <see cref="LineSearch.GainRatio"/>.</summary>
    public double GainRatio => _line.GainRatio;

    private Score Score => current.Scores[0];

    private Span<double> Origin => _state[0];

    private Span<double> LastGradient => _state[1];

    private Span<double> Direction => _state[2];

    private Span<double> Step => _scratch[0];

    private Span<double> Free => _scratch[1];

    /// <summary>The first guess at the diagonal of the inverse Hessian.</summary>
    private Span<double> H0 => _scratch[2];

    private ReadOnlySpan<double> LengthFactors =>
        space.Dimension < VariablesForWideSearch || isBudgetSmall ? [1] : [1, ShorterTrial, LongerTrial];

    /// <summary>Sets out from wherever the point now is, with no curvature.</summary>
    public void Begin()
    {
        _memory.Clear();
        _hasStep = false;
        _gain = double.PositiveInfinity;
        _phase = double.IsFinite(Score.Level()) && _differences.HasAxes ? DescentPhase.Gradient : DescentPhase.Over;
    }

    public void End() => _phase = DescentPhase.Over;

    public void Ask(Population batch)
    {
        if (_phase == DescentPhase.Gradient)
        {
            _differences.Ask(batch, current[0]);
            return;
        }

        batch.Resize(LengthFactors.Length);
        for (var i = 0; i < batch.Count; i++)
        {
            Direction.CopyTo(Step);
            Rows.Scale(Step, _length * LengthFactors[i]);
            Scaling.Place(batch[i], Origin, space.Box.Width, Step);
            repair.Apply(batch[i], Origin);
        }
    }

    /// <summary>Returns whether that completed a step.</summary>
    public bool Tell(Population batch)
    {
        if (_phase == DescentPhase.Line)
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
        _memory.Persist(state);
        _line.Persist(state);
        _state.Persist(state, _state.Capacity);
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
        H0.Fill(1);
        for (var j = 0; j < space.Dimension; j++)
        {
            var isHeld = space.Limits is { } limits && (gradient[j] > 0 ? x[j] <= limits.Lower[j] : x[j] >= limits.Upper[j]);
            Free[j] = isHeld ? 0 : 1;
            H0[j] = _differences.InverseCurvatureOf(j);
            Step[j] = (x[j] - Origin[j]) / space.Box.Width[j];
            LastGradient[j] = gradient[j] - LastGradient[j];
            Direction[j] = -gradient[j];
        }

        if (_hasStep)
        {
            _memory.Add(Step, LastGradient);
        }

        gradient.CopyTo(LastGradient);
        x.CopyTo(Origin);
        _memory.Apply(Direction, Free, H0);
        var longest = LongestOf(Direction);
        if (_memory.IsEmpty || longest > 1)
        {
            Rows.Scale(Direction, (_memory.IsEmpty ? FirstStep : 1) / longest);
        }
    }

    private void BeginLine(ReadOnlySpan<double> gradient)
    {
        var slope = Rows.Dot(Direction, gradient);
        if (slope < 0 && double.IsFinite(slope))
        {
            _line.Begin(Score.Level(), slope);
            _phase = DescentPhase.Line;
            _length = 1;
            _scoreBefore = Score;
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
            _line.Add(_length * LengthFactors[i], batch.Scores[i].LevelBeside(_scoreBefore));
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
        var moved = 0.0;
        var isResolved = false;
        for (var j = 0; j < space.Dimension; j++)
        {
            var distance = Math.Abs(current[0][j] - Origin[j]);
            moved = Math.Max(moved, distance / space.Box.Width[j]);
            isResolved |= distance > Resolution.At(Origin[j], space.Box.Width[j]);
        }

        _phase = DescentPhase.Gradient;
        _hasStep = true;
        _gainBefore = _gain;
        _gain = ScoreGap.Between(Score, _scoreBefore);
        var isTooShortForForward = !_differences.IsCentral && moved < LeastStepInDifferences * _differences.Step;
        if (Score.IsFeasible != _scoreBefore.IsFeasible)
        {
            Begin();
        }
        else if (!isResolved || isTooShortForForward || ScoreGap.IsNegligible(Score, _scoreBefore))
        {
            Recover();
        }
    }

    /// <summary>After a step that led nowhere: first a better gradient, then a fresh curvature, and then no more.</summary>
    private void Recover()
    {
        _phase = DescentPhase.Gradient;
        _hasStep = false;
        if (!_differences.TryRefine())
        {
            _phase = _memory.IsEmpty ? DescentPhase.Over : DescentPhase.Gradient;
            _memory.Clear();
        }
    }
}
