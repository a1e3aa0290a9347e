using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.Cma;

/// <summary>The latest evaluations that a model can be fitted to, up to a fixed number.</summary>
internal sealed class EvaluationArchive(SearchSpace space, int capacity)
{
    private readonly Block _scratch = new(2, space.Dimension);
    private int _next;

    /// <summary>Their integers are rounded, as they were for the objective.</summary>
    public Population Points { get; } = new(space, capacity, keepsOutputs: true);

    public static bool IsUsable(Population points, int index)
    {
        var isFinite = double.IsFinite(points.Scores[index].Value);
        foreach (var value in points.ConstraintsOf(index))
        {
            isFinite &= double.IsFinite(value);
        }

        return isFinite;
    }

    public static void RoundIntegers(SearchSpace space, Span<double> point)
    {
        for (var k = 0; k < space.Integers.Count; k++)
        {
            point[space.Integers[k]] = Math.Round(point[space.Integers[k]]);
        }
    }

    /// <summary>Keeps a point in place of the oldest, unless an output is not finite.</summary>
    public bool Add(Population points, int index)
    {
        if (!IsUsable(points, index))
        {
            return false;
        }

        Points.Resize(Math.Max(Points.Count, _next + 1));
        Store(_next, points, index);
        _next = (_next + 1) % capacity;
        return true;
    }

    /// <summary>
    /// Keeps only the better of two points that lie within a radius, in units of the scales. A gradient's probes and a descent's
    /// last steps would otherwise fill the archive with what is one point to the model.
    /// </summary>
    public bool AddApart(Population points, int index, ReadOnlySpan<double> scales, double radius)
    {
        var twin = FindNear(points[index], Points.Count, scales, radius);
        if (twin < 0)
        {
            return Add(points, index);
        }

        if (points.Scores[index] < Points.Scores[twin] && IsUsable(points, index))
        {
            Store(twin, points, index);
        }

        return false;
    }

    /// <summary>Applies the rule of <see cref="AddApart"/> to all points, for a new start on a larger scale.</summary>
    public void Thin(ReadOnlySpan<double> scales, double radius)
    {
        var kept = 0;
        for (var i = 0; i < Points.Count; i++)
        {
            var twin = FindNear(Points[i], kept, scales, radius);
            if (twin < 0 || Points.Scores[i] < Points.Scores[twin])
            {
                Points.Set(twin < 0 ? kept++ : twin, Points, i);
            }
        }

        Points.Resize(kept);
        _next = kept % capacity;
    }

    public void Persist(StateCodec state)
    {
        Points.Persist(state);
        state.SyncIndex(ref _next, Math.Min(Points.Count, capacity - 1));
    }

    private void Store(int slot, Population points, int index)
    {
        Points.Set(slot, points, index);
        RoundIntegers(space, Points[slot]);
    }

    private int FindNear(ReadOnlySpan<double> point, int count, ReadOnlySpan<double> scales, double radius)
    {
        var inverse = _scratch[0];
        var gap = _scratch[1];
        for (var j = 0; j < space.Dimension; j++)
        {
            inverse[j] = 1 / scales[j];
        }

        for (var i = 0; i < count; i++)
        {
            Rows.Difference(gap, point, Points[i]);
            Scaling.Multiply(gap, inverse);
            if (Rows.Dot(gap, gap) < radius * radius)
            {
                return i;
            }
        }

        return -1;
    }
}
