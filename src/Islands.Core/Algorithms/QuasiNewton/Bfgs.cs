using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.QuasiNewton;

/// <summary>
/// The quasi-Newton method of Broyden, Fletcher, Goldfarb and Shanno (1970), projected onto the box as by Bertsekas (1982).
/// A generation is one gradient and one line search. Integers stay as they are; an infeasible point descends its violation.
/// </summary>
internal sealed class Bfgs : Multistart
{
    private const double FirstStep = 0.05;
    private const double CoarsestDifference = 1e-3;
    private const int VariablesForWideSearch = 16;
    private const double OutrunShare = 0.01;
    private const double Later = 0.3;
    private const double Hop = 0;

    private readonly BfgsOptions _options;
    private readonly FiniteDifferences _differences;
    private readonly Curvature _curvature;
    private readonly LineSearch _line = new();
    private readonly Block _rows;
    private Phase _phase;
    private Score _scoreBefore;
    private double _length;
    private double _lastGain;
    private bool _hasStep;

    public Bfgs(BfgsOptions options, SearchContext context)
        : base(context)
    {
        _options = options;
        _differences = new FiniteDifferences(Space);
        _curvature = new Curvature(Space.Dimension);
        _rows = new Block(5, Space.Dimension);
    }

    private enum Phase
    {
        Start,
        Gradient,
        Line,
        Converged,
    }

    public override bool IsMidGeneration => _phase == Phase.Line || _differences.IsUnderWay;

    public override bool HasConverged => _phase == Phase.Converged;

    public override double Appetite => Restarts == 0 && !HasConverged ? 1 : Later;

    private Score Current => Members.Scores[0];

    private Span<double> Origin => _rows[0];

    private Span<double> LastGradient => _rows[1];

    private Span<double> Direction => _rows[2];

    private Span<double> Step => _rows[3];

    private Span<double> Free => _rows[4];

    private ReadOnlySpan<double> Spreads => Space.Dimension < VariablesForWideSearch ? [1] : [1, 0.4, 2.5];

    public override void Ask(Population batch, double progress)
    {
        switch (_phase)
        {
            case Phase.Gradient:
                _differences.Ask(batch, Members[0]);
                break;
            case Phase.Line:
                AskAlongLine(batch);
                break;
            case Phase.Converged:
                AskNear(batch, Members[0]);
                break;
            default:
                AskUniform(batch, _options.PopulationSize(Space));
                break;
        }
    }

    public override bool Admit(Population migrants, int index)
    {
        if (migrants.Scores[index] >= Current || migrants.Scores[index] > IncumbentScore)
        {
            return false;
        }

        Borrow();
        StartAt(migrants, index);
        return true;
    }

    protected override void Learn(Population batch)
    {
        var best = batch.IndexOfBest();
        if (_phase == Phase.Gradient)
        {
            _differences.Tell(batch, Members[0], Current);
            if (!_differences.IsUnderWay)
            {
                ChooseDirection();
            }
        }
        else if (_phase == Phase.Line)
        {
            FollowLine(batch, best);
        }
        else if (_phase == Phase.Start || batch.Scores[best] < Current)
        {
            StartAt(batch, best);
        }
    }

    protected override void StartAfresh(double evaluationsLeft) => _phase = Phase.Start;

    protected override void PersistStart(StateCodec state)
    {
        _differences.Persist(state);
        _curvature.Persist(state);
        _line.Persist(state);
        _rows.Persist(state, 3);
        state.Sync(ref _phase);
        state.Sync(ref _scoreBefore);
        state.Sync(ref _length);
        state.Sync(ref _lastGain);
        state.Sync(ref _hasStep);
    }

    private void StartAt(Population points, int index)
    {
        Members.Resize(1);
        Members.Set(0, points, index);
        _curvature.Clear();
        (_differences.IsPrecise, _differences.Step) = (false, _options.Step);
        (_hasStep, _lastGain) = (false, double.PositiveInfinity);
        _phase = double.IsFinite(Current.Level()) && _differences.HasAxes ? Phase.Gradient : Phase.Converged;
    }

    /// <summary>With nothing left to polish, it looks for a better start at a random distance.</summary>
    private void AskNear(Population batch, ReadOnlySpan<double> point)
    {
        batch.Resize(_options.PopulationSize(Space));
        for (var i = 0; i < batch.Count; i++)
        {
            Random.FillNormal(Step[..Space.Dimension]);
            Rows.Scale(Step, Elementary.Pow(10, -3 * Random.NextDouble()) / 2);
            Scaling.Place(batch[i], point, Space.Box.Width, Step);
            Context.Repair.Apply(batch[i], point);
        }
    }

