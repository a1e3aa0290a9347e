using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.Cma;

/// <summary>
/// The search distribution x = mean + scales · y, where y has the learnt correlations, and its update from a ranked sample.
/// The step size is part of the scales.
/// </summary>
internal sealed class Gaussian(SearchSpace space, bool learnsCorrelations)
{
    private readonly int _n = space.Dimension;
    private readonly Correlation? _correlation = learnsCorrelations ? new Correlation(space.Dimension) : null;
    private readonly Block _rows = new(8, space.Dimension);
    private readonly Block _normals = new(0, space.Dimension);
    private readonly Block _coloured = new(0, space.Dimension);
    private Recombination _rates = new(space.Dimension, 4);
    private double[] _weights = [];
    private double _stepPathVariance;
    private double _fullPathVariance;
    private double _diagonalPathVariance;
    private double _staleness;

    public int Population => _rates.Population;

    public Span<double> Mean => _rows[0];

    /// <summary>The standard deviation of each coordinate.</summary>
    public Span<double> Scales => _rows[1];

    public double Mass => _rates.Mass;

    public double AxisRatio => _correlation?.AxisRatio ?? 1;

    private Span<double> StepPath => _rows[2];

    private Span<double> FullPath => _rows[3];

    private Span<double> DiagonalPath => _rows[4];

    private Span<double> MeanNormal => _rows[5];

    private Span<double> MeanStep => _rows[6];

    private Span<double> Stretch => _rows[7];

    private Block Steps => _correlation is null ? _normals : _coloured;

    /// <summary>Forgets all that was learnt, apart from the mean.</summary>
    public void Reset(int population, double sigma)
    {
        Resize(population);
        _rows.Slice(1, 4).Clear();
        Rows.AddScaled(Scales, sigma, space.Box.Width);
        _correlation?.Reset();
        (_stepPathVariance, _fullPathVariance, _diagonalPathVariance, _staleness) = (0, 0, 0, 0);
    }

    public void Sample(Population batch, RandomStream random)
    {
        batch.Resize(Population);
        for (var i = 0; i < Population; i++)
        {
            random.FillNormal(_normals[i]);
            _normals[i][_n..].Clear();
        }

        _correlation?.Colour(_normals, _coloured, Population);
        for (var i = 0; i < Population; i++)
        {
            Scaling.Place(batch[i], Mean, Scales, Steps[i]);
        }
    }

    /// <summary>Lets a point that was not drawn stand for a sample, its step cut to a plausible length (Hansen, 2011).</summary>
    public void Inject(int index, ReadOnlySpan<double> point)
    {
        for (var j = 0; j < _n; j++)
        {
            Steps[index][j] = _normals[index][j] = Math.Clamp((point[j] - Mean[j]) / Scales[j], -1e100, 1e100);
        }

        _correlation?.Whiten(_normals[index]);
        var cut = (Math.Sqrt(_n) + (2.0 * _n / (_n + 2))) / Math.Sqrt(Rows.Dot(_normals[index], _normals[index]));
        if (cut < 1)
        {
            Rows.Scale(_normals[index], cut);
            if (_correlation is not null)
            {
                Rows.Scale(_coloured[index], cut);
            }
        }
    }

    /// <param name="order">The samples, best first.</param>
    /// <param name="isInjected">Marks those that were not drawn, which must not shrink the distribution.</param>
    public void Update(ReadOnlySpan<int> order, ReadOnlySpan<bool> isInjected)
    {
        _rows.Slice(5, 2).Clear();
        for (var rank = 0; rank < _rates.Parents; rank++)
        {
            Rows.AddScaled(MeanNormal, _rates.Weights[rank], _normals[order[rank]]);
            Rows.AddScaled(MeanStep, _rates.Weights[rank], Steps[order[rank]]);
        }

        Scaling.Place(Mean, Mean, Scales, MeanStep);
        Extend(StepPath, ref _stepPathVariance, _rates.StepPathRate, MeanNormal);
        var squaredLength = Rows.Dot(StepPath, StepPath);

        // While the step size is far too small, the long path says nothing about the shape.
        if (squaredLength / _stepPathVariance < (2 + (4.0 / (_n + 1))) * _n)
        {
            Extend(FullPath, ref _fullPathVariance, _rates.Full.Path, MeanStep);
            Extend(DiagonalPath, ref _diagonalPathVariance, _rates.Diagonal.Path, MeanStep);
        }

        var negativeShare = 0.0;
        for (var rank = 0; rank < Population; rank++)
        {
            var (i, weight) = (order[rank], _rates.Weights[rank]);
            negativeShare -= weight < 0 && !isInjected[i] ? weight : 0;
            _weights[i] = weight >= 0 ? weight
                : isInjected[i] ? 0
                : weight * _n / Math.Max(1e-30, Rows.Dot(_normals[i], _normals[i]));
        }

        AdaptScales(negativeShare);
        AdaptCorrelations(negativeShare);
        var excess = (Math.Sqrt(squaredLength) / _rates.ExpectedLength) - Math.Sqrt(_stepPathVariance);
        Rows.Scale(Scales, Elementary.Exp(Math.Min(1, _rates.StepPathRate / _rates.StepDamping * excess)));
    }

