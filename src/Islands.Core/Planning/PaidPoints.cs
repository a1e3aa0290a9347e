using Islands.Core.Contracts;
using Islands.Core.Numerics;
using Islands.Core.State;

namespace Islands.Core.Planning;

/// <summary>
/// The distinct points of a run that avoids repeats. An island cannot know in time what the others ask for, so it counts all its
/// points, and the planner gives the repeats back to the budget. That way the count does not depend on who asked first.
/// </summary>
internal sealed class PaidPoints
{
    /// <summary>
    /// From this many points on, repeats are evaluated and counted, so that a long run keeps its memory and speed.
    /// </summary>
    public const int Capacity = 100_000;

    // The search is stuck after this many repeats in a row, or this many epochs of nothing else. Our choices.
    private const int MostRepeatsInARow = 1000;
    private const int MostEpochsOfRepeats = 50;

    /// <summary>A prime above the capacity, so that stepping by it visits a whole space in a scattered order.</summary>
    private const long Stride = 15_485_863;

    private readonly RunSpec _spec;
    private readonly HashSet<ulong> _seen = [];
    private readonly long? _spaceSize;
    private bool _isFull;
    private long _repeatsInARow;
    private int _epochsOfRepeats;
    private long _cursor;

    public PaidPoints(RunSpec spec)
    {
        _spec = spec;
        _isFull = !spec.AvoidsRepeats;
        _spaceSize = spec.Map.PointCount is <= Capacity and var size ? size : null;
        _seen.UnionWith(spec.Known.Select(known => PointHash.Of(known.X)));
    }

    public bool IsTracking => !_isFull;

    /// <summary>Whether every point of a finite space has been tried.</summary>
    public bool IsExhausted => _seen.Count >= _spaceSize && Enumerable.Range(0, (int)_spaceSize!).All(k => Has(PointAt(k)));

    public bool IsSearchStuck => IsTracking && (_repeatsInARow >= MostRepeatsInARow || _epochsOfRepeats >= MostEpochsOfRepeats);

    /// <summary>Adds one epoch's points, and returns for each report which of its points are repeats.</summary>
    public bool[][] Add(IReadOnlyList<EpochReport> reports)
    {
        bool[][] repeats =
            [.. reports.Select(report => Array.ConvertAll(report.Points, mark => !_seen.Add(PointHash.Point(mark))))];
        var total = repeats.Sum(marks => marks.Length);
        if (repeats.Any(marks => marks.Contains(false)))
        {
            _repeatsInARow = 0;
            _epochsOfRepeats = 0;
        }
        else if (total > 0)
        {
            _repeatsInARow += total;
            _epochsOfRepeats++;
        }

        _isFull |= _seen.Count >= Capacity + _spec.Known.Count;
        if (_isFull && total == 0 && reports.Any(report => report.Spent > 0))
        {
            _seen.Clear();
            _seen.TrimExcess();
        }

        return repeats;
    }

    public bool Contains(ulong mark) => _seen.Contains(PointHash.Point(mark));

    /// <summary>Up to that many untried points in the user's units, one after another, for a search that is stuck.</summary>
    public double[] Untried(long count)
    {
        _repeatsInARow = 0;
        _epochsOfRepeats = 0;
        var points = _spaceSize is { } size ? Sweep(size) : Draw();
        return [.. points.Where(x => !Has(x)).Take((int)Math.Min(count, MostRepeatsInARow)).SelectMany(x => x)];
    }

    public void Persist(StateCodec state)
    {
        var seen = _seen.ToArray();
        state.SyncArray(ref seen);
        _seen.Clear();
        _seen.UnionWith(seen);
        state.Sync(ref _isFull);
        state.Sync(ref _repeatsInARow);
        state.Sync(ref _epochsOfRepeats);
        state.Sync(ref _cursor);
    }

    private bool Has(double[] x) => _seen.Contains(PointHash.Of(x));

    private double[] PointAt(long index)
    {
        var coordinates = new double[_spec.Space.Dimension];
        _spec.Map.PointAt(index, coordinates);
        return _spec.Map.Decode(coordinates);
    }

    private IEnumerable<double[]> Sweep(long size)
    {
        for (var left = size; left > 0; left--)
        {
            _cursor = (_cursor + Stride) % size;
            yield return PointAt(_cursor);
        }
    }

    private IEnumerable<double[]> Draw()
    {
        var random = new RandomStream(_spec.Seed, -2, _cursor++);
        var point = new Block(1, _spec.Space.Dimension);
        for (var left = Capacity; left > 0; left--)
        {
            _spec.Space.Box.Sample(point[0], random);
            yield return _spec.Map.Decode(point[0]);
        }
    }
}
