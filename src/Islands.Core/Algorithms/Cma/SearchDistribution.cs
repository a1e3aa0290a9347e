using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.Cma;

/// <summary>
/// The distribution that CMA-ES samples, and its update. Symbols and equation numbers are those of Hansen, "The CMA Evolution
/// Strategy: A Tutorial" (2016). It follows Akimoto and Hansen (2020) instead in two things. The covariance is σ² D C D, with
/// correlations C and a diagonal D that learns faster. And each path has a γ, the variance that it would have by now under
/// random selection, which stands where the tutorial assumes 1 or corrects by δ(h_σ).
/// </summary>
internal sealed class SearchDistribution(SearchSpace space, bool learnsCorrelations)
{
    public const int LeastLambda = 4;

    /// <summary>Akimoto and Hansen's β_thresh: the axis ratio of C above which D learns more slowly.</summary>
    private const double BetaThreshold = 2;

    /// <summary>C is factorised once its learning rates have added up to this, over n. Our choice; theirs is 0.1.</summary>
    private const double MostStaleness = 0.25;

    /// <summary>The most that ln σ grows in a generation, which injected points could else blow up (Hansen, 2011).</summary>
    private const double MostLogSigmaChange = 1;

    // Our choices. Each round of a fit to points keeps some of the old shape, so that few points cannot flatten it.
    private const int RoundsOfShapeFit = 20;
    private const double ShapeKept = 0.3;

    // Guards against overflow and division by zero.
    private const double LongestInjectedStep = 1e100;
    private const double LeastSquaredNorm = 1e-30;

    private readonly int _n = space.Dimension;
    private readonly CorrelationMatrix? _c = learnsCorrelations ? new CorrelationMatrix(space.Dimension) : null;
    private readonly Block _state = new(5, space.Dimension);
    private readonly Block _scratch = new(3, space.Dimension);
    private readonly Block _z = new(0, space.Dimension);
    private readonly Block _y = new(0, space.Dimension);
    private readonly Block _otherZ = new(0, space.Dimension);
    private readonly Block _otherY = new(0, space.Dimension);
    private StrategyParameters _parameters = new(space.Dimension, LeastLambda);

    // The w° of eq. 46, by sample.
    private double[] _weights = [];
    private double _gammaSigma;
    private double _gammaC;
    private double _gammaD;
    private double _staleness;

    public int Lambda => _parameters.Lambda;

    public double MuEff => _parameters.MuEff;

    /// <summary>The square root of C's condition number.</summary>
    public double AxisRatio => _c?.AxisRatio ?? 1;

    public Span<double> Mean => _state[0];

    /// <summary>σ · D, the standard deviation of each coordinate. Only the product is ever needed, so σ is not kept.</summary>
    public Span<double> Sigma => _state[1];

    /// <summary>The evolution path of σ.</summary>
    private Span<double> PSigma => _state[2];

    /// <summary>The evolution path of C.</summary>
    private Span<double> PC => _state[3];

    /// <summary>The evolution path of D.</summary>
    private Span<double> PD => _state[4];

    /// <summary>The parents' weighted mean of z, which stands for the tutorial's C^(-1/2) · y_w.</summary>
    private Span<double> ZW => _scratch[0];

    /// <summary>The parents' weighted mean of y.</summary>
    private Span<double> YW => _scratch[1];

    /// <summary>The factors by which D is about to change.</summary>
    private Span<double> DFactors => _scratch[2];

    private Block Y => _c is null ? _z : _y;

    /// <summary>Forgets all that was learnt, apart from the mean. <paramref name="sigma"/> is in widths of the box.</summary>
    public void Reset(int lambda, double sigma)
    {
        Resize(lambda);
        Sigma.Clear();
        Rows.AddScaled(Sigma, sigma, space.Box.Width);
        _c?.Reset();
        PSigma.Clear();
        PC.Clear();
        PD.Clear();
        _gammaSigma = 0;
        _gammaC = 0;
        _gammaD = 0;
        _staleness = 0;
    }

    /// <summary>Draws the generation that the next update learns from.</summary>
    public void Sample(Population batch, RandomStream random) => Sample(batch, random, _z, Y);

    /// <summary>Draws as many points again, and leaves the generation as it is.</summary>
    public void Draw(Population points, RandomStream random)
    {
        _otherZ.Reserve(Lambda);
        _otherY.Reserve(Lambda);
        Sample(points, random, _otherZ, _c is null ? _otherZ : _otherY);
    }

    /// <summary>Lets a point that was not drawn stand for a sample, its step cut to a plausible length (Hansen, 2011).</summary>
    public void Inject(int k, ReadOnlySpan<double> x)
    {
        for (var j = 0; j < _n; j++)
        {
            Y[k][j] = _z[k][j] = Math.Clamp((x[j] - Mean[j]) / Sigma[j], -LongestInjectedStep, LongestInjectedStep);
        }

        _c?.Whiten(_z[k]);
        var longestNorm = Math.Sqrt(_n) + (2.0 * _n / (_n + 2));
        var cut = longestNorm / Math.Sqrt(Rows.Dot(_z[k], _z[k]));
        if (cut < 1)
        {
            Rows.Scale(_z[k], cut);
            if (_c is not null)
            {
                Rows.Scale(_y[k], cut);
            }
        }
    }

