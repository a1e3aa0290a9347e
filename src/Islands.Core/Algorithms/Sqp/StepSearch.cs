using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.Sqp;

internal enum StepOutcome
{
    Pending,
    Found,
    Failed,
}

/// <summary>
/// The search for a step that lowers the merit. It tries the full step, then its corrections, then shorter and shorter ones.
/// Where there is room, shorter steps go with each trial.
/// </summary>
internal sealed class StepSearch(SearchSpace space, LocalModel model)
{
    public const int MostAlternatives = 3;

    /// <summary>A step that changes no variable by this share of its size is none.</summary>
    public const double ShortestStep = 1e-12;

    // Our choices, but for Armijo's customary constant.
    private const double SufficientGain = 1e-4;
    private const int MostShortenings = 8;
    private const int MostCorrections = 3;
    private const double LeastShare = 0.1;
    private const double GreatestShare = 0.5;
    private const double ShareAfterFailure = 0.3;
    private const double ShareOfAlternative = 0.4;
    private const double LongestCorrection = 0.7;

    /// <summary>A step is one back to the constraints if the merit's penalty is above this share of its promise.</summary>
    private const double PenaltyIfRestoring = 0.1;

    // A correction must add this share to the trial's gain for each n + 1 evaluations, or each round, that it costs.
    private const double GainPerStep = 0.3;
    private const double GainPerRound = 1;

    // The trial comes first, and its alternatives follow.
    private readonly Block _steps = new(1 + MostAlternatives, space.Dimension);
    private readonly double[] _dampings = new double[1 + MostAlternatives];
    private readonly double[] _promises = new double[1 + MostAlternatives];
    private readonly double[] _plainStep = new double[Lanes.Pad(space.Dimension)];
    private readonly double[] _bestStep = new double[Lanes.Pad(space.Dimension)];
    private readonly double[] _bestOutputs = new double[Linearization.OutputsOf(space)];
    private readonly double[] _outputs = new double[Linearization.OutputsOf(space)];
    private readonly double[] _corrected = new double[Lanes.Pad(space.Dimension)];
    private readonly double[] _correction = new double[Lanes.Pad(space.Dimension)];
    private double _noise;
    private double _plainGain;
    private double _bestGain;
    private double _bestPromise;
    private double _bestDamping;
    private int _shortenings;
    private int _corrections;

    public ReadOnlySpan<double> Trial => _steps[0];

    public ReadOnlySpan<double> BestStep => _bestStep;

    /// <summary>Whether the step that was found is the last trial, and not an alternative or an earlier one.</summary>
    public bool HasFoundTrial => Trial.SequenceEqual(_bestStep);

    /// <summary>How many shorter steps may go with the trial. Those of a corrected one have been tried already.</summary>
    public int Alternatives => _corrections > 0 ? 0 : MostAlternatives;

    private bool HasFound => _bestGain > double.NegativeInfinity;

    /// <param name="fullStep">The first trial.</param>
    /// <param name="noise">A rise in merit that rounding alone may cause.</param>
    public void Begin(ReadOnlySpan<double> fullStep, double noise)
    {
        fullStep.CopyTo(_plainStep);
        _noise = noise;
        _bestGain = double.NegativeInfinity;
        _shortenings = 0;
        TryPlainStep(model.Hessian.Damping);
    }

    /// <summary>Appends the trial and that many alternatives.</summary>
    public void Ask(Population batch, int alternatives)
    {
        for (var k = 1; k <= alternatives; k++)
        {
            Rows.Copy(k == 1 ? _plainStep : _steps[k - 1], _steps[k]);
            _dampings[k] = model.Shorten(_steps[k], ShareOfAlternative, _dampings[k - 1]);
            _promises[k] = model.PredictedGain(_steps[k]);
        }

        for (var k = 0; k <= alternatives; k++)
        {
            batch.Resize(batch.Count + 1);
            model.WritePoint(_steps[k], batch[batch.Count - 1]);
        }
    }

    /// <param name="batch">Holds the results.</param>
    /// <param name="first">The trial's place in it.</param>
    /// <param name="alternatives">How many were asked for.</param>
    /// <param name="hasProbes">Whether the trial's differences came with it, so that taking it saves a round.</param>
    public StepOutcome Tell(Population batch, int first, int alternatives, bool hasProbes)
    {
        var gain = Consider(batch, first, 0);
        _plainGain = _corrections == 0 ? gain : _plainGain;
        var isCorrecting = Linearization.IsRuledOut(batch.Scores[first])
            ? TryReturn(batch, first)
            : double.IsFinite(gain) && gain >= _plainGain && TryCorrect(gain, hasProbes);
        var isTrialTaken = hasProbes && HasFound && !isCorrecting;
        for (var k = 1; k <= alternatives && !isTrialTaken; k++)
        {
            Consider(batch, first + k, k);
        }

        if (isCorrecting)
        {
            return StepOutcome.Pending;
        }

        return HasFound ? StepOutcome.Found : Backtrack(alternatives);
    }

