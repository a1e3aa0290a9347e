using Islands.Core.Numerics;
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
    private bool _hasBorrowed;

    /// <summary>The best score of the starts that owe nothing to a migrant.</summary>
    public Score OwnBest => _ownBest;

    /// <summary>How much of an adaptive allocation the present start asks for, up to 1.</summary>
    public virtual double BudgetWeight => 1;

    /// <summary>Whether it has found, or heard of, a point that did not fail.</summary>
    public bool KnowsPoint => _incumbent.Count > 0;

    protected int Restarts => _restarts;

    /// <summary>The best score known here, from any start or migrant.</summary>
    protected Score IncumbentScore => _incumbent.Count == 0 ? Score.Failed : _incumbent.Scores[0];

    /// <summary>Holds the point of <see cref="IncumbentScore"/>, or nothing.</summary>
    protected Population Incumbent => _incumbent;

    /// <summary>Whether the incumbent is a migrant, or descends from one.</summary>
    protected bool IsIncumbentForeign => _isIncumbentForeign;

    /// <summary>
    /// How many probes along single axes fit one batch: enough for many workers, but no square matrix of thousands.
    /// </summary>
    public static int ProbesPerBatch(SearchSpace space) => Math.Max(16, 100_000 / space.Dimension);

    public void Hear(Population migrants, int index) => Consider(migrants, index, isForeign: true);

    /// <summary>What comes of start points and spare points counts as this island's work.</summary>
    public void HearOwn(Population points, int index) => Consider(points, index, isForeign: false);

    /// <summary>
    /// Whether a start has built on the incumbent, whoever found it, since this was last asked. It is not saved.
    /// </summary>
    public bool TakeHasBorrowed()
    {
        var hasBorrowed = _hasBorrowed;
        _hasBorrowed = false;
        return hasBorrowed;
    }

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
        Consider(batch, best, _isBorrowed);
        _ownBest = !_isBorrowed && batch.Scores[best] < _ownBest ? batch.Scores[best] : _ownBest;
        Learn(batch);
    }

    protected abstract void Learn(Population batch);

    protected abstract void StartAfresh(double evaluationsLeft);

    /// <summary>The present start builds on the incumbent from here on, and owes it to whoever found it.</summary>
    protected void Borrow()
    {
        _isBorrowed |= _isIncumbentForeign;
        _hasBorrowed = true;
    }

    /// <summary>
    /// Makes the batch that many points around a centre, at distances from half the box down to a thousandth of that.
    /// </summary>
    protected void AskNear(Population batch, int count, ReadOnlySpan<double> centre)
    {
        batch.Resize(count);
        for (var i = 0; i < count; i++)
        {
            Random.FillNormal(batch.Points.Values(i));
            Rows.Scale(batch[i], Elementary.Pow(10, -3 * Random.NextDouble()) / 2);
            Scaling.Place(batch[i], centre, Space.Box.Width, batch[i]);
            Context.Repair.Apply(batch[i], centre);
        }
    }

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

    private void Consider(Population points, int index, bool isForeign)
    {
        if (points.Scores[index] < IncumbentScore)
        {
            _incumbent.Resize(1);
            _incumbent.Set(0, points, index);
            _isIncumbentForeign = isForeign;
        }
    }
}
