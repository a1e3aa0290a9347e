using Islands.Core.Numerics;

namespace Islands.Core.Algorithms.Demho;

/// <summary>Non-dominated sorting by counts of dominators (Deb et al., 2002), one front at a time.</summary>
internal sealed class FrontSorter(int objectives, int capacity)
{
    private const double Taken = -1;

    private readonly ObjectiveColumns _points = new(objectives, capacity);
    private readonly Block _dominators = new(1, capacity);
    private readonly int[] _rows = new int[capacity];
    private readonly int[] _front = new int[capacity];
    private readonly int[] _frontRows = new int[capacity];
    private int _frontSize;

    /// <summary>Starts on these rows, whose objectives must be finite.</summary>
    public void Load(Block values, ReadOnlySpan<int> rows)
    {
        rows.CopyTo(_rows);
        _points.Load(values, rows);
        _dominators[0].Clear();
        _frontSize = 0;
        for (var i = 0; i < rows.Length; i++)
        {
            _points.TallyDominated(i, 1, _dominators[0]);
        }
    }

    /// <summary>The rows of the next front, in their given order. It is empty once all are taken.</summary>
    public ReadOnlySpan<int> NextFront()
    {
        var dominators = _dominators[0];
        foreach (var point in _front.AsSpan(0, _frontSize))
        {
            _points.TallyDominated(point, -1, dominators);
        }

        _frontSize = 0;
        for (var i = 0; i < _points.Count; i++)
        {
            if (dominators[i] == 0)
            {
                _front[_frontSize] = i;
                _frontRows[_frontSize] = _rows[i];
                dominators[i] = Taken;
                _frontSize++;
            }
        }

        return _frontRows.AsSpan(0, _frontSize);
    }
}
