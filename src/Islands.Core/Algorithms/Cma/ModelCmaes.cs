using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.Cma;

/// <summary>
/// CMA-ES whose samples are ranked by a model, after Hansen's lq-CMA-ES (2019). It evaluates only the model's minimum and the
/// samples that the model likes best, the fewer the better the model predicted the last ones. A batch that is larger than that
/// pays for generations on the model alone (Loshchilov, Schoenauer and Sebag, 2012).
/// </summary>
internal sealed class ModelCmaes : Multistart
{
    // The constants are our choices, tuned on BBOB instances 1 to 5.
    private const double MostAxisRatio = 3e7;
    private const int MostPopulation = 2000;
    private const int GenerationsToChooseStart = 3;

    // Standard deviations, in widths of the box.
    private const double UsualSigma = 0.2;
    private const double SigmaAtStartPoint = 0.05;

    /// <summary>The first start is drawn from this share of the box, since its middle is nearer to most points.</summary>
    private const double CentralShare = 0.5;

    // A prediction's error is measured in the spread of the predictions, and averaged over about ten evaluations.
    private const double FirstError = 0.5;
    private const double MostError = 2;
    private const double ErrorRate = 0.1;

    // The share of samples that is evaluated grows with this power of the error, and is 1 from the useless error on.
    private const double UselessError = 1.4;
    private const double ErrorPower = 1.5;
    private const double LeastShare = 0.04;

    // These limit the time spent on fits: a batch has one more point for so many variables, and so many evaluations pay for an
    // attempt at better hyperparameters.
    private const int VariablesPerPoint = 8;
    private const int EvaluationsPerAttempt = 6;
    private const int MostAttempts = 4;

    private const int MostModelGenerations = 10;
    private const int CandidatesPerPoint = 4;

    /// <summary>Spare points come late, so each pays for only this much of an evaluation.</summary>
    private const double WorthOfSpare = 0.5;
    private const double ViolationWeight = 2.5;

    /// <summary>Others' points count as one within this share of a sample's usual distance.</summary>
    private const double TwinDistance = 0.1;

    /// <summary>Above this error the function is rugged, and a migrant would lead to a local minimum.</summary>
    private const double MostErrorToFollow = 0.4;

    // It takes over a descent that has beaten it so many times, and led for n (base + factor · n) evaluations.
    private const int DefeatsBeforeTakeover = 3;
    private const double BaseOfLead = 30;
    private const double FactorOfLead = 3;
    private const double TakeoverWeightPerVariable = 0.8;

    private readonly CmaesOptions _options;
    private readonly SearchDistribution _distribution;
    private readonly SigmaLimits _limits;
    private readonly Surrogate _model;
    private readonly DescentTrail _trail;
    private readonly SampleRanking _ranking;
    private readonly Population _samples;
    private readonly Population _candidates;
    private readonly Population _migrant;
    private readonly Block _outputs;
    private readonly double[] _outputLimits;
    private TerminationCriteria _termination;
    private int[] _order = [];
    private int[] _candidateOrder = [];
    private bool[] _isInjected = [];

    /// <summary>How many samples, in their order, have been evaluated since the distribution last learnt.</summary>
    private int _evaluated;
    private double _error;
    private double _credit;
    private int _unfitted;
    private bool _isResolved;

    // Since this start began or last led: the migrants that have beaten it, and the evaluations of others.
    private int _defeats;
    private long _observed;
    private bool _hasTakenOver;

    public ModelCmaes(CmaesOptions options, SearchContext context)
        : base(context)
    {
        _options = options;
        _distribution = new SearchDistribution(Space, options.LearnsCorrelations(Space));
        _limits = new SigmaLimits(Space, options.Sigma);
        _model = new Surrogate(Space, options.Model);
        _trail = new DescentTrail(Space);
        _ranking = new SampleRanking(Space);
        _samples = new Population(Space, keepsOutputs: true);
        _candidates = new Population(Space);
        _migrant = new Population(Space);
        _outputs = new Block(0, _model.Outputs);
        _outputLimits = new double[_model.Outputs];
        _termination = new TerminationCriteria(Space.Dimension);
        var isGiven = Space.Start.Count > 0;
        var sigma = options.Sigma ?? (isGiven ? SigmaAtStartPoint : UsualSigma);
        Begin(options.PopulationSize(Space), sigma, isGiven ? Space.Start[0] : []);
    }

