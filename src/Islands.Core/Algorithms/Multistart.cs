using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms;

/// <summary>
/// An algorithm whose starts build on one another, so that it restarts in place instead of being made anew. It hears of every
/// migrant, also of those that it may not admit, and can then give up a start that will not beat what is already known.
/// </summary>
internal abstract class Multistart(SearchContext context) : Algorithm(context)
{
    private readonly Population _incumbent = new(context.Space);
    private Score _ownBest = Score.Failed;
    private int _restarts;
    private bool _isBorrowed;
    private bool _isIncumbentForeign;

    /// <summary>The best score of the starts that owe nothing to a migrant.</summary>
    public Score OwnBest => _ownBest;

    /// <summary>How much of an adaptive allocation the present start asks for; a usual algorithm asks for 1.</summary>
    public virtual double Appetite => 1;

    protected int Restarts => _restarts;

    /// <summary>The best score known here, from any start or migrant.</summary>
    protected Score IncumbentScore => _incumbent.Count == 0 ? Score.Failed : _incumbent.Scores[0];

    /// <summary>Holds the point of <see cref="IncumbentScore"/>, or nothing.</summary>
    protected Population Incumbent => _incumbent;

    /// <summary>Whether the incumbent came from elsewhere.</summary>
    protected bool IsIncumbentForeign => _isIncumbentForeign;

    public void Hear(Population points, int index) => _isIncumbentForeign |= TryReplaceIncumbent(points, index);

    /// <param name="evaluationsLeft">What this island can still expect to spend; infinite if that is not known.</param>
    public void Restart(double evaluationsLeft)
    {
        _restarts++;
        _isBorrowed = false;
        StartAfresh(evaluationsLeft);
    }

    public sealed override void Tell(Population batch)
    {
        var best = batch.IndexOfBest();
        _isIncumbentForeign &= !TryReplaceIncumbent(batch, best);
        _ownBest = !_isBorrowed && batch.Scores[best] < _ownBest ? batch.Scores[best] : _ownBest;
        Learn(batch);
    }

    protected abstract void Learn(Population batch);

    protected abstract void StartAfresh(double evaluationsLeft);

    /// <summary>Marks the present start as resting on a point that it did not find.</summary>
    protected void Borrow() => _isBorrowed = true;

    protected sealed override void PersistSearch(StateCodec state)
    {
        _incumbent.Persist(state);
        state.Sync(ref _ownBest);
        state.Sync(ref _restarts);
        state.Sync(ref _isBorrowed);
        state.Sync(ref _isIncumbentForeign);
        PersistStart(state);
    }

    protected abstract void PersistStart(StateCodec state);

    private bool TryReplaceIncumbent(Population points, int index)
    {
        if (points.Scores[index] >= IncumbentScore)
        {
            return false;
        }

        _incumbent.Resize(1);
        _incumbent.Set(0, points, index);
        return true;
    }
}
