using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.AxisSearch;

/// <summary>
/// Brent-STEP (Baudiš and Pošík, 2015), after STEP (Langerman, Seront and Bersini, 1994). A generation probes every axis from
/// one base point, and then tries all the best coordinates together. If their gains add up, the problem is separable there and
/// the base moves on with all that is known. If together they do worse than one alone, it is not, and the sweep soon ends.
/// </summary>
internal sealed class Axes : Multistart
{
    // The constants are our choices. The default ensemble, with them in it, was tuned on BBOB instances 1 to 5.
    private const int PointsKept = 300_000;
    private const int ShortestSweep = 20;
    private const int LongestSweep = 600;
    private const int SetbacksTolerated = 2;
    private const int Patience = 8;
    private const int LongIdle = 5 * Patience;
    private const double WeightWhenLongIdle = 0.3;
    private const double WeightOfLaterSweeps = 0.03;

    // On a small budget.
    private const double WeightIfSeparable = 100;
    private const double WeightIfNotSeparable = 0.02;

    /// <summary>One generation in so many takes STEP's interval even where Brent's parabola promises a gain.</summary>
    private const int GenerationsPerForcedStep = 4;

    // The least gain worth a probe: a share of the base's value, and a floor for a value of 0.
    private const double LeastRelativeGain = 1e-14;
    private const double LeastGain = 1e-100;

    // Gains add up if their sum is right to within these shares of itself and of the base's value.
    private const double SumTolerance = 1e-6;
    private const double RoundingError = 1e-12;

    private readonly AxesOptions _options;
    private readonly UnivariateSearch[] _searches;
    private readonly Population _base;
    private Sweep _sweep;
    private int _axis;
    private bool _hasHint;
    private bool _isFromBest;

    public Axes(AxesOptions options, SearchContext context)
        : base(context)
    {
        _options = options;
        var integers = Space.Integers.ToHashSet();
        _searches = [.. Enumerable.Range(0, Space.Dimension).Select(j => new UnivariateSearch(Space, j, integers.Contains(j)))];
        _base = new Population(Space);
    }

    public override bool IsMidGeneration => _axis > 0;

    public override bool HasConverged =>
        _base.Count > 0 && !IsMidGeneration
        && (_sweep.Setbacks >= SetbacksTolerated
            || !double.IsFinite(Base.Level())
            || _sweep.Generations >= Math.Clamp(PointsKept / Space.Dimension, ShortestSweep, LongestSweep)
            || (!IsSeparable && _sweep.Idle >= Patience));

    public override double BudgetWeight => _options.SmallBudget ? WeightOnSmallBudget : UsualWeight;

    private double UsualWeight => Restarts > 0 ? WeightOfLaterSweeps : WeightOfFirstSweep;

    private double WeightOnSmallBudget
    {
        get
        {
            if (Restarts > 0 || (!IsSeparable && _sweep.Mismatches > 0))
            {
                return WeightIfNotSeparable;
            }

            return IsSeparable && _sweep.Idle <= LongIdle && Room == 0 ? WeightIfSeparable : WeightOfFirstSweep;
        }
    }

    private double WeightOfFirstSweep => _sweep.Idle > LongIdle ? WeightWhenLongIdle : 1;

    private bool IsSeparable => _sweep.Sums > _sweep.Mismatches || Space.Dimension == 1;

    private Score Base => _base.Scores[0];

    private bool IsCombining => _axis == Space.Dimension;

    public override void Ask(Population batch, double progress)
    {
        if (HasConverged)
        {
            ChooseBase();
        }

        if (Members.Count == 0 || (_base.Count == 0 && Members.Scores[0].IsFailed))
        {
            AskUniform(batch, _options.PopulationSize(Space));
        }
        else if (_base.Count == 0)
        {
            AskNear(batch, 1, Members[0]);
        }
        else if (IsCombining)
        {
            batch.Resize(1);
            Combine(batch[0]);
        }
        else
        {
            AskProbes(batch);
        }
    }

    /// <summary>The next probes try the migrant's coordinates, and the next sweep starts from it.</summary>
    public override bool Admit(Population migrants, int index)
    {
        if (migrants.Scores[index] >= Members.Scores[0])
        {
            return false;
        }

        Borrow();
        Members.Set(0, migrants, index);
        _hasHint = true;
        return true;
    }

