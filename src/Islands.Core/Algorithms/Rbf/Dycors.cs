using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.Rbf;

/// <summary>
/// DYCORS (Regis and Shoemaker, 2013): models of the evaluations so far choose each point from many candidates around the best.
/// Most of its steps here minimise the models instead, which follows constraints and converges faster. The only member is the
/// present start's best point. The archive outlives a restart.
/// </summary>
internal sealed class Dycors : Multistart
{
    /// <summary>What it asks of an adaptive allocation at first: most of it, since it makes the most of few points.</summary>
    public const double FirstWeight = 6;

    // Our choices. The weight then fades, since a point costs a thousand times the arithmetic of a population's.
    private const double WeightOfLaterStarts = 2;
    private const int StepsPerVariableBeforeFading = 150;
    private const int MostStepsBeforeFading = 1500;
    private const double LeastFading = 1e-4;

    /// <summary>A success gains this share of the best value's size, as in DYCORS, or of the values' spread if less.</summary>
    private const double LeastGain = 1e-3;

    private readonly int _designSize;
    private readonly MixedSpace _geometry;
    private readonly CentredArchive _archive;
    private readonly PointProposer _proposer;
    private readonly SearchRadius _radius;
    private readonly Block _rounded;

    /// <summary>A good migrant that came without its constraints, which the models need.</summary>
    private readonly Population _toRepeat;

    private Score _bestSeen = Score.Failed;
    private Score _lastSuccess = Score.Failed;
    private bool _hasDesign;

    public Dycors(RbfOptions options, SearchContext context)
        : base(context)
    {
        _designSize = options.PopulationSize(Space);
        _geometry = new MixedSpace(Space);
        _archive = new CentredArchive(Space, _geometry, RbfOptions.ArchiveSize(Space));
        _proposer = new PointProposer(context, _geometry, _archive);
        _radius = new SearchRadius(Space.Dimension);
        _rounded = new Block(1, Space.Dimension);
        _toRepeat = new Population(Space);
    }

    public override bool HasConverged => _radius.IsSpent;

    public override double BudgetWeight
    {
        get
        {
            var steps = Math.Min(StepsPerVariableBeforeFading * Space.Dimension, MostStepsBeforeFading);
            var youth = Math.Min(1, steps / (_proposer.Steps + 1.0));
            return (Restarts == 0 ? FirstWeight : WeightOfLaterStarts) * Math.Max(LeastFading, youth * youth * youth * youth);
        }
    }

    public override void Ask(Population batch, double progress)
    {
        if (!_hasDesign)
        {
            AskDesign(batch);
            return;
        }

        // An island that does not restart looks around the same centre again.
        if (_radius.IsSpent)
        {
            _radius.Reset();
        }

        batch.Resize(Math.Max(1, Room));
        if (_toRepeat.Count > 0)
        {
            _toRepeat[0].CopyTo(batch[0]);
            _proposer.HandOut(batch[0]);
        }

        _proposer.Propose(batch, first: _toRepeat.Count, _radius.Sigma);
        _toRepeat.Resize(0);
    }

    public override void AskSpare(Population batch) => _proposer.Propose(batch, first: 0, _radius.Sigma);

    /// <summary>They have been observed already.</summary>
    public override void TellSpare(Population results)
    {
    }

    /// <summary>
    /// Another's point becomes the centre of a later start only if it beats all that was seen. Any other would draw the search
    /// back into a basin that it has left.
    /// </summary>
    public override bool Observe(Population evaluations, int index)
    {
        if (!HasConstraints(evaluations, index))
        {
            return false;
        }

        var isRecord = evaluations.Scores[index] < _bestSeen;
        var (place, isNew, isOwn) = Keep(evaluations, index);
        if ((isOwn || isRecord || Restarts == 0) && TryAsCentre(place) && !isOwn)
        {
            Borrow();
        }

        return isNew;
    }

