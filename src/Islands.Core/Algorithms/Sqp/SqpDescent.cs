using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.Sqp;

/// <summary>
/// One descent: take differences, solve the subproblem, search along its step, and again. At the end it steps inside any
/// constraint that it still misses. It asks for as many points as there is room for, the surest first.
/// </summary>
internal sealed class SqpDescent
{
    // Our choices.
    private const double LeastRelativeGain = 1e-11;
    private const double DampingCut = 100;
    private const int MostRestorations = 8;
    private const double MarginGrowth = 10;
    private const int RoomPerAlternative = 4;

    private readonly OutputPrecision _precision;
    private readonly LocalModel _model;
    private readonly JacobianProbes _probes;
    private readonly StepSearch _search;
    private readonly double[] _step;
    private readonly double[] _trialPoint;
    private SqpPhase _phase;
    private int _alternativesAsked;
    private int _probesAsked;
    private int _restorations;
    private double _margin;
    private double _lastGain;

    public SqpDescent(SearchContext context, Subproblem subproblem, OutputPrecision precision)
    {
        _precision = precision;
        _model = new LocalModel(context, subproblem);
        _probes = new JacobianProbes(context.Space);
        _search = new StepSearch(context.Space, _model);
        _step = new double[Lanes.Pad(context.Space.Dimension)];
        _trialPoint = new double[_step.Length];
    }

    private enum SqpPhase
    {
        Over,
        Start,
        Differences,
        Search,
        Restoration,
    }

    public bool IsOver => _phase == SqpPhase.Over;

    public int Steps { get; private set; }

    /// <summary>What the present point is worth once its violations are paid for.</summary>
    public double Merit => Steps == 0 ? double.PositiveInfinity : _model.CurrentMerit;

    /// <summary>The gain of the last step and that expected of the next, together. It is +∞ between their searches.</summary>
    public double Pace { get; private set; }

    /// <summary>How many points the last <see cref="Ask"/> appended.</summary>
    public int Asked => (_phase == SqpPhase.Differences ? 0 : 1 + _alternativesAsked) + _probesAsked;

    /// <summary>Starts at a point whose outputs are not known yet.</summary>
    public void Begin(ReadOnlySpan<double> point, double differenceStep)
    {
        point.CopyTo(_model.Linear.Point);
        _model.Forget();
        _probes.Reset(differenceStep, _precision);
        _probes.Begin(point);
        _phase = SqpPhase.Start;
        Steps = 0;
        Pace = _lastGain = double.PositiveInfinity;
    }

    /// <summary>Starts at an evaluated point.</summary>
    public void Begin(Population points, int index, double differenceStep)
    {
        Begin(points[index], differenceStep);
        _phase = Linearization.TryRead(points, index, _model.Linear.Outputs) ? SqpPhase.Differences : SqpPhase.Over;
        ContinueDifferences();
    }

    public void End() => _phase = SqpPhase.Over;

    /// <summary>Appends at least one point. With a room of 0, they are just those that it is sure to need.</summary>
    public void Ask(Population batch, int room)
    {
        _alternativesAsked = _probesAsked = 0;
        switch (_phase)
        {
            case SqpPhase.Start:
                Append(batch, _model.Linear.Point);
                AskProbes(batch, room - 1);
                break;
            case SqpPhase.Differences:
                AskProbes(batch, room > 0 ? room : _probes.Remaining);
                break;
            case SqpPhase.Search:
                _model.WritePoint(_search.Trial, _trialPoint);
                _probes.Begin(_trialPoint);
                var beyondProbes = Math.Max(room - 1 - _probes.Remaining, room / RoomPerAlternative / 2);
                _alternativesAsked = Math.Clamp(beyondProbes, 0, StepSearch.MostAlternatives);
                _search.Ask(batch, _alternativesAsked);
                AskProbes(batch, room - 1 - _alternativesAsked);
                break;
            default:
                _model.WritePoint(_step, _trialPoint);
                Append(batch, _trialPoint);
                break;
        }
    }

    /// <summary>Takes the results of the points that it appended, from <paramref name="first"/> on.</summary>
    public void Tell(Population batch, int first)
    {
        _probes.Tell(batch, first + Asked - _probesAsked, _probesAsked);
        Pace = double.PositiveInfinity;
        switch (_phase)
        {
            case SqpPhase.Start:
                _phase = Linearization.TryRead(batch, first, _model.Linear.Outputs) ? SqpPhase.Differences : SqpPhase.Over;
                break;
            case SqpPhase.Search:
                TellSearch(batch, first);
                break;
            case SqpPhase.Restoration:
                TellRestoration(batch, first);
                break;
        }

        ContinueDifferences();
    }