    public void Persist(StateCodec state)
    {
        var population = state.Synced(Population);
        state.Expect(population, _n * sizeof(double));
        Resize(Math.Max(4, population));
        _rows.Persist(state, 5);
        _normals.Persist(state, Population);
        _coloured.Persist(state, _correlation is null ? 0 : Population);
        _correlation?.Persist(state);
        state.Sync(ref _stepPathVariance);
        state.Sync(ref _fullPathVariance);
        state.Sync(ref _diagonalPathVariance);
        state.Sync(ref _staleness);
    }

    private void Resize(int population)
    {
        _rates = population == Population ? _rates : new Recombination(_n, population);
        Array.Resize(ref _weights, population + 1);
        _normals.Reserve(population);
        _coloured.Reserve(_correlation is null ? 0 : population + 1);
    }

    private void Extend(Span<double> path, ref double variance, double rate, ReadOnlySpan<double> step)
    {
        Rows.Scale(path, 1 - rate);
        Rows.AddScaled(path, Math.Sqrt(rate * (2 - rate) * _rates.Mass), step);
        variance = ((1 - rate) * (1 - rate) * variance) + (rate * (2 - rate));
    }

    /// <summary>
    /// Each coordinate's scale learns fast by itself, but is held back once strong correlations make that harmful.
    /// </summary>
    private void AdaptScales(double negativeShare)
    {
        var rates = _rates.Diagonal;
        Stretch.Fill(-(rates.RankOne * _diagonalPathVariance) - (rates.RankMu * (1 - (negativeShare * rates.NegativeMass))));
        Scaling.AddSquares(Stretch, rates.RankOne, DiagonalPath);
        for (var i = 0; i < Population; i++)
        {
            Scaling.AddSquares(Stretch, rates.RankMu * _weights[i] * (_weights[i] < 0 ? rates.NegativeMass : 1), Steps[i]);
        }

        Scaling.Exponentiate(Stretch, 0.5 / Math.Max(1, AxisRatio - 1));
        ApplyStretch();
    }

    private void AdaptCorrelations(double negativeShare)
    {
        if (_correlation is null)
        {
            return;
        }

        var rates = _rates.Full;
        foreach (ref var weight in _weights.AsSpan(0, Population))
        {
            weight *= rates.RankMu * (weight < 0 ? rates.NegativeMass : 1);
        }

        FullPath.CopyTo(_coloured[Population]);
        _weights[Population] = rates.RankOne;
        var decay = 1 - (rates.RankOne * _fullPathVariance) - (rates.RankMu * (1 - (negativeShare * rates.NegativeMass)));
        _correlation.Learn(decay, _coloured, _weights);
        _staleness += rates.RankOne + rates.RankMu;
        if (_staleness * _n > 0.25)
        {
            _staleness = 0;
            _correlation.Factorise(Stretch);
            ApplyStretch();
        }
    }

    /// <summary>The paths are in units of the scales, so they shrink as those grow.</summary>
    private void ApplyStretch()
    {
        Scaling.Multiply(Scales, Stretch);
        Stretch[_n..].Fill(1);
        Scaling.Divide(FullPath, Stretch);
        Scaling.Divide(DiagonalPath, Stretch);
    }
}
