using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.Cma;

/// <summary>
/// CMA-ES (Hansen and Ostermeier, 2001) with the active update (Jastrebski and Arnold, 2006) and diagonal acceleration
/// (Akimoto and Hansen, 2020). Restarts have growing populations (Auger and Hansen, 2005), or are small and local (Hansen, 2009).
/// A repaired sample counts as injected, so the mean stays inside the bounds. This class runs the starts; the equations
/// of a generation are in <see cref="SearchDistribution"/>.
/// </summary>
internal sealed class Cmaes : Multistart
{
    /// <summary>A local restart draws σ log-uniformly from this many decades below the usual one (Hansen, 2009).</summary>
    private const double LocalSigmaDecades = 2;

    // The other constants are our choices. The default ensemble, with them in it, was tuned on BBOB instances 1 to 5.
    private const double WeightOfLocalRestarts = 0.3;
    private const double ShareNearIncumbent = 0.7;
    private const double MostAxisRatio = 3e7;

    // Standard deviations, in widths of the box.
    private const double UsualSigma = 0.2;
    private const double SigmaAtStartPoint = 0.05;

    // Limits on a growing population: its coordinates in all, and its size for each variable.
    private const int MostCoordinates = 250_000;
    private const int MostPerVariable = 500;

    /// <summary>A population is large from this multiple of the usual one.</summary>
    private const int LargePopulationFactor = 2;

    /// <summary>A larger population is expected to need fewer generations than the last, by this factor.</summary>
    private const double SpeedUpOfNextStart = 1.3;

    // The weight of the rank in violation. A light one travels fast along equalities, but may never reach the feasible side.
    private const double LightViolationWeight = 1.25;
    private const double HeavyViolationWeight = 2.5;

    // For how many generations a migrant is injected, and for how many a better start point may still move the mean.
    private const int GenerationsOfInjection = 50;
    private const int GenerationsToChooseStart = 10;

    private readonly CmaesOptions _options;
    private readonly SearchDistribution _distribution;
    private readonly Population _migrant;
    private readonly BlendedRanking _blend = new();
    private readonly ConstraintBalance _balance;
    private readonly SigmaLimits _limits;
    private readonly int _usualPopulation;
    private TerminationCriteria _termination;
    private int[] _order = [];
    private bool[] _isInjected = [];
    private int _injectionsLeft;
    private bool _isResolved = true;

    public Cmaes(CmaesOptions options, SearchContext context)
        : base(context)
    {
        _options = options;
        _usualPopulation = CmaesOptions.UsualPopulation(Space.Dimension);
        _distribution = new SearchDistribution(Space, options.LearnsCorrelations(Space));
        _migrant = new Population(Space);
        _balance = new ConstraintBalance(Space);
        _limits = new SigmaLimits(Space, options.Sigma);
        _termination = new TerminationCriteria(Space.Dimension);
        var population = options.PopulationSize(Space);
        var isGiven = Space.Start.Count > 0 && (IsLocal || population < LargePopulationFactor * _usualPopulation);
        Begin(population, options.Sigma ?? (isGiven ? SigmaAtStartPoint : UsualSigma), isGiven ? Space.Start[0] : []);
    }

    public override bool HasConverged =>
        _termination.IsMet || !_isResolved || _distribution.AxisRatio > MostAxisRatio || (IsGlobal && _termination.IsSlow);

    public override double BudgetWeight => IsLocal && Restarts > 0 ? WeightOfLocalRestarts : 1;

    private bool IsLocal => _options.Growth == 1;

    /// <summary>
    /// A large population is there to find the right basin. Following a narrow valley is cheaper with a small one.
    /// </summary>
    private bool IsGlobal => !IsLocal && _distribution.Lambda >= LargePopulationFactor * _usualPopulation;

    private long GenerationsToChooseBasin => 100 + (10L * Space.Dimension);

    /// <summary>The starts take turns with the two weights. A large population begins with the light one.</summary>
    private double ViolationWeight
    {
        get
        {
            var isLight = int.IsEvenInteger(Restarts) == IsGlobal;
            return isLight ? LightViolationWeight : HeavyViolationWeight;
        }
    }

    public override void Ask(Population batch, double progress)
    {
        _distribution.Sample(batch, Random);
        Array.Clear(_isInjected);
        for (var i = 0; i < batch.Count && Space.Limits is { } limits; i++)
        {
            if (!limits.Contains(batch[i]))
            {
                Context.Repair.Apply(batch[i], _distribution.Mean);
                Inject(i, batch[i]);
            }
        }
    }

