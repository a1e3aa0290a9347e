using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.Sqp;

/// <summary>
/// Sequential quadratic programming (Han, 1977; Powell, 1978). This class chooses where each <see cref="SqpDescent"/> starts and
/// when it is given up. The first descent is the island's present start; the others only fill the room that it leaves. A
/// generation is one batch, and the only member is the best point since the last restart.
/// </summary>
internal sealed class SqpMultistart : Multistart
{
    // The constants are our choices.
    private const double ShareOfHops = 0.5;
    private const double ShareRedrawn = 0.3;
    private const int MostDescents = 64;
    private const int MostNumbersInDescents = 1_000_000;

    /// <summary>A descent is outrun if its pace is less than this share of its distance from the best known.</summary>
    private const double OutrunShare = 0.01;

    /// <summary>Results that differ by less than this share are taken for the same minimum.</summary>
    private const double SameMinimum = 1e-7;

    private readonly SqpOptions _options;
    private readonly SqpBudget _budget;
    private readonly Subproblem _subproblem;
    private readonly OutputPrecision _precision = new();
    private readonly List<SqpDescent> _descents = [];
    private readonly int _mostDescents;
    private readonly Population _bestObserved;
    private readonly Population _start;
    private Score _bestReached = Score.Failed;
    private int _descentsAsked;
    private bool _hasStarted;
    private bool _isPolishing;

    /// <summary>True until the present start has an evaluated point.</summary>
    private bool _isMemberStale = true;

    public SqpMultistart(SqpOptions options, SearchContext context)
        : base(context)
    {
        _options = options;
        _budget = new SqpBudget(Space, options.HeadStart);
        _subproblem = new Subproblem(Space);
        _bestObserved = new Population(Space, 1, keepsOutputs: true);
        _start = new Population(Space, 1);
        var numbersEach = Space.Dimension * (Space.Dimension + (3 * Linearization.OutputsOf(Space)));
        _mostDescents = Math.Clamp(MostNumbersInDescents / numbersEach, 1, MostDescents);
        AddDescent();
    }

    public override bool HasConverged => _hasStarted && Present.IsOver;

    public override double BudgetWeight => _budget.Weight(Restarts == 0, IsLeading ? Present.Steps : null);

    private bool IsLeading => !Present.IsOver && (_isPolishing || (!_isMemberStale && Members.Scores[0] <= IncumbentScore));

    private SqpDescent Present => _descents[0];

    public override void Ask(Population batch, double progress)
    {
        _descentsAsked = 0;
        var candidates = Math.Max(_options.PopulationSize(Space), Room);
        if (!_hasStarted)
        {
            AskUniform(batch, candidates);
        }
        else if (Present.IsOver)
        {
            AskNear(batch, candidates, Members[0]);
        }
        else
        {
            batch.Resize(0);
            do
            {
                NextDescent().Ask(batch, Math.Max(0, Room - batch.Count));
            }
            while (batch.Count < Room && _descentsAsked < _mostDescents);
        }
    }

    /// <summary>A descent that is under way is seen through. The best migrant then gets its turn at the restart.</summary>
    public override bool Admit(Population migrants, int index)
    {
        var score = migrants.Scores[index];
        var isBusy = !Present.IsOver && (Present.Steps > 0 || _isPolishing);
        if (isBusy || score >= Members.Scores[0] || score > IncumbentScore || score >= _bestReached)
        {
            return false;
        }

        Polish(migrants, index);
        return true;
    }

    /// <summary>A point that comes with its outputs need not be evaluated again when a descent starts from it.</summary>
    public override bool Observe(Population evaluations, int index)
    {
        if (evaluations.Scores[index] >= (_bestObserved.Count == 0 ? Score.Failed : _bestObserved.Scores[0]))
        {
            return false;
        }

        _bestObserved.Resize(1);
        _bestObserved.Set(0, evaluations, index);
        return true;
    }

    protected override void Learn(Population batch)
    {
        _budget.Count(batch.Count, _descentsAsked > 0 ? Present.Asked : _options.PopulationSize(Space));
        var best = batch.IndexOfBest();
        var isProgress = _isMemberStale || batch.Scores[best] < Members.Scores[0];
        if (isProgress)
        {
            SetMember(batch, best);
        }

        if (!_hasStarted)
        {
            StartFirst(batch, best);
        }
        else if (_descentsAsked > 0)
        {
            TellDescents(batch);
        }
        else if (isProgress)
        {
            Present.Begin(batch, best, _options.Step);
        }
    }

