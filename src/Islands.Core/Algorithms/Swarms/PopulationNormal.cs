using Islands.Core.Numerics;
using Islands.Core.State;

namespace Islands.Core.Algorithms.Swarms;

/// <summary>
/// The normal distribution with mean 0 and a population's covariance. A draw is a normal combination of the centred points, which
/// is exact at any rank; the covariance is mostly singular, so it cannot be factorised.
/// </summary>
internal sealed class PopulationNormal(int population, int dimension, bool isDiagonal)
{
    private const int DrawsAtOnce = 32;

    private readonly Block _spread = new(isDiagonal ? 1 : population, dimension);
    private readonly Block _scratch = new(2, dimension);
    private readonly double[] _weights = new double[isDiagonal ? 0 : DrawsAtOnce * population];

    /// <summary>Takes the covariance of these positions.</summary>
    public void Measure(Block positions)
    {
        var centroid = _scratch[0];
        Rows.Mean(positions, population, centroid);
        _spread[0].Clear();
        for (var q = 0; q < population; q++)
        {
            var offset = isDiagonal ? _scratch[1] : _spread[q];
            Rows.Difference(offset, positions[q], centroid, 1 / Math.Sqrt(population - 1));
            if (isDiagonal)
            {
                Rows.AddProducts(_spread[0], 1, offset, offset);
            }
        }

        foreach (ref var variance in isDiagonal ? _spread[0] : [])
        {
            variance = Math.Sqrt(variance);
        }
    }

    /// <summary>Adds to each row of <paramref name="points"/> a draw of its own, times its scale.</summary>
    public void AddDraws(Block points, ReadOnlySpan<double> scales, RandomStream random)
    {
        if (isDiagonal)
        {
            for (var p = 0; p < scales.Length; p++)
            {
                random.FillNormal(_scratch[1]);
                Rows.AddProducts(points[p], scales[p], _scratch[1], _spread[0]);
            }

            _scratch[1].Clear();
            return;
        }

        for (var first = 0; first < scales.Length; first += DrawsAtOnce)
        {
            var count = Math.Min(DrawsAtOnce, scales.Length - first);
            random.FillNormal(_weights.AsSpan(0, count * population));
            for (var p = 0; p < count; p++)
            {
                Rows.Scale(_weights.AsSpan(p * population, population), scales[first + p]);
            }

            Matrices.AddCombinations(points.Slice(first, count), _weights, _spread, population);
        }
    }

    public void Persist(StateCodec state) => _spread.Persist(state, isDiagonal ? 1 : population);
}
