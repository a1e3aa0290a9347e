using Islands.Core.Numerics;
using Islands.Core.State;

namespace Islands.Core.Algorithms.Rbf;

/// <summary>The hashes of the latest points that were evaluated or handed out, so that none is proposed again.</summary>
internal sealed class KnownPoints(int capacity)
{
    private readonly List<ulong> _inOrder = new(capacity);
    private readonly HashSet<ulong> _hashes = new(capacity);
    private int _oldest;

    public int Count => _inOrder.Count;

    public bool Contains(ReadOnlySpan<double> point) => _hashes.Contains(Hash.Chain(0, point));

    public void Add(ReadOnlySpan<double> point)
    {
        var hash = Hash.Chain(0, point);
        if (_hashes.Contains(hash))
        {
            return;
        }

        if (Count < capacity)
        {
            _inOrder.Add(hash);
        }
        else
        {
            _hashes.Remove(_inOrder[_oldest]);
            _inOrder[_oldest] = hash;
            _oldest = (_oldest + 1) % capacity;
        }

        _hashes.Add(hash);
    }

    public void Persist(StateCodec state)
    {
        state.SyncList(_inOrder);
        state.SyncIndex(ref _oldest, capacity - 1);
        if (state.IsRestoring)
        {
            _hashes.Clear();
            _hashes.UnionWith(_inOrder);
        }
    }
}
