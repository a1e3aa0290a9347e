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
    private readonly Block _scratch = new(3, dimension);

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
    /// Writes the step of one standard deviation of the points along which the plane falls most, -Σg / sqrt(g'Σg). Its length
    /// then depends neither on the objective's unit nor on the variables'. Returns false if the points show no slope.
    /// </summary>
    public bool FindDescent(Population points, Span<double> step)
    {
        var gradient = _scratch[0];
        var centroid = _scratch[1];
        var offset = _scratch[2];
        Estimate(points, gradient);
        Rows.Mean(points.Points, points.Count, centroid);
        step.Clear();
        var squares = 0.0;
        for (var p = 0; p < points.Count; p++)
        {
            Rows.Difference(offset, points[p], centroid);
            var rise = Rows.Dot(offset, gradient);
            Rows.AddScaled(step, rise, offset);
            squares += rise * rise;
        }

        Rows.Scale(step, -1 / Math.Sqrt(squares * (points.Count - 1)));
        return squares > 0 && double.IsFinite(Rows.Dot(step, step));
    }
}
