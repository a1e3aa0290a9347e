using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.Cma;

/// <summary>
/// CMA-ES (Hansen and Ostermeier, 2001) with the active update (Jastrebski and Arnold, 2006) and diagonal acceleration
/// (Akimoto and Hansen, 2020). Restarts have growing populations (Auger and Hansen, 2005), or are small and local (Hansen, 2009).
/// It uses only the ranks of the scores, so constraints need nothing more.
/// </summary>
internal sealed class Cmaes : Multistart
{
    private const int MostCoordinates = 500_000;
    private const int MostPerVariable = 500;
    private const double WidestScale = 0.4;
    private const double Sig = 0.2;
    private const double Small = 0.3;
    private const double Near = 0.5;
    private const double Pull = 50;

    private readonly CmaesOptions _options;
    private readonly Gaussian _gaussian;
    private readonly Mirror? _mirror;
    private readonly Population _guide;
    private readonly Block _scratch;
    private readonly bool[] _isInteger;
    private Progress _progress;
    private int[] _order = [];
    private bool[] _isInjected = [];
    private int _guideGenerations;
    private bool _isResolved = true;

    public Cmaes(CmaesOptions options, SearchContext context)
        : base(context)
    {
        _options = options;
        _gaussian = new Gaussian(Space, options.LearnsCorrelations(Space));
        _mirror = Space.IsBounded && context.Repair.Mode == RepairMode.Reflect ? new Mirror(Space.Box) : null;
        _guide = new Population(Space);
        _scratch = new Block(1, Space.Dimension);
        _isInteger = new bool[Space.Dimension];
        foreach (var j in Space.Integers)
        {
            _isInteger[j] = true;
        }

        _progress = new Progress(Space.Dimension);
        var isGiven = Space.Start.Count > 0 && options.Population is null;
        Begin(options.PopulationSize(Space), options.Sigma ?? (isGiven ? 0.05 : Sig), isGiven ? Space.Start[0] : []);
    }

    public override bool HasConverged => _progress.IsSpent || !_isResolved;

    public override double Appetite => IsLocal && Restarts > 0 ? Small : 1;

    private bool IsLocal => _options.Growth == 1;

    public override void Ask(Population batch, double progress)
    {
        _gaussian.Sample(batch, Random);
        Array.Clear(_isInjected);
        for (var i = 0; i < batch.Count && Space.IsBounded; i++)
        {
            if (_mirror is not null)
            {
                _mirror.Fold(batch[i]);
            }
            else if (!Space.Box.Contains(batch[i]))
            {
                Context.Repair.Apply(batch[i], _gaussian.Mean);
                Inject(i, batch[i]);
            }
        }
    }

    /// <summary>A migrant that beats all that this start has seen stands in for the worst sample of the next generations.</summary>
    public override bool Admit(Population migrants, int index)
    {
        if (migrants.Scores[index] >= Members.Scores[Members.IndexOfBest()])
        {
            return false;
        }

        _guide.Resize(1);
        _guide.Set(0, migrants, index);
        _guideGenerations = IsLocal || (Restarts == 0 && _options.Population is null) ? (int)Pull : 1;
        Members.Set(Members.IndexOfWorst(), migrants, index);
        if (_guideGenerations > 1)
        {
            Borrow();
        }

        return true;
    }

    protected override void Learn(Population batch)
    {
        batch.Rank(_order);
        var best = batch.Scores[_order[0]];
        _progress.Observe(best, batch.Scores[_order[batch.Count / 2]], IncumbentScore, batch.Count);
        KeepAsMembers(batch);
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
        var sigma = _options.Sigma ?? Sig;
        if (!IsLocal)
        {
            Begin(NextPopulation(evaluationsLeft), sigma, []);
        }
        else if (Incumbent.Count > 0 && Random.NextDouble() < Near)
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
        if (!centre.IsEmpty)
        {
            centre.CopyTo(_scratch[0]);
            _mirror?.Unfold(_scratch[0], centre);
            _scratch[0].CopyTo(_gaussian.Mean);
        }

        _gaussian.Reset(population, sigma);
        Array.Resize(ref _order, population);
        Array.Resize(ref _isInjected, population);
        (_progress, _guideGenerations) = (new Progress(Space.Dimension), 0);
        LimitScales();
    }

    /// <summary>Grows by the usual factor, unless this is the last start that can finish: that one is sized to what is left.</summary>
    private int NextPopulation(double evaluationsLeft)
    {
        var first = _options.PopulationSize(Space);
        var most = Math.Max(first, Math.Min(MostCoordinates / Space.Dimension, MostPerVariable * Space.Dimension));
        if (_gaussian.Population >= most)
        {
            return first;
        }

        var grown = _gaussian.Population * _options.Growth;
        var affordable = 1 * evaluationsLeft / _progress.Generations;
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
        _guide[0].CopyTo(_scratch[0]);
        _mirror?.Unfold(_scratch[0], _gaussian.Mean);
        Inject(worst, _scratch[0]);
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
            var least = _isInteger[j] ? leastForInteger : (0.01 * Math.Abs(mean[j]) * 1e-15) + (1e-40 * widths[j]);
            var most = Space.IsBounded ? Math.Max(WidestScale, _options.Sigma ?? 0) * widths[j] : 1e30 * widths[j];
            _isResolved |= !_isInteger[j] && scales[j] > resolution;
            scales[j] = scales[j] > most ? most : scales[j] >= least ? scales[j] : least;
        }
    }
}
