using Islands.Core.Numerics;
using Islands.Core.Search;

namespace Islands.Core.Algorithms.Swarms;

/// <summary>
/// The slope of the plane through the best point that fits the others best (Koguma, 2014). It costs no evaluation. While no point
/// is feasible it is the slope of the violation.
/// </summary>
internal sealed class PopulationGradient(int population, int dimension)
{
    private readonly LeastSquares _fit = new(population, dimension);
    private readonly double[] _centroid = new double[Lanes.Pad(dimension)];

    /// <summary>Writes the gradient into a padded row. It has no part in directions that the points do not span.</summary>
    public void Estimate(Population points, Span<double> gradient)
    {
        var anchor = points.IndexOfBest();
        var equations = 0;
        for (var p = 0; p < points.Count; p++)
        {
            var rise = ElitePoints.Deficit(points.Scores[p], points.Scores[anchor]);
            if (p != anchor && double.IsFinite(rise))
            {
                Rows.Difference(_fit.Left[equations], points[p], points[anchor]);
                _fit.Right[equations++] = rise;
            }
        }

        _fit.Solve(equations, gradient);
    }

    /// <summary>
    /// Writes a step down the gradient that is as long as the points' root-mean-square distance from their centroid, and so does
    /// not depend on the objective's unit. Returns false if the points show no slope.
    /// </summary>
    public bool FindDescent(Population points, Span<double> step)
    {
        Estimate(points, step);
        Rows.Mean(points.Points, points.Count, _centroid);
        var squares = 0.0;
        for (var p = 0; p < points.Count; p++)
        {
            squares += Rows.SquaredDistance(points[p], _centroid);
        }

        Rows.Scale(step, -Math.Sqrt(squares / points.Count / Rows.Dot(step, step)));
        return double.IsFinite(Rows.Dot(step, step));
    }
}
