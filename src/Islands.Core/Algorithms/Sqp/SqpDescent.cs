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
    private const int MostRestorations = 8;
    private const double MarginGrowth = 10;
    private const double MarginOfStart = 0.01;
    private const int RoomPerAlternative = 8;

    /// <summary>So many steps in a row that change no variable by this share of its size are the mark of a kink.</summary>
    private const int MostTinySteps = 15;
    private const double TinyStep = 1e-7;

    private readonly OutputPrecision _precision;
    private readonly LocalModel _model;
    private readonly JacobianProbes _probes;
    private readonly StepSearch _search;
    private readonly double[] _step;
    private readonly double[] _trialPoint;
    private SqpPhase _phase;
    private int _alternativesAsked;
    private int _probesAsked;
    private int _tinySteps;
    private int _restorations;
    private bool _isRuledOut;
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

    /// <summary>Whether it ended because the derivatives misled it, and not at a minimum.</summary>
    public bool HasFailed { get; private set; }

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
        _model.Begin(point);
        _probes.Reset(differenceStep, _precision);
        _probes.Begin(point);
        _phase = SqpPhase.Start;
        Steps = _tinySteps = _restorations = 0;
        HasFailed = false;
        Pace = _lastGain = double.PositiveInfinity;
    }

    /// <summary>Starts at an evaluated point.</summary>
    public void Begin(Population points, int index, double differenceStep)
    {
        Begin(points[index], differenceStep);
        TellStart(points, index);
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
                var beyondProbes = Math.Max(room - 1 - _probes.Remaining, room / RoomPerAlternative);
                _alternativesAsked = Math.Clamp(beyondProbes, 0, _search.Alternatives);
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
        var firstProbe = first + Asked - _probesAsked;
        if (_phase == SqpPhase.Start)
        {
            TellStart(batch, first);
        }

        _probes.Tell(batch, firstProbe, _probesAsked, _isRuledOut);
        Pace = double.PositiveInfinity;
        if (_phase == SqpPhase.Search)
        {
            TellSearch(batch, first);
        }
        else if (_phase == SqpPhase.Restoration)
        {
            TellRestoration(batch, first);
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
        state.SyncIndex(ref _probesAsked, 2 * _step.Length);
        state.Sync(ref _tinySteps);
        state.Sync(ref _restorations);
        state.Sync(ref _isRuledOut);
        state.Sync(ref _margin);
        state.Sync(ref _lastGain);
        HasFailed = state.Synced(HasFailed);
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
            if (_isRuledOut)
            {
                MoveStartInside();
            }
            else
            {
                PlanStep();
            }
        }
    }

    private void TellStart(Population points, int index)
    {
        _isRuledOut = Linearization.TryReadRuledOut(points, index, _model.Linear.Outputs);
        var isUsable = _isRuledOut || Linearization.TryRead(points, index, _model.Linear.Outputs);
        _phase = isUsable ? SqpPhase.Differences : SqpPhase.Over;
    }

    /// <summary>A start that was ruled out has only constraints to go by.</summary>
    private void MoveStartInside()
    {
        if (_restorations++ >= MostRestorations || !_model.TryRestore(MarginOfStart, _step))
        {
            End();
            return;
        }

        _model.WritePoint(_step, _trialPoint);
        _model.Begin(_trialPoint);
        _probes.Begin(_trialPoint);
        _phase = SqpPhase.Start;
    }

    private void PlanStep()
    {
        var noise = Math.Abs(_model.Linear.Value) * Math.Max(LeastRelativeGain, _precision.ValueError);
        var isSolved = _model.TryFullStep(noise, _step);
        var isNegligible = _model.IsNegligible(_step, noise);

        // Outputs that are rounded in a way that was not recognised may not change at all over a short difference.
        var isFlat = Rows.Dot(_model.Linear.Gradient, _model.Linear.Gradient) == 0 && Steps == 0;
        if (!isSolved || _tinySteps >= MostTinySteps || (isFlat && isNegligible))
        {
            Recover();
        }
        else if (isNegligible)
        {
            Finish();
        }
        else
        {
            if (_model.NeedsCentralDifferences)
            {
                _probes.UseCentral();
            }

            Pace = _lastGain + _model.PredictedGain(_step);
            _search.Begin(_step, _model.IsFeasible ? 0 : noise);
            _phase = SqpPhase.Search;
        }
    }

    private void TellSearch(Population batch, int first)
    {
        var outcome = _search.Tell(batch, first, _alternativesAsked, hasProbes: _probesAsked > 0);
        if (outcome == StepOutcome.Failed)
        {
            Recover();
        }
        else if (outcome == StepOutcome.Found)
        {
            _tinySteps = _model.Linear.RelativeLength(_search.BestStep) < TinyStep ? _tinySteps + 1 : 0;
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
            _tinySteps = 0;
            _model.Forget();
            _probes.Begin(_model.Linear.Point);
            _phase = SqpPhase.Differences;
        }
        else
        {
            HasFailed = true;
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
