using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.QuasiNewton;

/// <summary>
/// The quasi-Newton method of Broyden, Fletcher, Goldfarb and Shanno (1970). This class chooses where each
/// <see cref="BfgsDescent"/> starts and when it is given up. A generation is one step. Integers stay as they were drawn.
/// </summary>
internal sealed class Bfgs : Multistart
{
    // The constants are our choices. The default ensemble, with them in it, was tuned on BBOB instances 1 to 5.
    private const double WeightOfLaterStarts = 0.3;
    private const double LeastFading = 0.1;
    private const double ShareOfHops = 0.25;

    // With basin hopping: the share of hops, the share of those that are steps, and what a full promise adds to the weight.
    private const double ShareOfHopsWithSteps = 0.6;
    private const double ShareOfSteps = 0.6;
    private const double WeightOfPromise = 4;

    /// <summary>A descent is outrun if two steps gain less than this share of its distance from the best known.</summary>
    private const double OutrunShare = 0.01;
    private const int StepsBeforeOutrun = 3;

    // For a small budget.
    private const double VariablesAtEvenWeight = 10;
    private const double LeastLeadingWeight = 0.25;
    private const double MostLeadingWeight = 3;
    private const double WeightOfTrailingDescent = 0.5;
    private const double WeightIfRugged = 0.03;

    // A descent's weight fades after factor · (base + n) steps.
    private const double FadeFactor = 20;
    private const double FadeBase = 4;

    /// <summary>The first start is drawn from this share of the box, since its middle is nearer to most points.</summary>
    private const double CentralShare = 0.4;
    private const int FirstCandidates = 2;

    /// <summary>A first step that gains less than this share of what the slope promised has followed a ripple.</summary>
    private const double RuggedGainRatio = 0.25;

    // So many of a descent's first steps are judged, and one on a ripple outweighs so many smooth ones.
    private const int StepsJudged = 2;
    private const int WeightOfRipple = 3;

    private readonly BfgsOptions _options;
    private readonly BfgsDescent _descent;
    private readonly ValleyExtrapolation _valley;
    private readonly BasinHopping? _hopping;
    private BfgsPhase _phase;
    private Score _bestReached = Score.Failed;
    private long _steps;
    private bool _isPolishing;
    private bool _hasJumpedAtRandom;

    /// <summary>First steps on ripples, weighed against smooth ones. They are counted on a small budget alone.</summary>
    private int _ruggedness;

    public Bfgs(BfgsOptions options, SearchContext context)
        : base(context)
    {
        _options = options;
        _descent = new BfgsDescent(Space, context.Repair, Members, options.SmallBudget);
        _valley = new ValleyExtrapolation(Space);
        _hopping = options.Hopping ? new BasinHopping(Space) : null;
    }

    private enum BfgsPhase
    {
        Start,
        Hop,
        Jump,
        Descent,
    }

    public override bool IsMidGeneration => _descent.IsMidStep;

    public override bool HasConverged => _phase == BfgsPhase.Descent && _descent.IsOver;

    public override double BudgetWeight => _options.SmallBudget ? WeightOnSmallBudget : UsualWeight;

    /// <summary>
    /// It fades once a descent has taken far more steps than a smooth problem needs. Under constraints a polish asks for little,
    /// since it mostly ends at the first boundary.
    /// </summary>
    private double UsualWeight =>
        (!HasConverged && (Restarts == 0 || (_isPolishing && !Space.IsConstrained)) ? 1 : LaterWeight)
        * Math.Clamp(StepsAtFullWeight / (_steps + 1), LeastFading, 1);

    private double LaterWeight => WeightOfLaterStarts + (WeightOfPromise * (_hopping?.Promise ?? 0));

    private double WeightOnSmallBudget
    {
        get
        {
            if (IsRugged)
            {
                return WeightIfRugged;
            }

            var isLeading = !HasConverged && (Restarts == 0 || (Members.Count > 0 && Current <= IncumbentScore));
            var fading = Math.Clamp(FadeFactor * (FadeBase + Space.Dimension) / (_steps + 1), LeastFading, 1);
            return (isLeading ? LeadingWeight(Space.Dimension) : WeightOfTrailingDescent) * fading;
        }
    }

    private bool IsRugged => _ruggedness > 0;

    private double StepsAtFullWeight => 120 + (30.0 * Space.Dimension);

    private long StepsOfProtectedPolish => 100 + (20L * Space.Dimension);

    private Score Current => Members.Scores[0];

    public override void Ask(Population batch, double progress)
    {
        switch (_phase)
        {
            case BfgsPhase.Start:
                AskStart(batch);
                break;
            case BfgsPhase.Hop when _hopping is not null && Random.NextDouble() < ShareOfSteps:
                _hopping.WriteStep(Incumbent[0], batch, Random);
                Context.Repair.Apply(batch[0], Incumbent[0]);
                break;
            case BfgsPhase.Hop:
                AskHop(batch);
                break;
            case BfgsPhase.Jump:
                batch.Resize(1);
                _valley.WriteNextStart(batch[0]);
                Context.Repair.Apply(batch[0], Members[0]);
                break;
            case BfgsPhase.Descent when _descent.IsOver:
                AskNear(batch, _options.PopulationSize(Space), Members[0]);
                break;
            default:
                _descent.Ask(batch);
                break;
        }
    }