    protected override void Learn(Population batch)
    {
        var best = batch.IndexOfBest();
        if (_base.Count == 0)
        {
            var isGiven = Members.Count == 0 && IncumbentScore < batch.Scores[best];
            BeginSweep(isGiven ? Incumbent : batch, isGiven ? 0 : best);
            if (Members.Count == 0)
            {
                Members.CopyFrom(_base);
            }
        }
        else if (IsCombining)
        {
            Judge(batch);
        }
        else
        {
            RecordProbes(batch);
        }

        if (batch.Scores[best] < Members.Scores[0])
        {
            Displace(0);
            Members.Set(0, batch, best);
        }
    }

    protected override void StartAfresh(double evaluationsLeft) => ChooseBase();

    protected override void PersistStart(StateCodec state)
    {
        _base.Persist(state);
        state.Sync(ref _sweep);
        state.SyncIndex(ref _axis, Space.Dimension);
        state.Sync(ref _hasHint);
        state.Sync(ref _isFromBest);
        foreach (var search in _searches)
        {
            search.Persist(state);
        }
    }

    /// <summary>Sweeps start in turn from the best point known and from a random one around it.</summary>
    private void ChooseBase()
    {
        _isFromBest = !_isFromBest;
        _base.Resize(0);
        Borrow();
        if (_isFromBest)
        {
            BeginSweep(Members, 0);
        }
    }

    private void BeginSweep(Population points, int index)
    {
        _base.Resize(0);
        _base.Add(points, index);
        _sweep = new Sweep { BestProbe = Base, Best = Base };
        _hasHint = false;
        for (var j = 0; j < _searches.Length; j++)
        {
            _searches[j].Begin(_base[0][j]);
        }
    }

    private void AskProbes(Population batch)
    {
        batch.Resize(Math.Min(Space.Dimension - _axis, ProbesPerBatch(Space)));
        var leastGain = (LeastRelativeGain * Math.Abs(Base.Level())) + LeastGain;
        var mayDescend = (_sweep.Generations + 1) % GenerationsPerForcedStep != 0;
        for (var i = 0; i < batch.Count; i++)
        {
            var j = _axis + i;
            _base[0].CopyTo(batch[i]);
            batch[i][j] = _hasHint
                ? _searches[j].Snap(Members[0][j])
                : _searches[j].Next(leastGain, mayDescend, Random);
        }
    }

    private double HeightOf(Score score) => score.LevelBeside(Base) - Base.Level();

    private void RecordProbes(Population batch)
    {
        for (var i = 0; i < batch.Count; i++, _axis++)
        {
            var height = HeightOf(batch.Scores[i]);
            _sweep.NewLows += height < _searches[_axis].Lowest.Y ? 1 : 0;
            _sweep.BestProbe = batch.Scores[i] < _sweep.BestProbe ? batch.Scores[i] : _sweep.BestProbe;
            _searches[_axis].Add(batch[i][_axis], double.IsNaN(height) ? double.PositiveInfinity : height);
        }

        if (IsCombining && _sweep.NewLows == 0)
        {
            CompleteGeneration(Base);
        }
    }

    private void Combine(Span<double> point)
    {
        for (var j = 0; j < _searches.Length; j++)
        {
            point[j] = _searches[j].Lowest.X;
        }
    }

    private void Judge(Population combined)
    {
        var expected = 0.0;
        var moved = 0;
        foreach (var search in _searches)
        {
            expected += search.Lowest.Y;
            moved += search.Lowest.Y < 0 ? 1 : 0;
        }

        var score = combined.Scores[0];
        var tolerance = (-SumTolerance * expected) + (RoundingError * Math.Abs(Base.Level()));
        var addsUp = Math.Abs(HeightOf(score) - expected) <= tolerance;
        if (addsUp && (moved > 1 || IsSeparable) && score.IsFeasible == Base.IsFeasible)
        {
            _base.Set(0, combined, 0);
            Array.ForEach(_searches, static search => search.Rebase());
            _sweep.BestProbe = score;
            _sweep.Sums++;
        }
        else if (moved > 1 || !addsUp)
        {
            _sweep.Mismatches++;
            _sweep.Setbacks += score > _sweep.BestProbe ? 1 : 0;
        }

        CompleteGeneration(score);
    }

    private void CompleteGeneration(Score combined)
    {
        _sweep.Idle = combined < _sweep.Best ? 0 : _sweep.Idle + 1;
        _sweep.Best = combined < _sweep.Best ? combined : _sweep.Best;
        _sweep.Generations++;
        _axis = 0;
        _sweep.NewLows = 0;
        _hasHint = false;
    }

    /// <summary>The course of the search since its axes were last cleared.</summary>
    private record struct Sweep(
        Score BestProbe, Score Best, int Generations, int Idle, int NewLows, int Sums, int Mismatches, int Setbacks);
}