    public override bool Admit(Population migrants, int index)
    {
        var score = migrants.Scores[index];
        if (!double.IsFinite(score.Value) || (_archive.Centre >= 0 && _archive.Points.Scores[_archive.Centre] <= score))
        {
            return false;
        }

        if (HasConstraints(migrants, index) || _archive.IndexOf(Rounded(migrants[index])) >= 0)
        {
            if (!TryAsCentre(Keep(migrants, index).Place))
            {
                return false;
            }
        }
        else if (_toRepeat.Count == 0 || score < _toRepeat.Scores[0])
        {
            _toRepeat.Resize(0);
            _toRepeat.Add(migrants, index);
            _geometry.Round(_toRepeat[0]);
        }

        Borrow();
        return true;
    }

    protected override void Learn(Population batch)
    {
        for (var i = 0; i < batch.Count; i++)
        {
            TryAsCentre(Keep(batch, i).Place);
        }

        if (Members.Count == 0)
        {
            Members.Add(batch, batch.IndexOfBest());
        }

        if (Restarts == 0 && _archive.TryMeasureOutputs())
        {
            ChooseCentreAgain();
        }

        if (!_hasDesign)
        {
            _hasDesign = true;
            _lastSuccess = _archive.CentreScore;
        }
        else if (HasGained())
        {
            _lastSuccess = _archive.CentreScore;
            _radius.Succeed();
        }
        else if (_archive.Centre >= 0)
        {
            _radius.Fail(batch.Count);
        }
    }

    protected override void StartAfresh(double evaluationsLeft)
    {
        _hasDesign = false;
        _archive.ForgetCentre();
        _proposer.ForgetPending();
        _toRepeat.Resize(0);
        _radius.Reset();
    }

    protected override void PersistStart(StateCodec state)
    {
        _archive.Persist(state);
        _proposer.Persist(state);
        _radius.Persist(state);
        _toRepeat.Persist(state);
        state.Sync(ref _bestSeen);
        state.Sync(ref _lastSuccess);
        state.Sync(ref _hasDesign);
    }

    /// <summary>Points that are known already count towards the first design. Every other restart is near the best one.</summary>
    private void AskDesign(Population batch)
    {
        var wanted = Restarts == 0 ? _designSize - _archive.Points.Count : _designSize / 2;
        batch.Resize(Math.Max(1, Math.Max(wanted, Room)));
        var isNear = Restarts % 2 == 1 && Incumbent.Count > 0;
        if (isNear)
        {
            Borrow();
        }

        _proposer.Design(batch, isNear ? Rounded(Incumbent[0]) : []);
    }

    /// <summary>The constraints weigh differently now.</summary>
    private void ChooseCentreAgain()
    {
        for (var i = 0; i < _archive.Points.Count; i++)
        {
            TryAsCentre(i);
        }
    }

    private bool HasGained()
    {
        var score = _archive.CentreScore;
        var size = score.IsFeasible ? Math.Min(Math.Abs(score.Value), _archive.ValueSpread) : score.Violation;
        return ScoreGap.Between(score, _lastSuccess) > LeastGain * size;
    }

    /// <summary>Puts an evaluation into the archive, unless its point is there.</summary>
    private (int Place, bool IsNew, bool IsOwn) Keep(Population evaluations, int index)
    {
        var score = evaluations.Scores[index];
        _bestSeen = score < _bestSeen ? score : _bestSeen;
        var point = Rounded(evaluations[index]);
        var isOwn = _proposer.Receive(point);
        var place = _archive.IndexOf(point);
        return place >= 0 ? (place, false, isOwn) : (_archive.Add(point, score, evaluations.ConstraintsOf(index)), true, isOwn);
    }

    private bool TryAsCentre(int place)
    {
        if (!_archive.TryAsCentre(place))
        {
            return false;
        }

        Members.Resize(1);
        Members.Set(0, _archive.Points, place);
        return true;
    }

    private bool HasConstraints(Population points, int index) =>
        !Space.IsConstrained || points.Scores[index].IsFailed || points.ConstraintsOf(index) is [not double.NaN, ..];

    private Span<double> Rounded(ReadOnlySpan<double> point)
    {
        point.CopyTo(_rounded[0]);
        _geometry.Round(_rounded[0]);
        return _rounded[0];
    }
}
