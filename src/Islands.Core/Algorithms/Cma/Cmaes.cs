using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.Cma;

/// <summary>
/// CMA-ES (Hansen and Ostermeier, 2001) with the active update (Jastrebski and Arnold, 2006) and diagonal acceleration
/// (Akimoto and Hansen, 2020). Restarts have growing populations (Auger and Hansen, 2005), or are small and local (Hansen, 2009).
/// A repaired sample counts as injected, so the mean stays inside the bounds.
/// </summary>
internal sealed class Cmaes : Multistart
{
    private const int MostCoordinates = 250_000;
    private const int MostPerVariable = 500;
    private const double SigmaAtStartPoint = 0.05;
    private const double WidestScale = 0.4;
    private const double MostAxisRatio = 3e7;
    private const double UsualSigma = 0.2;
    private const double WeightOfLocalRestarts = 0.3;
    private const double ShareNearIncumbent = 0.7;
    private const int GenerationsOfGuidance = 50;


    private readonly CmaesOptions _options;
    private readonly Gaussian _gaussian;
    private readonly Population _guide;
    private readonly BlendedRanking _blend = new();
    private readonly bool[] _isInteger;
    private readonly int _usualPopulation;
    private Progress _progress;
    private int[] _order = [];
    private bool[] _isInjected = [];
    private int _guideGenerations;
    private bool _isResolved = true;

    public Cmaes(CmaesOptions options, SearchContext context)
        : base(context)
    {
        _options = options;
        _usualPopulation = CmaesOptions.UsualPopulation(Space.Dimension);
        _gaussian = new Gaussian(Space, options.LearnsCorrelations(Space));
        _guide = new Population(Space);
        _isInteger = new bool[Space.Dimension];
        foreach (var j in Space.Integers)
        {
            _isInteger[j] = true;
        }

        _progress = new Progress(Space.Dimension);
        var population = options.PopulationSize(Space);
        var isGiven = Space.Start.Count > 0 && (IsLocal || population < 2 * _usualPopulation);
        Begin(population, options.Sigma ?? (isGiven ? SigmaAtStartPoint : UsualSigma), isGiven ? Space.Start[0] : []);
    }

    public override bool HasConverged =>
        _progress.IsSpent || !_isResolved || _gaussian.AxisRatio > MostAxisRatio || (IsGlobal && _progress.IsCreeping);

    public override double BudgetWeight => IsLocal && Restarts > 0 ? WeightOfLocalRestarts : 1;

    private bool IsLocal => _options.Growth == 1;

    /// <summary>
    /// A large population is there to find the right basin. Following a narrow valley is cheaper with a small one.
    /// </summary>
    private bool IsGlobal => !IsLocal && _gaussian.Population >= 2 * _usualPopulation;

