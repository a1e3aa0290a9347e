using Islands.Core.Numerics;
using Islands.Core.Search;

namespace Islands.Core.Algorithms.Genetic;

/// <summary>
/// UNDX-m (Kita, Ono and Kobayashi, 1999). Children are normal around the mean of m + 1 parents, widely in the m directions that
/// those span. One more parent's distance from that span sets how far they stray in the other directions.
/// </summary>
internal sealed class Undx(int dimension, RandomStream random)
{
    private readonly int _m = DirectionsFor(dimension);
    private readonly Block _offsets = new(DirectionsFor(dimension), dimension);
    private readonly Block _basis = new(DirectionsFor(dimension), dimension);
    private readonly Block _points = new(2, dimension);

    /// <summary>m. Kimura and Konagaya use 5 for 10 variables and 20 for 100, and this is the power law through those.</summary>
    public static int DirectionsFor(int dimension) =>
        Math.Max(1, Math.Min(dimension - 1, (int)Math.Round(1.26 * Elementary.Pow(dimension, 0.6))));

    /// <summary>Fills every row of the offspring, from m + 2 parents.</summary>
    public void Generate(Population members, ReadOnlySpan<int> parents, Population offspring)
    {
        var mean = _points[0];
        mean.Clear();
        foreach (var parent in parents[..^1])
        {
            Rows.AddScaled(mean, 1.0 / (_m + 1), members[parent]);
        }

        for (var i = 0; i < _m; i++)
        {
            Rows.Difference(_offsets[i], members[parents[i]], mean);
            _offsets[i].CopyTo(_basis[i]);
            var length = RemoveSpan(_basis[i], i);
            Rows.Scale(_basis[i], length > 1e-10 * Math.Sqrt(Rows.Dot(_offsets[i], _offsets[i])) ? 1 / length : 0);
        }

        Rows.Difference(_points[1], members[parents[^1]], mean);
        var stray = RemoveSpan(_points[1], _m) * 0.35 * Math.Sqrt(1.5 * (_m + 1) / ((_m + 2.0) * (dimension - _m)));
        for (var k = 0; k < offspring.Count; k++)
        {
            var child = offspring[k];
            random.FillNormal(offspring.Points.Values(k));
            RemoveSpan(child, _m);
            Rows.Scale(child, stray);
            Rows.AddScaled(child, 1, mean);
            for (var i = 0; i < _m; i++)
            {
                Rows.AddScaled(child, random.NextNormal() / Math.Sqrt(_m), _offsets[i]);
            }
        }
    }

    /// <summary>Takes the first directions of the basis out of a vector, and returns the length that is left.</summary>
    private double RemoveSpan(Span<double> vector, int directions)
    {
        for (var i = 0; i < directions; i++)
        {
            Rows.AddScaled(vector, -Rows.Dot(vector, _basis[i]), _basis[i]);
        }

        return Math.Sqrt(Rows.Dot(vector, vector));
    }
}