    /// <summary>
    /// A migrant that beats all that this start has seen stands in for the worst sample until a sample beats it. A global start
    /// is left alone until it has chosen its basin, since even a few such steps draw it to a local minimum that is already known.
    /// </summary>
    public override bool Admit(Population migrants, int index)
    {
        var isChoosing = _options.Restart && IsGlobal && _termination.Generations < GenerationsToChooseBasin;
        if (isChoosing || migrants.Scores[index] >= Members.Scores[Members.IndexOfBest()])
        {
            return false;
        }

        if (Space.Start.Count > 1 && Restarts == 0 && _termination.Generations < GenerationsToChooseStart)
        {
            // It began at the first start point, before it was known which of them is best.
            migrants[index].CopyTo(_distribution.Mean);
        }

        Borrow();
        _migrant.Resize(1);
        _migrant.Set(0, migrants, index);
        _injectionsLeft = GenerationsOfInjection;
        Members.Set(Members.IndexOfWorst(), migrants, index);
        return true;
    }

    protected override void Learn(Population batch)
    {
        batch.Rank(_order);
        var best = batch.Scores[_order[0]];
        _termination.Observe(best, batch.Scores[_order[batch.Count / 2]], IncumbentScore, batch.Count);
        KeepAsMembers(batch);
        if (!batch.Scores[_order[^1]].IsFeasible && Space.IsConstrained)
        {
            _blend.Order(_options.Balance ? _balance.ScoresOf(batch) : batch.Scores, ViolationWeight, _order);
        }

        if (_injectionsLeft > 0 && _migrant.Scores[0] < best)
        {
            _injectionsLeft--;
            InjectMigrantAsBest();
        }
        else
        {
            _injectionsLeft = 0;
        }

        _distribution.Update(_order, _isInjected);
        LimitSigma();
    }

    protected override void StartAfresh(double evaluationsLeft)
    {
        var sigma = _options.Sigma ?? UsualSigma;
        if (!IsLocal)
        {
            Begin(NextPopulation(evaluationsLeft), sigma, []);
        }
        else if (Incumbent.Count > 0 && Random.NextDouble() < ShareNearIncumbent)
        {
            Borrow();
            Begin(_distribution.Lambda, DrawLocalSigma(sigma), Incumbent[0]);
        }
        else
        {
            Begin(_distribution.Lambda, DrawLocalSigma(sigma), []);
        }
    }

    protected override void PersistStart(StateCodec state)
    {
        _distribution.Persist(state);
        _termination.Persist(state);
        _migrant.Persist(state);
        Array.Resize(ref _order, _distribution.Lambda);
        Array.Resize(ref _isInjected, _distribution.Lambda);
        state.Sync(_isInjected.AsSpan());
        state.Sync(ref _injectionsLeft);
        state.Sync(ref _isResolved);
    }

    private double DrawLocalSigma(double sigma) => sigma * Elementary.Pow(10, -LocalSigmaDecades * Random.NextDouble());

    /// <summary>Starts around the given point or, with none, a random one.</summary>
    private void Begin(int population, double sigma, ReadOnlySpan<double> centre)
    {
        Space.Box.Sample(_distribution.Mean, Random);
        centre.CopyTo(_distribution.Mean);
        _distribution.Reset(population, sigma);
        Array.Resize(ref _order, population);
        Array.Resize(ref _isInjected, population);
        _termination = new TerminationCriteria(Space.Dimension);
        _injectionsLeft = 0;
        LimitSigma();
    }

    /// <summary>
    /// Grows by the usual factor, unless this is the last start that can finish: that one is sized to what is left.
    /// </summary>
    private int NextPopulation(double evaluationsLeft)
    {
        var first = _options.PopulationSize(Space);
        var most = Math.Max(first, Math.Min(MostCoordinates / Space.Dimension, MostPerVariable * Space.Dimension));
        if (_distribution.Lambda >= most)
        {
            return first;
        }

        var grown = _distribution.Lambda * _options.Growth;
        var affordable = SpeedUpOfNextStart * evaluationsLeft / _termination.Generations;
        var isLastStart = affordable < 2 * grown;
        return (int)Math.Clamp(Math.Ceiling(isLastStart ? affordable : grown), first, most);
    }

    private void Inject(int index, ReadOnlySpan<double> point)
    {
        _distribution.Inject(index, point);
        _isInjected[index] = true;
    }

    private void InjectMigrantAsBest()
    {
        var worst = _order[^1];
        Inject(worst, _migrant[0]);
        Array.Copy(_order, 0, _order, 1, _order.Length - 1);
        _order[0] = worst;
    }

    /// <summary>The members are the latest generation, with the best point of this start in place of its worst.</summary>
    private void KeepAsMembers(Population batch)
    {
        var elite = _termination.Generations > 1 ? Members.IndexOfBest() : -1;
        var worst = _order[^1];
        var keepsElite = elite >= 0 && Members.Scores[elite] < batch.Scores[_order[0]];
        if (elite >= 0 && !keepsElite)
        {
            Displace(elite);
        }

        Members.Resize(batch.Count);
        Members.Set(worst, keepsElite ? Members : batch, keepsElite ? elite : worst);
        for (var i = 0; i < batch.Count; i++)
        {
            if (i != worst)
            {
                Members.Set(i, batch, i);
            }
        }
    }

    private void LimitSigma() => _isResolved = _limits.Apply(_distribution);
}