    protected override void StartAfresh(double evaluationsLeft)
    {
        _bestReached = Members.Scores[0] < _bestReached ? Members.Scores[0] : _bestReached;
        if (IncumbentScore < _bestReached && !IsSameMinimum(IncumbentScore, _bestReached))
        {
            Polish(Incumbent, 0);
            return;
        }

        _isPolishing = false;
        Displace(0);
        _isMemberStale = true;
        PromoteBestDescent();
        if (Present.IsOver && BeginElsewhere(Present))
        {
            Borrow();
        }
    }

    protected override void PersistStart(StateCodec state)
    {
        var descents = _descents.Count;
        state.SyncIndex(ref descents, _mostDescents);
        while (_descents.Count < descents)
        {
            AddDescent();
        }

        _descents.ForEach(descent => descent.Persist(state));
        _precision.Persist(state);
        _bestObserved.Persist(state);
        state.Sync(ref _bestReached);
        _budget.Persist(state);
        state.SyncIndex(ref _descentsAsked, descents);
        state.Sync(ref _isMemberStale);
        state.Sync(ref _hasStarted);
        state.Sync(ref _isPolishing);
    }

    private static bool IsSameMinimum(Score a, Score b) =>
        a.IsFeasible && b.IsFeasible && Math.Abs(a.Value - b.Value) <= SameMinimum * Math.Abs(a.Value);

    private void AddDescent() => _descents.Add(new SqpDescent(Context, _subproblem, _precision));

    private SqpDescent NextDescent()
    {
        if (_descentsAsked == _descents.Count)
        {
            AddDescent();
        }

        var descent = _descents[_descentsAsked++];
        if (descent.IsOver)
        {
            BeginElsewhere(descent);
        }

        return descent;
    }

    /// <summary>The user's start point comes first even if it is infeasible, since it is likely to be near the answer.</summary>
    private void StartFirst(Population candidates, int best)
    {
        _precision.Measure(candidates);
        if (_bestObserved.Count > 0 && (Space.Start.Count > 0 || _bestObserved.Scores[0] < candidates.Scores[best]))
        {
            Present.Begin(_bestObserved, 0, _options.Step);
            _isPolishing = true;
        }

        if (Present.IsOver)
        {
            Present.Begin(candidates, best, _options.Step);
        }

        _hasStarted = double.IsFinite(candidates.Scores[best].Value) || !Present.IsOver;
    }

    private void TellDescents(Population batch)
    {
        for (int k = 0, first = 0; k < _descentsAsked; k++)
        {
            var descent = _descents[k];
            var count = descent.Asked;
            descent.Tell(batch, first);
            first += count;
            if (IsOutrun(descent) && !(k == 0 && _isPolishing))
            {
                descent.End();
            }
            else if (descent.IsOver)
            {
                _budget.CountEnd(descent);
            }
        }
    }

    /// <summary>Whether it is creeping towards a minimum that is known, or towards a worse one.</summary>
    private bool IsOutrun(SqpDescent descent)
    {
        if (!_bestReached.IsFeasible || descent.Steps == 0)
        {
            return false;
        }

        var lag = descent.Merit - _bestReached.Value;
        var same = SameMinimum * Math.Abs(_bestReached.Value);
        return lag > -same && descent.Pace < Math.Max(same, OutrunShare * lag);
    }

    private void PromoteBestDescent()
    {
        for (var k = 1; k < _descents.Count; k++)
        {
            if (!_descents[k].IsOver && (Present.IsOver || _descents[k].Merit < Present.Merit))
            {
                (_descents[0], _descents[k]) = (_descents[k], _descents[0]);
            }
        }
    }

    /// <summary>Starts at a random point, or hops: draws some coordinates of the best point afresh. True for a hop.</summary>
    private bool BeginElsewhere(SqpDescent descent)
    {
        AskUniform(_start, 1);
        var isHop = Incumbent.Count > 0 && Random.NextDouble() < ShareOfHops;
        var certain = Random.Next(Space.Dimension);
        for (var j = 0; isHop && j < Space.Dimension; j++)
        {
            _start[0][j] = j == certain || Random.NextDouble() < ShareRedrawn ? _start[0][j] : Incumbent[0][j];
        }

        descent.Begin(_start[0], _options.Step);
        return isHop;
    }

    private void Polish(Population points, int index)
    {
        Borrow();
        Displace(0);
        SetMember(points, index);
        _isPolishing = true;
        if (_bestObserved.Count > 0 && _bestObserved.Scores[0] <= points.Scores[index])
        {
            Present.Begin(_bestObserved, 0, _options.Step);
        }
        else
        {
            Present.Begin(points[index], _options.Step);
        }
    }

    private void SetMember(Population points, int index)
    {
        Members.Resize(1);
        Members.Set(0, points, index);
        _isMemberStale = false;
    }
}