    /// <summary>Moves the model by the step that was found, and returns the gain in merit.</summary>
    public double TakeStep()
    {
        model.Hessian.Damping = _bestDamping;
        model.Hessian.AdaptDamping(_bestPromise > 0 ? _bestGain / _bestPromise : 0);
        var isRestoring = model.CurrentMerit - model.Linear.Value > PenaltyIfRestoring * _bestPromise;
        model.Move(_bestStep, _bestOutputs, hasOvershot: isRestoring && _shortenings > 0);
        return _bestGain;
    }

    public void Persist(StateCodec state)
    {
        _steps.Persist(state, 1 + MostAlternatives);
        state.Sync(_dampings.AsSpan());
        state.Sync(_promises.AsSpan());
        state.Sync(_plainStep.AsSpan());
        state.Sync(_bestStep.AsSpan());
        state.Sync(_bestOutputs.AsSpan());
        state.Sync(ref _noise);
        state.Sync(ref _plainGain);
        state.Sync(ref _bestGain);
        state.Sync(ref _bestPromise);
        state.Sync(ref _bestDamping);
        state.Sync(ref _shortenings);
        state.Sync(ref _corrections);
    }

    private void TryPlainStep(double damping)
    {
        Rows.Copy(_plainStep, _steps[0]);
        _dampings[0] = damping;
        _promises[0] = model.PredictedGain(_plainStep);
        _corrections = 0;
    }

    /// <summary>Keeps a step if it is acceptable and the best so far. Returns its gain, which is -∞ if it failed.</summary>
    private double Consider(Population batch, int index, int k)
    {
        if (!Linearization.TryRead(batch, index, _outputs))
        {
            return double.NegativeInfinity;
        }

        var gain = model.CurrentMerit - model.Merit.Of(_outputs);
        if (gain > (SufficientGain * Math.Max(0, _promises[k])) - _noise && gain > _bestGain)
        {
            Rows.Copy(_steps[k], _bestStep);
            _outputs.CopyTo(_bestOutputs, 0);
            _bestGain = gain;
            _bestPromise = _promises[k];
            _bestDamping = _dampings[k];
        }

        return gain;
    }

    /// <summary>Makes the corrected step the trial, if it promises enough. It needs the outputs of the trial.</summary>
    private bool TryCorrect(double gain, bool hasProbes)
    {
        var isFullStep = _shortenings == 0 || (model.Hessian.IsGaussNewton && model.IsFeasible);
        var hasModels = space.IsConstrained || model.Hessian.IsGaussNewton;
        if (!isFullStep || !hasModels || _corrections >= MostCorrections
            || !model.TryCorrect(Trial, _outputs, _dampings[0], _corrected))
        {
            return false;
        }

        Rows.Difference(_correction, _corrected, Trial);
        var promised = model.CurrentMerit - model.Predict(_outputs, _correction);
        var cost = hasProbes ? GainPerRound : GainPerStep / (space.Dimension + 1);
        var isWorthIt = promised > (1 + cost) * Math.Max(0, gain);
        if (!IsShort(_correction) || !isWorthIt)
        {
            return false;
        }

        Rows.Copy(_corrected, _steps[0]);
        _corrections++;
        return true;
    }

    private bool TryReturn(Population batch, int index)
    {
        if (_corrections >= MostCorrections || !model.TryReturn(batch, index, Trial, _correction) || !IsShort(_correction))
        {
            return false;
        }

        Rows.AddScaled(_steps[0], 1, _correction);
        _corrections++;
        return true;
    }

    private bool IsShort(ReadOnlySpan<double> correction) =>
        Rows.Dot(correction, correction) < LongestCorrection * LongestCorrection * Rows.Dot(Trial, Trial);

    /// <summary>Goes on from the shortest step tried, or to the least of the parabola through the merits.</summary>
    private StepOutcome Backtrack(int alternatives)
    {
        var share = ShareAfterFailure;
        if (alternatives > 0)
        {
            Rows.Copy(_steps[alternatives], _plainStep);
        }
        else if (double.IsFinite(_plainGain) && _promises[0] > _plainGain)
        {
            share = Math.Clamp(_promises[0] / (2 * (_promises[0] - _plainGain)), LeastShare, GreatestShare);
        }

        TryPlainStep(model.Shorten(_plainStep, share, _dampings[alternatives]));
        _shortenings += 1 + (alternatives / 2);
        var isPromising = _promises[0] > 0 && model.Linear.RelativeLength(Trial) >= ShortestStep;
        return isPromising && _shortenings <= MostShortenings ? StepOutcome.Pending : StepOutcome.Failed;
    }
}