    public override bool HasConverged => _termination.IsMet || !_isResolved || _distribution.AxisRatio > MostAxisRatio;

    public override double BudgetWeight => _hasTakenOver ? TakeoverWeightPerVariable * Space.Dimension : 1;

    private int Lambda => _distribution.Lambda;

    private double LongLead => Space.Dimension * (BaseOfLead + (FactorOfLead * Space.Dimension));

    private double TwinRadius => TwinDistance * Math.Sqrt(Space.Dimension);

    /// <summary>The evaluations that a generation needs at the model's present error.</summary>
    private double Need => Lambda * Math.Clamp(Elementary.Pow(_error / UselessError, ErrorPower), LeastShare, 1);

    /// <summary>With <c>parallel</c> it is one round of the workers, and what the island has room for beyond is spare.</summary>
    private int BatchSize
    {
        get
        {
            var round = Context.Workers > 0 ? Math.Min(Room, Context.Workers) : Room;
            var least = 1 + (Space.Dimension / VariablesPerPoint);
            var wanted = _model.IsFitted ? Math.Max(least, (int)Math.Ceiling(Need)) : Lambda;
            return Math.Max(round, Math.Min(wanted, Lambda));
        }
    }

    public override void Ask(Population batch, double progress)
    {
        Refit();
        if (_evaluated > 0)
        {
            CompleteGeneration();
        }

        for (var g = 0; g < MostModelGenerations && _credit >= Need && _model.IsFitted && Need < Lambda; g++)
        {
            _credit -= Need;
            Sample(withMinimum: false);
            RankByModel(_samples, _order);
            Update();
        }

        _credit = Math.Clamp(_credit, 0, Need);
        Sample(withMinimum: true);
        batch.Resize(BatchSize);
        var own = Math.Min(batch.Count, Lambda);
        DrawPromising(batch, own);
        RankByModel(_samples, _order);
        for (var k = 0; k < own; k++)
        {
            _samples[_order[k]].CopyTo(batch[k]);
        }
    }

    public override void AskSpare(Population batch) => DrawPromising(batch, 0);

    /// <summary>The model has seen them already.</summary>
    public override void TellSpare(Population results)
    {
        _credit += WorthOfSpare * results.Count;
        _unfitted += results.Count;
        KeepBest(results, results.IndexOfBest());
    }

    public override bool Observe(Population evaluations, int index)
    {
        _observed++;
        _trail.Add(evaluations, index);
        return _model.Archive.AddApart(evaluations, index, _distribution.Sigma, TwinRadius);
    }

    /// <summary>A migrant that beats all that this start has seen joins each generation until a sample beats it.</summary>
    public override bool Admit(Population migrants, int index)
    {
        if (migrants.Scores[index] >= Members.Scores[0])
        {
            return false;
        }

        if (Space.Start.Count > 1 && Restarts == 0 && _termination.Generations <= GenerationsToChooseStart)
        {
            // It began at the first start point, before it was known which of them is best.
            migrants[index].CopyTo(_distribution.Mean);
        }

        Borrow();
        Observe(migrants, index);
        KeepBest(migrants, index);
        _migrant.Resize(1);
        _migrant.Set(0, migrants, index);
        _defeats++;
        if (_defeats >= DefeatsBeforeTakeover && _observed >= LongLead && _trail.IsFull)
        {
            TakeOver(migrants[index]);
        }

        return true;
    }

    protected override void Learn(Population batch)
    {
        _evaluated = Math.Min(batch.Count, Lambda);
        if (_model.IsFitted)
        {
            MeasureError(batch);
        }

        for (var k = 0; k < batch.Count; k++)
        {
            _model.Archive.Add(batch, k);
            if (k < _evaluated)
            {
                _samples.Set(_order[k], batch, k);
            }
        }

        _credit += batch.Count;
        _unfitted += batch.Count;
        var best = batch.IndexOfBest();
        if (_termination.Generations == 0 && !_hasTakenOver)
        {
            Members.Resize(0);
        }

        if (batch.Scores[best] <= IncumbentScore)
        {
            _defeats = 0;
            _observed = 0;
        }

        KeepBest(batch, best);
        _termination.Observe(batch.Scores[best], MedianOf(batch), IncumbentScore, Lambda);
    }