    /// <summary>
    /// Takes on the shape of points around the mean, by Tyler's (1987) estimator, to which only their directions matter. The
    /// size is such that a quarter of them are nearer than a usual sample.
    /// </summary>
    public void FitTo(Population points)
    {
        var squares = new double[points.Count];
        var weights = new double[points.Count];
        for (var round = 0; round < RoundsOfShapeFit && _c is not null; round++)
        {
            Measure(points, squares);
            for (var k = 0; k < points.Count; k++)
            {
                weights[k] = double.IsNormal(squares[k]) ? (1 - ShapeKept) * _n / points.Count / squares[k] : 0;
            }

            _c.Learn(ShapeKept, _otherY, weights);
            _c.Factorise(DFactors);
            Scaling.Multiply(Sigma, DFactors);
        }

        Measure(points, squares);
        Array.Sort(squares);
        Rows.Scale(Sigma, Math.Sqrt(squares[points.Count / 4] / _n));
    }

    /// <summary>Writes the upper triangular matrices that take a row x - m to its z, and back.</summary>
    public void WriteBases(Block whitening, Block colouring)
    {
        whitening.Slice(0, _n).Clear();
        for (var j = 0; j < _n; j++)
        {
            whitening[j][j] = 1;
        }

        whitening.Slice(0, _n).CopyTo(colouring.Slice(0, _n));
        _c?.Colour(whitening, colouring, _n);
        for (var j = 0; j < _n; j++)
        {
            Scaling.Multiply(colouring[j], Sigma);
            whitening[j][j] = 1 / Sigma[j];
            _c?.Whiten(whitening[j]);
        }
    }

    /// <param name="order">The samples, best first.</param>
    /// <param name="isInjected">Marks those that were not drawn, which must not shrink the distribution.</param>
    public void Update(ReadOnlySpan<int> order, ReadOnlySpan<bool> isInjected)
    {
        // Eq. 41: y_w = Σ w_i y_i, over the μ best.
        Recombine(order);

        // Eq. 42, with c_m = 1: m ← m + σ D y_w.
        Scaling.Place(Mean, Mean, Sigma, YW);

        // Eq. 43.
        Cumulate(PSigma, ref _gammaSigma, _parameters.CSigma, ZW);
        var squaredNorm = Rows.Dot(PSigma, PSigma);

        // Eq. 45, with Akimoto and Hansen's h_σ. While σ is far too small, a long path says nothing about the shape.
        // Without h_σ the paths stand still here, where both papers let them fade.
        var hSigma = squaredNorm / _gammaSigma < (2 + (4.0 / (_n + 1))) * _n;
        if (hSigma)
        {
            Cumulate(PC, ref _gammaC, _parameters.Full.CC, YW);
            Cumulate(PD, ref _gammaD, _parameters.Diagonal.CC, YW);
        }

        // Eq. 46.
        var negativeSum = WeighSamples(order, isInjected);

        // Eq. 47, for each part of the covariance.
        UpdateD(negativeSum);
        UpdateC(negativeSum);

        // Eq. 44: σ ← σ exp(c_σ / d_σ · (‖p_σ‖ / E‖N(0, I)‖ - √γ_σ)).
        var excess = (Math.Sqrt(squaredNorm) / _parameters.ChiN) - Math.Sqrt(_gammaSigma);
        Rows.Scale(Sigma, Elementary.Exp(Math.Min(MostLogSigmaChange, _parameters.CSigma / _parameters.DSigma * excess)));
    }

    public void Persist(StateCodec state)
    {
        var lambda = state.Synced(Lambda);
        state.Expect(lambda, _n * sizeof(double));
        Resize(Math.Max(LeastLambda, lambda));
        _state.Persist(state, _state.Capacity);
        _z.Persist(state, Lambda);
        _y.Persist(state, _c is null ? 0 : Lambda);
        _c?.Persist(state);
        state.Sync(ref _gammaSigma);
        state.Sync(ref _gammaC);
        state.Sync(ref _gammaD);
        state.Sync(ref _staleness);
    }

    private void Sample(Population batch, RandomStream random, Block z, Block y)
    {
        batch.Resize(Lambda);

        // Eq. 38: z ~ N(0, I).
        for (var k = 0; k < Lambda; k++)
        {
            random.FillNormal(z[k]);
            z[k][_n..].Clear();
        }

        // Eq. 39: y ~ N(0, C).
        _c?.Colour(z, y, Lambda);

        // Eq. 40: x = m + σ D y.
        for (var k = 0; k < Lambda; k++)
        {
            Scaling.Place(batch[k], Mean, Sigma, y[k]);
        }
    }

