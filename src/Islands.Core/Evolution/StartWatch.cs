using Islands.Core.Algorithms;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Evolution;

/// <summary>Notes where an island's starts end, if they owed nothing to a point that was found before them.</summary>
internal sealed class StartWatch
{
    private readonly List<Score> _finished = [];
    private bool _isDependent;

    public void NoteDependence() => _isDependent = true;

    /// <summary>Call it before the algorithm is saved, which forgets this.</summary>
    public void Poll(Algorithm algorithm) => _isDependent |= algorithm is Multistart starts && starts.TakeHasBorrowed();

    public void Finish(Algorithm algorithm)
    {
        Poll(algorithm);
        if (!_isDependent)
        {
            _finished.Add(algorithm.Members.Scores[algorithm.Members.IndexOfBest()]);
        }

        _isDependent = false;
    }

    public Score[] TakeFinished()
    {
        Score[] finished = [.. _finished];
        _finished.Clear();
        return finished;
    }

    public void Persist(StateCodec state) => state.Sync(ref _isDependent);
}