    /// <summary>
    /// One polish is seen through before the next, or a steady stream of migrants would keep it from learning any curvature.
    /// </summary>
    public override bool Admit(Population migrants, int index)
    {
        var score = migrants.Scores[index];
        var isProtected = _isPolishing || (_options.SmallBudget && _steps > 0);
        var isBusy = isProtected && !HasConverged && _steps < StepsOfProtectedPolish;
        if (isBusy || score >= Current || score >= _valley.Floor || score > IncumbentScore)
        {
            return false;
        }

        Polish(migrants, index);
        return true;
    }

    protected override void Learn(Population batch)
    {
        var best = batch.IndexOfBest();
        if (_phase == BfgsPhase.Jump)
        {
            Members.Set(0, batch, 0);
            Descend();
        }
        else if (_phase != BfgsPhase.Descent || (_descent.IsOver && batch.Scores[best] < Current))
        {
            StartAt(batch, best);
        }
        else if (!_descent.IsOver && _descent.Tell(batch))
        {
            CompleteStep();
        }

        if (HasConverged)
        {
            TryFurtherAlongValley();
        }
    }

    protected override void StartAfresh(double evaluationsLeft)
    {
        _bestReached = Current < _bestReached ? Current : _bestReached;
        _hopping?.End(Current);
        if (IsIncumbentForeign && IncumbentScore < _bestReached)
        {
            Polish(Incumbent, 0);
            return;
        }

        _hopping?.Begin(IncumbentScore);
        var shareOfHops = _hopping is null ? ShareOfHops : ShareOfHopsWithSteps;
        _phase = Incumbent.Count > 0 && Random.NextDouble() < shareOfHops ? BfgsPhase.Hop : BfgsPhase.Start;
        _isPolishing = false;
        if (_phase == BfgsPhase.Hop)
        {
            Borrow();
        }
    }

    protected override void PersistStart(StateCodec state)
    {
        _descent.Persist(state);
        _valley.Persist(state);
        state.Sync(ref _phase);
        state.Sync(ref _bestReached);
        state.Sync(ref _steps);
        state.Sync(ref _isPolishing);
        state.Sync(ref _hasJumpedAtRandom);
        _hopping?.Persist(state);
        if (_options.SmallBudget)
        {
            state.Sync(ref _ruggedness);
        }
    }

    /// <summary>It grows with the variables, since a model needs the square of their number in evaluations.</summary>
    private static double LeadingWeight(int dimension) =>
        Math.Clamp(dimension / VariablesAtEvenWeight * dimension / VariablesAtEvenWeight,
            LeastLeadingWeight, MostLeadingWeight);

    private void AskStart(Population batch)
    {
        var isCentral = _options.SmallBudget && Restarts == 0;
        AskUniform(batch, isCentral ? FirstCandidates : _options.PopulationSize(Space));
        for (var i = 0; isCentral && i < batch.Count; i++)
        {
            Space.Box.Contract(batch[i], CentralShare);
        }
    }

    /// <summary>The best point known, with a few of its coordinates drawn afresh.</summary>
    private void AskHop(Population batch)
    {
        AskUniform(batch, 1);
        var certain = Random.Next(Space.Dimension);
        var share = 1.0 / Space.Dimension;
        for (var j = 0; j < Space.Dimension; j++)
        {
            batch[0][j] = j == certain || Random.NextDouble() < share ? batch[0][j] : Incumbent[0][j];
        }
    }

    private void Polish(Population points, int index)
    {
        Borrow();
        _hopping?.Cancel();
        StartAt(points, index);
        _isPolishing = true;
    }

    private void StartAt(Population points, int index)
    {
        if (Members.Count > 0)
        {
            Displace(0);
        }

        Members.Resize(1);
        Members.Set(0, points, index);
        _valley.Reset();
        _descent.Differences.Reset(_options.Step);
        _steps = 0;
        _isPolishing = false;
        _hasJumpedAtRandom = false;
        Descend();
    }

    private void Descend()
    {
        _phase = BfgsPhase.Descent;
        _descent.Begin();
    }

    private void CompleteStep()
    {
        if (_options.SmallBudget && _steps < StepsJudged && !_isPolishing)
        {
            _ruggedness += _descent.GainRatio < RuggedGainRatio ? WeightOfRipple : -1;
        }

        var lag = ScoreGap.Between(IncumbentScore, Current);
        var isOutrun =
            (double.IsFinite(lag) && _descent.RecentGain < OutrunShare * lag) || _hopping?.HasReturned(Current) == true;
        if (_steps++ >= StepsBeforeOutrun && !_valley.HasJumped && !_isPolishing && isOutrun)
        {
            _descent.End();
        }
        else if (!_descent.IsOver && _valley.IsDueAfterStep(Members))
        {
            JumpOrDescend();
        }
    }

    private void TryFurtherAlongValley()
    {
        if (_valley.HasJumped)
        {
            JumpOrDescend();
        }
        else if (!_hasJumpedAtRandom && _descent.Differences.HasAxes && !Current.IsFailed
            && (_isPolishing || Current <= IncumbentScore))
        {
            _descent.Differences.DrawJump(_valley.BeginRandomJump(Members), Random);
            _phase = BfgsPhase.Jump;
            _hasJumpedAtRandom = true;
        }
    }

    private void JumpOrDescend()
    {
        if (_valley.Decide(Members))
        {
            _phase = BfgsPhase.Jump;
        }
        else
        {
            Descend();
        }
    }
}
