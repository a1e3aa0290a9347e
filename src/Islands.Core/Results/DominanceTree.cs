namespace Islands.Core.Results;

/// <summary>
/// A k-d tree (Bentley, 1975) of minimised points whose branches know their least value of each objective. A search for a
/// dominating point skips every branch that is worse somewhere, and so looks at a small part of a large front.
/// </summary>
internal sealed class DominanceTree
{
    private const int LeafSize = 16;

    private readonly double[] _ideal;
    private readonly double[][] _points = [];
    private readonly DominanceTree[] _branches = [];

    /// <param name="points">At least one.</param>
    /// <param name="depth">Chooses the objective that divides them.</param>
    public DominanceTree(double[][] points, int depth = 0)
    {
        var objectives = points[0].Length;
        if (points.Length > LeafSize)
        {
            var sorted = points.OrderBy(point => point[depth % objectives]).ToArray();
            _branches = [new(sorted[..(sorted.Length / 2)], depth + 1), new(sorted[(sorted.Length / 2)..], depth + 1)];
        }
        else
        {
            _points = points;
        }

        var corners = _points.Concat(_branches.Select(branch => branch._ideal));
        _ideal = [.. Enumerable.Range(0, objectives).Select(m => corners.Min(corner => corner[m]))];
    }

    public bool Dominates(double[] point)
    {
        if (!Dominates(_ideal, point))
        {
            return false;
        }

        foreach (var held in _points)
        {
            if (Dominates(held, point))
            {
                return true;
            }
        }

        return _branches.Length > 0 && (_branches[0].Dominates(point) || _branches[1].Dominates(point));
    }

    private static bool Dominates(double[] a, double[] b)
    {
        var isEverBetter = false;
        for (var m = 0; m < a.Length; m++)
        {
            if (a[m] > b[m])
            {
                return false;
            }

            isEverBetter |= a[m] < b[m];
        }

        return isEverBetter;
    }
}
