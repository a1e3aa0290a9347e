using System.Runtime.InteropServices;
using Islands.Core.Contracts;
using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Evolution;

/// <summary>
/// The points that an island of a run with <c>parallel</c> has handed out and not been told of, oldest first. Each is a point of
/// the algorithm's batch, or a spare point that the algorithm does not wait for.
/// </summary>
internal sealed class OpenPoints(RunSpec spec, bool keepsOutputs)
{
    public const int Spare = -1;

    private readonly List<long> _numbers = [];
    private readonly List<int> _places = [];
    private readonly Block _values = new(0, spec.Problem.Variables.Count);
    private double[] _outputs = [];
    private long _nextNumber;

    public Population Points { get; } = new(spec.Space, keepsOutputs: keepsOutputs);

    public int Count => Points.Count;

    /// <summary>How many points the island has ever handed out.</summary>
    public long NextNumber => _nextNumber;

    /// <summary>A point's index in the algorithm's batch, or <see cref="Spare"/>.</summary>
    public int PlaceOf(int index) => _places[index];

    /// <summary>Adds a point, and returns the row that is to get its values in the user's units.</summary>
    public Span<double> Add(ReadOnlySpan<double> coordinates, int place, long? number = null)
    {
        Points.Resize(Count + 1);
        coordinates.CopyTo(Points[Count - 1]);
        _values.Reserve(Count);
        _places.Add(place);
        _numbers.Add(number ?? _nextNumber);
        _nextNumber = Math.Max(_nextNumber, _numbers[^1] + 1);
        return _values[Count - 1];
    }

    /// <summary>The algorithm's batch is gone, so nothing waits for its points.</summary>
    public void MakeAllSpare() => CollectionsMarshal.AsSpan(_places).Fill(Spare);

    /// <summary>All the points, of which the island waits for the first few or, with auto, for those of its batch.</summary>
    public PendingPoints Request(int awaited, long evaluationsBefore)
    {
        var width = spec.Problem.Outputs;
        if (_outputs.Length < Count * width)
        {
            _outputs = new double[2 * Count * width];
        }

        var isAuto = spec.Parallel.IsAuto;
        return new PendingPoints(_values, 0, isAuto ? Count : awaited, width, _outputs, evaluationsBefore)
        {
            Numbers = [.. _numbers],
            IsAwaited = [.. _places.Select((place, index) => isAuto ? place != Spare : index < awaited)],
        };
    }

    /// <summary>Removes the marked points, and keeps the order of the others.</summary>
    public void Remove(ReadOnlySpan<bool> marked)
    {
        var kept = 0;
        for (var i = 0; i < Count; i++)
        {
            if (i >= marked.Length || !marked[i])
            {
                Points.Set(kept, Points, i);
                _values[i].CopyTo(_values[kept]);
                _numbers[kept] = _numbers[i];
                _places[kept++] = _places[i];
            }
        }

        Truncate(kept);
    }

    public void Clear() => Truncate(0);

    public void Persist(StateCodec state)
    {
        Points.Resize(state.SyncCount(Count));
        Points.Points.Persist(state, Count);
        _values.Persist(state, Count);
        state.SyncList(_numbers);
        state.SyncList(_places);
        state.Sync(ref _nextNumber);
    }

    private void Truncate(int count)
    {
        Points.Resize(count);
        CollectionsMarshal.SetCount(_numbers, count);
        CollectionsMarshal.SetCount(_places, count);
    }
}