    protected override void StartAfresh(double evaluationsLeft)
    {
        var population = Math.Max(Lambda, (int)Math.Min(MostPopulation, Lambda * _options.Growth));
        Begin(population, _options.Sigma ?? UsualSigma, []);
        _model.Archive.Thin(_distribution.Sigma, TwinRadius);
    }

    protected override void PersistStart(StateCodec state)
    {
        _distribution.Persist(state);
        _termination.Persist(state);
        _model.Persist(state);
        _samples.Persist(state);
        _migrant.Persist(state);
        Array.Resize(ref _order, Lambda);
        Array.Resize(ref _isInjected, Lambda);
        state.Sync(_order.AsSpan());
        state.Sync(_isInjected.AsSpan());
        state.SyncIndex(ref _evaluated, Lambda);
        state.Sync(ref _error);
        state.Sync(ref _credit);
        state.Sync(ref _unfitted);
        state.Sync(ref _isResolved);
        state.Sync(ref _defeats);
        state.Sync(ref _observed);
        state.Sync(ref _hasTakenOver);
        _trail.Persist(state);
    }

    private void Begin(int population, double sigma, ReadOnlySpan<double> centre)
    {
        Space.Box.Sample(_distribution.Mean, Random);
        Space.Box.Contract(_distribution.Mean, Restarts == 0 ? CentralShare : 1);
        centre.CopyTo(_distribution.Mean);
        _distribution.Reset(population, sigma);
        Array.Resize(ref _order, population);
        Array.Resize(ref _isInjected, population);
        _termination = new TerminationCriteria(Space.Dimension);
        _isResolved = _limits.Apply(_distribution);
        _migrant.Resize(0);
        _model.Forget();
        _evaluated = 0;
        _error = FirstError;
        _credit = 0;
        _defeats = 0;
        _observed = 0;
        _hasTakenOver = false;
    }

    /// <summary>Starts again at the head of another island's descent, with the shape of its trail.</summary>
    private void TakeOver(ReadOnlySpan<double> head)
    {
        Begin(_options.PopulationSize(Space), UsualSigma, head);
        _distribution.FitTo(_trail.Points);
        _isResolved = _limits.Apply(_distribution);
        _hasTakenOver = true;
        for (var i = 0; i < _trail.Points.Count; i++)
        {
            _model.Archive.AddApart(_trail.Points, i, _distribution.Sigma, 0);
        }
    }

    /// <summary>A search that goes on after it has converged is not worth a model's time.</summary>
    private void Refit()
    {
        if (HasConverged)
        {
            _model.Forget();
            return;
        }

        _model.Fit(_distribution, Math.Min(Room > 0 ? MostAttempts : 1, _unfitted / EvaluationsPerAttempt), Random);
        _unfitted %= EvaluationsPerAttempt;
    }

    private void Sample(bool withMinimum)
    {
        _distribution.Sample(_samples, Random);
        Array.Clear(_isInjected);
        if (withMinimum && _model.IsFitted && !Space.IsConstrained)
        {
            _model.WriteMinimum(_samples[0]);
            _isInjected[0] = true;
        }

        for (var i = 0; i < Lambda; i++)
        {
            _isInjected[i] |= Repair(_samples[i]);
            if (_isInjected[i])
            {
                _distribution.Inject(i, _samples[i]);
            }
        }
    }

    private bool Repair(Span<double> point)
    {
        var isOutside = Space.Limits is { } limits && !limits.Contains(point);
        if (isOutside)
        {
            Context.Repair.Apply(point, _distribution.Mean);
        }

        return isOutside;
    }