    private void ChooseDirection()
    {
        var gradient = _differences.Gradient;
        var x = Members[0];
        for (var j = 0; j < Space.Dimension; j++)
        {
            var isHeld = Space.IsBounded && (gradient[j] > 0 ? x[j] <= Space.Box.Lower[j] : x[j] >= Space.Box.Upper[j]);
            Free[j] = isHeld ? 0 : 1;
            Step[j] = (x[j] - Origin[j]) / Space.Box.Width[j];
            LastGradient[j] = gradient[j] - LastGradient[j];
            Direction[j] = -gradient[j];
        }

        if (_hasStep)
        {
            _curvature.Add(Step, LastGradient);
        }

        gradient.CopyTo(LastGradient);
        x.CopyTo(Origin);
        _curvature.Apply(Direction, Free);
        var longest = LongestOf(Direction);
        if (_curvature.IsEmpty || longest > 1)
        {
            Rows.Scale(Direction, (_curvature.IsEmpty ? FirstStep : 1) / longest);
        }

        var slope = Rows.Dot(Direction, gradient);
        if (slope < 0 && double.IsFinite(slope))
        {
            _line.Begin(Current.Level(), slope);
            (_phase, _length, _scoreBefore) = (Phase.Line, 1, Current);
        }
        else if (!_hasStep && LongestOf(gradient) == 0 && _differences.Step < CoarsestDifference)
        {
            // A program that prints few digits looks flat to a fine step.
            (_differences.IsPrecise, _differences.Step) = (true, Math.Min(1000 * _differences.Step, CoarsestDifference));
        }
        else
        {
            Recover();
        }
    }

    private void AskAlongLine(Population batch)
    {
        batch.Resize(Spreads.Length);
        for (var i = 0; i < batch.Count; i++)
        {
            Direction.CopyTo(Step);
            Rows.Scale(Step, _length * Spreads[i]);
            Scaling.Place(batch[i], Origin, Space.Box.Width, Step);
            Context.Repair.Apply(batch[i], Origin);
        }
    }

    private void FollowLine(Population batch, int best)
    {
        for (var i = 0; i < batch.Count; i++)
        {
            var score = batch.Scores[i];
            var level = !_scoreBefore.IsFeasible ? score.Violation : score.IsFeasible ? score.Value : double.PositiveInfinity;
            _line.Add(_length * Spreads[i], level);
        }

        if (batch.Scores[best] < Current)
        {
            Displace(0);
            Members.Set(0, batch, best);
        }

        _length = _line.Next();
        if (_length == 0)
        {
            CompleteStep();
        }
    }

    private void CompleteStep()
    {
        var (gain, lag) = (ScoreGap.Between(Current, _scoreBefore), ScoreGap.Between(IncumbentScore, Current));
        var (moved, isResolved) = (0.0, false);
        for (var j = 0; j < Space.Dimension; j++)
        {
            var distance = Math.Abs(Members[0][j] - Origin[j]);
            moved = Math.Max(moved, distance / Space.Box.Width[j]);
            isResolved |= distance > Resolution.At(Origin[j], Space.Box.Width[j]);
        }

        (_phase, _hasStep) = (Phase.Gradient, true);
        if (double.IsFinite(lag) && gain + _lastGain < OutrunShare * lag)
        {
            _phase = Phase.Converged;
        }
        else if (!isResolved || ScoreGap.IsNegligible(Current, _scoreBefore))
        {
            Recover();
        }
        else if (Current.IsFeasible != _scoreBefore.IsFeasible)
        {
            _curvature.Clear();
            _hasStep = false;
        }
        else if (!_differences.IsPrecise && moved < 100 * _differences.Step)
        {
            (_differences.IsPrecise, _hasStep) = (true, false);
        }

        _lastGain = gain;
    }

    /// <summary>After a step that led nowhere: first a better gradient, then a fresh curvature, and then no more.</summary>
    private void Recover()
    {
        _hasStep = false;
        _phase = _differences.IsPrecise && _curvature.IsEmpty ? Phase.Converged : Phase.Gradient;
        if (_differences.IsPrecise)
        {
            _curvature.Clear();
        }

        _differences.IsPrecise = true;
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
}
