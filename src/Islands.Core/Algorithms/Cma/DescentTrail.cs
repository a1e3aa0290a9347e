using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.Cma;

/// <summary>
/// The best points that others have evaluated, without the probes of their gradients. Where a descent creeps along a narrow
/// valley, these points show the valley's shape, which CMA-ES would take long to learn.
/// </summary>
internal sealed class DescentTrail(SearchSpace space)
{
    /// <summary>Our choice.</summary>
    private const int PointsPerVariable = 6;

    private readonly int _capacity = PointsPerVariable * space.Dimension;

    public Population Points { get; } = new(space, PointsPerVariable * space.Dimension, keepsOutputs: true);

    public bool IsFull => Points.Count == _capacity;

    public void Add(Population points, int index)
    {
        var worst = IsFull ? Points.IndexOfWorst() : Points.Count;
        if (!EvaluationArchive.IsUsable(points, index) || (IsFull && points.Scores[index] >= Points.Scores[worst]))
        {
            return;
        }

        // A probe differs from its base in one coordinate, and from its fellows in two.
        var mostForProbe = Math.Min(2, space.Dimension - 1);
        for (var i = 0; i < Points.Count; i++)
        {
            if (Scaling.CountDifferences(Points[i], points[index]) <= mostForProbe)
            {
                return;
            }
        }

        Points.Resize(Math.Max(Points.Count, worst + 1));
        Points.Set(worst, points, index);
    }

    public void Persist(StateCodec state) => Points.Persist(state);
}