    /// <summary>Fills the rows from <paramref name="first"/> on with further samples, the best of several by the model.</summary>
    private void DrawPromising(Population batch, int first)
    {
        for (var i = first; i < batch.Count; i++)
        {
            var rank = (i - first) % Math.Max(1, Lambda / CandidatesPerPoint);
            if (rank == 0)
            {
                _distribution.Draw(_candidates, Random);
                for (var k = 0; k < Lambda; k++)
                {
                    Repair(_candidates[k]);
                }

                Array.Resize(ref _candidateOrder, Lambda);
                RankByModel(_candidates, _candidateOrder);
            }

            _candidates[_candidateOrder[rank]].CopyTo(batch[i]);
        }
    }

    private void RankByModel(Population points, Span<int> order)
    {
        if (!_model.IsFitted)
        {
            for (var i = 0; i < order.Length; i++)
            {
                order[i] = i;
            }

            return;
        }

        _model.Predict(points, _outputs);
        Rank(order, isTransformed: true);
    }

    private void Rank(Span<int> order, bool isTransformed)
    {
        for (var output = 1 + Space.Inequalities; output < _model.Outputs; output++)
        {
            _outputLimits[output] = isTransformed ? _model.Transform(output, Space.Tolerance) : Space.Tolerance;
        }

        _ranking.Order(_outputs, _outputLimits, ViolationWeight, order);
    }

    /// <summary>The samples are ranked by the model that has learnt from some of them, or by the truth if all is known.</summary>
    private void CompleteGeneration()
    {
        var isKnown = _evaluated == Lambda;
        if (isKnown || _model.IsFitted)
        {
            _outputs.Reserve(Lambda);
            if (!isKnown)
            {
                _model.Predict(_samples, _outputs);
            }

            foreach (var i in _order.AsSpan(0, _evaluated))
            {
                for (var output = 0; output < _model.Outputs; output++)
                {
                    var truth = _samples.Scores[i].IsFailed ? double.NaN : Surrogate.OutputOf(_samples, i, output);
                    _outputs[i][output] = isKnown || !double.IsFinite(truth) ? truth : _model.Transform(output, truth);
                }
            }

            Rank(_order, isTransformed: !isKnown);
        }

        _credit -= Need;
        _evaluated = 0;
        if (_migrant.Count > 0 && _error < MostErrorToFollow && _migrant.Scores[0] <= Members.Scores[0])
        {
            var worst = _order[^1];
            _distribution.Inject(worst, _migrant[0]);
            _isInjected[worst] = true;
            Array.Copy(_order, 0, _order, 1, Lambda - 1);
            _order[0] = worst;
        }

        Update();
    }

    private void Update()
    {
        _distribution.Update(_order, _isInjected);
        _isResolved = _limits.Apply(_distribution);
    }

    /// <summary>Compares the batch with what the model said of it. A constraint counts only where it might be violated.</summary>
    private void MeasureError(Population batch)
    {
        _model.Predict(_samples, _outputs);
        var error = 0.0;
        for (var output = 0; output < _model.Outputs; output++)
        {
            var sum = 0.0;
            var spread = _ranking.SpreadOf(_outputs, Lambda, output);
            var floor = output >= 1 && output <= Space.Inequalities ? 0 : double.NegativeInfinity;
            for (var k = 0; k < _evaluated; k++)
            {
                var truth = _model.Transform(output, Surrogate.OutputOf(batch, k, output));
                var miss = Math.Abs(Math.Max(floor, truth) - Math.Max(floor, _outputs[_order[k]][output]));
                var isUsable = EvaluationArchive.IsUsable(batch, k);
                sum += isUsable && miss <= MostError * spread ? miss / Math.Max(spread, double.Epsilon) : MostError;
            }

            error = Math.Max(error, sum / _evaluated);
        }

        _error += (1 - Elementary.Pow(1 - ErrorRate, _evaluated)) * (error - _error);
    }

    private Score MedianOf(Population batch)
    {
        Span<Score> scores = stackalloc Score[Math.Min(batch.Count, 64)];
        batch.Scores[..scores.Length].CopyTo(scores);
        scores.Sort();
        return scores[scores.Length / 2];
    }

    /// <summary>The one member is the best point of this start.</summary>
    private void KeepBest(Population points, int index)
    {
        if (Members.Count == 0 || points.Scores[index] < Members.Scores[0])
        {
            Members.Resize(1);
            Members.Set(0, points, index);
        }
    }
}