    public override void Ask(Population batch, double progress)
    {
        _gaussian.Sample(batch, Random);
        Array.Clear(_isInjected);
        for (var i = 0; i < batch.Count && Space.IsBounded; i++)
        {
            if (!Space.Box.Contains(batch[i]))
            {
                Context.Repair.Apply(batch[i], _gaussian.Mean);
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
        var isChoosing = _options.Restart && IsGlobal && _progress.Generations < 100 + (10L * Space.Dimension);
        if (isChoosing || migrants.Scores[index] >= Members.Scores[Members.IndexOfBest()])
        {
            return false;
        }

        if (Space.Start.Count > 1 && Restarts == 0 && _progress.Generations < 10)
        {
            // It began at the first start point, before it was known which of them is best.
            migrants[index].CopyTo(_gaussian.Mean);
        }

        Borrow();
        _guide.Resize(1);
        _guide.Set(0, migrants, index);
        _guideGenerations = GenerationsOfGuidance;
        Members.Set(Members.IndexOfWorst(), migrants, index);
        return true;
    }

    protected override void Learn(Population batch)
    {
        batch.Rank(_order);
        var best = batch.Scores[_order[0]];
        _progress.Observe(best, batch.Scores[_order[batch.Count / 2]], IncumbentScore, batch.Count);
        KeepAsMembers(batch);
        if (!batch.Scores[_order[^1]].IsFeasible && Space.IsConstrained)
        {
            // A light weight travels fast along equalities, but may never reach the feasible side. The starts take turns.
            _blend.Order(batch.Scores, Restarts % 2 == (IsGlobal ? 0 : 1) ? 1.25 : 2.5, _order);
        }

        _guideGenerations = _guideGenerations > 0 && _guide.Scores[0] < best ? _guideGenerations : 0;
        if (_guideGenerations > 0)
        {
            _guideGenerations--;
            LeadWithGuide();
        }

        _gaussian.Update(_order, _isInjected);
        LimitScales();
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
            Begin(_gaussian.Population, sigma * Elementary.Pow(10, -2 * Random.NextDouble()), Incumbent[0]);
        }
        else
        {
            Begin(_gaussian.Population, sigma * Elementary.Pow(10, -2 * Random.NextDouble()), []);
        }
    }

    protected override void PersistStart(StateCodec state)
    {
        _gaussian.Persist(state);
        _progress.Persist(state);
        _guide.Persist(state);
        Array.Resize(ref _order, _gaussian.Population);
        Array.Resize(ref _isInjected, _gaussian.Population);
        state.Sync(_isInjected.AsSpan());
        state.Sync(ref _guideGenerations);
        state.Sync(ref _isResolved);
    }

    /// <summary>Starts around the given point or, with none, a random one.</summary>
    private void Begin(int population, double sigma, ReadOnlySpan<double> centre)
    {
        Space.Box.Sample(_gaussian.Mean, Random);
        centre.CopyTo(_gaussian.Mean);
        _gaussian.Reset(population, sigma);
        Array.Resize(ref _order, population);
        Array.Resize(ref _isInjected, population);
        (_progress, _guideGenerations) = (new Progress(Space.Dimension), 0);
        LimitScales();
    }

    /// <summary>
    /// Grows by the usual factor, unless this is the last start that can finish: that one is sized to what is left.
    /// </summary>
    private int NextPopulation(double evaluationsLeft)
    {
        var first = _options.PopulationSize(Space);
        var most = Math.Max(first, Math.Min(MostCoordinates / Space.Dimension, MostPerVariable * Space.Dimension));
        if (_gaussian.Population >= most)
        {
            return first;
        }

        var grown = _gaussian.Population * _options.Growth;

        // A larger population needs somewhat fewer generations.
        var affordable = 1.3 * evaluationsLeft / _progress.Generations;
        return (int)Math.Clamp(Math.Ceiling(affordable < 2 * grown ? affordable : grown), first, most);
    }

    private void Inject(int index, ReadOnlySpan<double> point)
    {
        _gaussian.Inject(index, point);
        _isInjected[index] = true;
    }

    private void LeadWithGuide()
    {
        var worst = _order[^1];
        Inject(worst, _guide[0]);
        Array.Copy(_order, 0, _order, 1, _order.Length - 1);
        _order[0] = worst;
    }

    /// <summary>The members are the latest generation, with the best point of this start in place of its worst.</summary>
    private void KeepAsMembers(Population batch)
    {
        var (elite, worst) = (_progress.Generations > 1 ? Members.IndexOfBest() : -1, _order[^1]);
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

    /// <summary>
    /// No coordinate may spread far beyond the box or vanish, and an integer keeps a chance of changing (Marty, Hansen, Auger,
    /// Semet and Héron, 2024).
    /// </summary>
    private void LimitScales()
    {
        var scales = _gaussian.Scales;
        var mean = _gaussian.Mean;
        var widths = Space.Box.Width;
        var leastForInteger = Math.Min(0.2, _gaussian.Mass / Space.Dimension);
        _isResolved = Space.Integers.Count == Space.Dimension;
        for (var j = 0; j < Space.Dimension; j++)
        {
            var resolution = Resolution.At(mean[j], widths[j]);
            var least = _isInteger[j] ? leastForInteger : (1e-17 * Math.Abs(mean[j])) + (1e-40 * widths[j]);
            var most = Space.IsBounded ? Math.Max(WidestScale, _options.Sigma ?? 0) * widths[j] : 1e30 * widths[j];
            _isResolved |= !_isInteger[j] && scales[j] > resolution;
            scales[j] = scales[j] > most ? most : scales[j] >= least ? scales[j] : least;
        }
    }
}
