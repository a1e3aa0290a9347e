using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.Niching;

/// <summary>Distinct optima, each with the level ground around it. Of two that cannot be told apart, the better stays.</summary>
internal sealed class OptimaArchive(SearchSpace space, ChebyshevDistance distance, int capacity)
{
    // Row by row with the points: how far the ground is level along each axis, in widths of the box.
    private readonly Population _floors = new(space);

    public Population Points { get; } = new(space);

    public ReadOnlySpan<double> FloorOf(int index) => _floors[index];

    /// <summary>Whether the point cannot be told from an optimum that is no worse.</summary>
    public bool Covers(Population points, int index)
    {
        for (var i = 0; i < Points.Count; i++)
        {
            if (Points.Scores[i] <= points.Scores[index] && distance.AreOne(Points[i], _floors[i], points[index]))
            {
                return true;
            }
        }

        return false;
    }

    public void Add(Population points, int index, ReadOnlySpan<double> floor = default, double leastFloor = 0)
    {
        if (Covers(points, index))
        {
            return;
        }

        RemoveNear(points[index]);
        Points.Add(points, index);
        _floors.Resize(Points.Count);
        var added = Points.Count - 1;
        for (var j = 0; j < space.Dimension; j++)
        {
            _floors[added][j] = Math.Max(floor.IsEmpty ? 0 : floor[j], leastFloor);
        }

        if (Points.Count > capacity)
        {
            RemoveAt(Points.IndexOfWorst());
        }
    }

    public void RemoveNear(ReadOnlySpan<double> point)
    {
        for (var i = Points.Count - 1; i >= 0; i--)
        {
            if (distance.AreOne(Points[i], _floors[i], point))
            {
                RemoveAt(i);
            }
        }
    }

    public void RemoveAt(int index)
    {
        Points.RemoveAt(index);
        _floors.RemoveAt(index);
    }

    public void Persist(StateCodec state)
    {
        Points.Persist(state);
        _floors.Persist(state);
    }
}