    public void Persist(StateCodec state)
    {
        _model.Persist(state);
        _probes.Persist(state);
        _search.Persist(state);
        state.Sync(_step.AsSpan());
        state.Sync(ref _phase);
        state.SyncIndex(ref _alternativesAsked, StepSearch.MostAlternatives);
        state.SyncIndex(ref _probesAsked, _probes.Remaining + (2 * _step.Length));
        state.Sync(ref _restorations);
        state.Sync(ref _margin);
        state.Sync(ref _lastGain);
        Steps = state.Synced(Steps);
        Pace = state.Synced(Pace);
    }

    private static void Append(Population batch, ReadOnlySpan<double> point)
    {
        batch.Resize(batch.Count + 1);
        point.CopyTo(batch[batch.Count - 1]);
    }

    private void AskProbes(Population batch, int most)
    {
        _probesAsked = Math.Clamp(most, 0, _probes.Remaining);
        _probes.Ask(batch, _probesAsked);
    }

    private void ContinueDifferences()
    {
        while (_phase == SqpPhase.Differences && _probes.Remaining == 0)
        {
            _model.Learn(_probes);
            PlanStep();
        }
    }

    private void PlanStep()
    {
        var noise = Math.Abs(_model.Linear.Value) * Math.Max(LeastRelativeGain, _precision.ValueError);
        var isSolved = _model.TryFullStep(_step);

        // A step that is small only for its damping is no sign of a minimum.
        while (isSolved && IsNegligible(noise) && _model.Hessian is { IsGaussNewton: true, Damping: > HessianEstimate.LeastDamping }
            && _model.TryStep(_model.Hessian.Damping / DampingCut, Subproblem.UsualMargin, _step))
        {
            _model.Hessian.Damping /= DampingCut;
        }

        var isFlat = Rows.Dot(_model.Linear.Gradient, _model.Linear.Gradient) == 0 && Steps == 0;
        if (!isSolved || (isFlat && IsNegligible(noise)))
        {
            Recover();
        }
        else if (IsNegligible(noise))
        {
            Finish();
        }
        else
        {
            Pace = _lastGain + _model.PredictedGain(_step);
            _search.Begin(_step, _model.IsFeasible ? 0 : noise);
            _phase = SqpPhase.Search;
        }
    }

    private bool IsNegligible(double noise) =>
        !(_model.PredictedGain(_step) > noise) || _model.Linear.RelativeLength(_step) < StepSearch.ShortestStep;

    private void TellSearch(Population batch, int first)
    {
        var outcome = _search.Tell(batch, first, _alternativesAsked, hasProbes: _probesAsked > 0);
        if (outcome == StepOutcome.Failed)
        {
            Recover();
        }
        else if (outcome == StepOutcome.Found)
        {
            _lastGain = Math.Abs(_search.TakeStep());
            Steps++;
            _phase = SqpPhase.Differences;
            if (!_search.HasFoundTrial)
            {
                _probes.Begin(_model.Linear.Point);
            }
        }
    }

    /// <summary>The derivatives have misled, perhaps through noise. It tries again with coarser ones.</summary>
    private void Recover()
    {
        if (_probes.TryCoarsen())
        {
            _model.Forget();
            _probes.Begin(_model.Linear.Point);
            _phase = SqpPhase.Differences;
        }
        else
        {
            Finish();
        }
    }

    private void Finish()
    {
        _restorations = 0;
        _margin = Subproblem.UsualMargin;
        PlanRestoration();
    }

    /// <summary>Steps with the last derivatives, each aimed further inside, until the point is feasible.</summary>
    private void PlanRestoration()
    {
        var goesOn = !_model.IsFeasible && _restorations++ < MostRestorations && _model.TryRestore(_margin, _step);
        _phase = goesOn ? SqpPhase.Restoration : SqpPhase.Over;
        _margin *= MarginGrowth;
    }

    private void TellRestoration(Population batch, int index)
    {
        batch[index].CopyTo(_model.Linear.Point);
        if (Linearization.TryRead(batch, index, _model.Linear.Outputs))
        {
            PlanRestoration();
        }
        else
        {
            End();
        }
    }
}