    /// <summary>Finds each point's y, and the squared length of its z.</summary>
    private void Measure(Population points, Span<double> squares)
    {
        _otherY.Reserve(points.Count);
        for (var k = 0; k < points.Count; k++)
        {
            for (var j = 0; j < _n; j++)
            {
                _otherY[k][j] = Math.Clamp((points[k][j] - Mean[j]) / Sigma[j], -LongestInjectedStep, LongestInjectedStep);
            }

            _otherY[k].CopyTo(ZW);
            _c?.Whiten(ZW);
            squares[k] = Rows.Dot(ZW, ZW);
        }
    }

    private void Resize(int lambda)
    {
        if (lambda != Lambda)
        {
            _parameters = new StrategyParameters(_n, lambda);
        }

        // The place after the last sample is for p_c.
        Array.Resize(ref _weights, lambda + 1);
        _z.Reserve(lambda);
        _y.Reserve(_c is null ? 0 : lambda + 1);
    }

    private void Recombine(ReadOnlySpan<int> order)
    {
        ZW.Clear();
        YW.Clear();
        for (var i = 0; i < _parameters.Mu; i++)
        {
            Rows.AddScaled(ZW, _parameters.Weights[i], _z[order[i]]);
            Rows.AddScaled(YW, _parameters.Weights[i], Y[order[i]]);
        }
    }

    /// <summary>p ← (1 - c) p + √(c (2 - c) μ_eff) · step.</summary>
    private void Cumulate(Span<double> path, ref double gamma, double c, ReadOnlySpan<double> step)
    {
        Rows.Scale(path, 1 - c);
        Rows.AddScaled(path, Math.Sqrt(c * (2 - c) * MuEff), step);
        gamma = ((1 - c) * (1 - c) * gamma) + (c * (2 - c));
    }

    /// <summary>Sets each w°, and returns Σ |w_i| over the negative weights in use: 1, less those of injected samples.</summary>
    private double WeighSamples(ReadOnlySpan<int> order, ReadOnlySpan<bool> isInjected)
    {
        var negativeSum = 0.0;
        for (var i = 0; i < Lambda; i++)
        {
            var k = order[i];
            var w = _parameters.Weights[i];
            if (w >= 0)
            {
                _weights[k] = w;
            }
            else if (isInjected[k])
            {
                _weights[k] = 0;
            }
            else
            {
                _weights[k] = w * _n / Math.Max(LeastSquaredNorm, Rows.Dot(_z[k], _z[k]));
                negativeSum -= w;
            }
        }

        return negativeSum;
    }

    /// <summary>
    /// Akimoto and Hansen's D ← D exp(Δ / 2β), where Δ is the diagonal of the change in eq. 47 at D's own rates, and β holds it
    /// back once strong correlations make it harmful. They take Δ from the whitened steps z; here it comes from y.
    /// </summary>
    private void UpdateD(double negativeSum)
    {
        var (c1, cMu, _, alphaMinus) = _parameters.Diagonal;
        var weightSum = 1 - (negativeSum * alphaMinus);
        var delta = DFactors;
        delta.Fill(-(c1 * _gammaD) - (cMu * weightSum));
        Scaling.AddSquares(delta, c1, PD);
        for (var k = 0; k < Lambda; k++)
        {
            Scaling.AddSquares(delta, cMu * _weights[k] * (_weights[k] < 0 ? alphaMinus : 1), Y[k]);
        }

        var beta = Math.Max(1, AxisRatio - (BetaThreshold - 1));
        Scaling.Exponentiate(delta, 0.5 / beta);
        ApplyDFactors();
    }

    /// <summary>C ← (1 - c_1 γ_c - c_μ Σ w_i) C + c_1 p_c p_cᵀ + c_μ Σ w°_i y_i y_iᵀ.</summary>
    private void UpdateC(double negativeSum)
    {
        if (_c is null)
        {
            return;
        }

        var (c1, cMu, _, alphaMinus) = _parameters.Full;
        foreach (ref var weight in _weights.AsSpan(0, Lambda))
        {
            weight *= cMu * (weight < 0 ? alphaMinus : 1);
        }

        // The rank-one term joins the rank-μ sum as one more sample.
        PC.CopyTo(_y[Lambda]);
        _weights[Lambda] = c1;
        var weightSum = 1 - (negativeSum * alphaMinus);
        _c.Learn(1 - (c1 * _gammaC) - (cMu * weightSum), _y, _weights);

        _staleness += c1 + cMu;
        if (_staleness * _n > MostStaleness)
        {
            _staleness = 0;
            _c.Factorise(DFactors);
            ApplyDFactors();
        }
    }

    /// <summary>p_c and D's path are in units of D, so they shrink as it grows.</summary>
    private void ApplyDFactors()
    {
        Scaling.Multiply(Sigma, DFactors);
        DFactors[_n..].Fill(1);
        Scaling.Divide(PC, DFactors);
        Scaling.Divide(PD, DFactors);
    }
}
