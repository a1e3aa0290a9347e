using Islands.Core.Algorithms;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Evolution;

/// <summary>
/// An island's epoch in a run with <c>parallel</c>. It is a single request: the island adds its quota to its open points, the
/// algorithm's first and then spare ones, and waits only for those that it needs in order to go on. The others keep the workers
/// busy meanwhile, and count in the epoch that is told of them.
/// </summary>
internal sealed partial class Island
{
    /// <summary>
    /// An algorithm that takes long over a generation gets no more than this many of the spare points' results.
    /// </summary>
    private const int MostSpareResults = 256;

    private readonly OpenPoints? _open;
    private readonly Population _spare;
    private readonly Population _spareResults;

    /// <summary>How many points of the algorithm's batch have been handed out.</summary>
    private int _handedOut;
    private int _openAtStart;
    private int _awaited;
    private bool _hasRequest;

    /// <summary>Points that have been handed out and are not counted yet. The budget has been set aside for them.</summary>
    public int OpenCount => _open?.Count ?? 0;

    /// <summary>Whether the island has handed out less than its quota. Its report gives the rest back.</summary>
    public bool HasUnusedQuota => OpenCount - _openAtStart < _grant.Quota;

    /// <summary>Takes over a point that this island handed out after its checkpoint, so that its value is not lost.</summary>
    /// <remarks>The points must come in the order of their numbers.</remarks>
    public void Adopt(long number, double[] x)
    {
        if (number >= _open!.NextNumber)
        {
            x.CopyTo(_open.Add(_spec.Map.Encode(x), OpenPoints.Spare, number));
        }
    }

    private void HandOutPoints(OpenPoints open)
    {
        _awaited = open.Count;
        if (IsDone)
        {
            open.Clear();
        }
        else if (_grant.Quota > 0)
        {
            var own = HandOutBatch(open, _spec.Parallel.IsAuto ? _grant.Quota : _grant.Width);
            var completesBatch = _handedOut == _batch.Count;
            if (completesBatch)
            {
                _awaited = open.Count;
            }

            // What the quota has beyond the width is for the workers that would stand idle while the batch's last points run.
            var cover = completesBatch && !_spec.Parallel.IsAuto ? (int)_grant.Quota - _grant.Width : 0;
            HandOutSpares(open, Math.Max(_grant.Width - own, cover));
        }

        _hasRequest = open.Count > 0;
    }

    private int HandOutBatch(OpenPoints open, long most)
    {
        if (_batch.Count == 0)
        {
            _algorithm.Room = (int)most;
            AskAlgorithm();
        }

        var count = (int)Math.Min(most, _batch.Count - _handedOut);
        for (var end = _handedOut + count; _handedOut < end; _handedOut++)
        {
            WriteInUserUnits(_handedOut, open.Add(_batch[_handedOut], _handedOut));
        }

        return count;
    }

    private void HandOutSpares(OpenPoints open, int count)
    {
        if (count <= 0)
        {
            return;
        }

        _spare.Resize(count);
        _algorithm.AskSpare(_spare);
        for (var i = 0; i < count; i++)
        {
            if (_spec.Space.IsBounded)
            {
                _spec.Space.Box.Clip(_spare[i]);
            }

            _spec.Map.Decode(_spare[i], open.Add(_spare[i], OpenPoints.Spare));
        }
    }

    private bool TryRequest(OpenPoints open, out PendingPoints pending)
    {
        pending = _hasRequest ? open.Request(_awaited, Log.Tally.Evaluations) : default;
        return _hasRequest;
    }

    private void TellOpenPoints(OpenPoints open, PendingPoints pending, ReadOnlySpan<bool> told, ReadOnlySpan<string?> failures)
    {
        _hasRequest = false;
        var points = open.Points;
        for (var i = 0; i < told.Length && !Log.HasMetTarget; i++)
        {
            if (!told[i])
            {
                continue;
            }

            Record(pending.Only(i), points, i, failures.IsEmpty ? default : failures.Slice(i, 1));
            if (open.PlaceOf(i) is var place and not OpenPoints.Spare)
            {
                _batch.Set(place, points, i);
                _evaluated++;
            }
            else
            {
                KeepSpareResult(points, i);
            }
        }

        open.Remove(told);
        if (_batch.Count > 0 && _evaluated == _batch.Count)
        {
            CompleteBatch();
        }
    }

    private void KeepSpareResult(Population points, int index)
    {
        if (_options.UsesEvaluations)
        {
            _algorithm.Observe(points, index);
        }

        if (!points.Scores[index].IsFailed)
        {
            _spareResults.Add(points, index);
        }

        if (_spareResults.Count > MostSpareResults)
        {
            _spareResults.RemoveAt(_spareResults.IndexOfWorst());
        }
    }

    private void AdmitSpareResults()
    {
        for (var i = 0; i < _spareResults.Count; i++)
        {
            (_algorithm as Multistart)?.HearOwn(_spareResults, i);
        }

        _algorithm.TellSpare(_spareResults);
        _spareResults.Resize(0);
    }

    private void PersistOpenPoints(StateCodec state, OpenPoints open)
    {
        open.Persist(state);
        state.SyncIndex(ref _handedOut, _batch.Count);
    }
}
