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
    private const int KnotsKept = 300_000;
    private const int LongestSweep = 600;
    private const int SetbacksTolerated = 2;
    private const int Patience = 8;
    private const double WeightOfLaterSweeps = 0.03;

    private readonly AxesOptions _options;
    private readonly Profile[] _profiles;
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
        _profiles = [.. Enumerable.Range(0, Space.Dimension).Select(j => new Profile(Space, j, integers.Contains(j)))];
        _base = new Population(Space);
    }

    public override bool IsMidGeneration => _axis > 0;

    public override bool HasConverged =>
        _base.Count > 0 && !IsMidGeneration
        && (_sweep.Setbacks >= SetbacksTolerated
            || !double.IsFinite(Base.Level())
            || _sweep.Generations >= Math.Clamp(KnotsKept / Space.Dimension, 20, LongestSweep)
            || (!IsSeparable && _sweep.Idle >= Patience));

    public override double BudgetWeight => Restarts > 0 ? WeightOfLaterSweeps : _sweep.Idle > 5 * Patience ? 0.3 : 1;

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
        foreach (var profile in _profiles)
        {
            profile.Persist(state);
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
        (_sweep, _hasHint) = (new Sweep { BestProbe = Base, Best = Base }, false);
        for (var j = 0; j < _profiles.Length; j++)
        {
            _profiles[j].Begin(_base[0][j]);
        }
    }

    private void AskProbes(Population batch)
    {
        batch.Resize(Math.Min(Space.Dimension - _axis, ProbesPerBatch(Space)));
        var leastGain = (1e-14 * Math.Abs(Base.Level())) + 1e-100;
        for (var i = 0; i < batch.Count; i++)
        {
            var j = _axis + i;
            _base[0].CopyTo(batch[i]);
            batch[i][j] = _hasHint
                ? _profiles[j].Snap(Members[0][j])
                : _profiles[j].Next(leastGain, _sweep.Generations % 4 != 3, Random);
        }
    }

    private double HeightOf(Score score) => score.LevelBeside(Base) - Base.Level();

    private void RecordProbes(Population batch)
    {
        for (var i = 0; i < batch.Count; i++, _axis++)
        {
            var height = HeightOf(batch.Scores[i]);
            _sweep.NewLows += height < _profiles[_axis].Lowest.Y ? 1 : 0;
            _sweep.BestProbe = batch.Scores[i] < _sweep.BestProbe ? batch.Scores[i] : _sweep.BestProbe;
            _profiles[_axis].Add(batch[i][_axis], double.IsNaN(height) ? double.PositiveInfinity : height);
        }

        if (IsCombining && _sweep.NewLows == 0)
        {
            CompleteGeneration(Base);
        }
    }

    private void Combine(Span<double> point)
    {
        for (var j = 0; j < _profiles.Length; j++)
        {
            point[j] = _profiles[j].Lowest.X;
        }
    }

    private void Judge(Population combined)
    {
        var (expected, moved) = (0.0, 0);
        foreach (var profile in _profiles)
        {
            (expected, moved) = (expected + profile.Lowest.Y, moved + (profile.Lowest.Y < 0 ? 1 : 0));
        }

        var score = combined.Scores[0];
        var addsUp = Math.Abs(HeightOf(score) - expected) <= (-1e-6 * expected) + (1e-12 * Math.Abs(Base.Level()));
        if (addsUp && (moved > 1 || IsSeparable) && score.IsFeasible == Base.IsFeasible)
        {
            _base.Set(0, combined, 0);
            Array.ForEach(_profiles, static profile => profile.Rebase());
            (_sweep.BestProbe, _sweep.Sums) = (score, _sweep.Sums + 1);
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
        (_axis, _sweep.NewLows, _hasHint) = (0, 0, false);
    }

    /// <summary>The course of the search since its profiles were last cleared.</summary>
    private record struct Sweep(
        Score BestProbe, Score Best, int Generations, int Idle, int NewLows, int Sums, int Mismatches, int Setbacks);
}
