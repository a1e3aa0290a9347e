using Islands.Core.Algorithms.Fronts;
using Islands.Core.Migration;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Evolution;

/// <summary>
/// An island's copy of the run's front: the best of all that it has evaluated or been sent. What its own points add to that is
/// its claim on the budget, and those points are its migrants.
/// </summary>
internal sealed class FrontExchange(SearchSpace space, int migrants)
{
    private readonly FrontArchive _archive = new(space, new Population(space), FrontArchive.UsualSize(space));
    private readonly FrontArchive _news =
        new(space, new Population(space), Math.Clamp(migrants, 1, FrontArchive.UsualSize(space)));
    private readonly Population _arrived = new(space);
    private readonly Population _unused = new(space);
    private double _gain;

    public Population Points => _archive.Points;

    public void AddOwn(Population points, int first, int count)
    {
        for (var i = first; i < first + count; i++)
        {
            if (_archive.Add(points, i) is > 0 and var gain)
            {
                _gain += gain;
                _news.Add(points, i);
            }
        }
    }

    public void AddKnown(Population points)
    {
        for (var i = 0; i < points.Count; i++)
        {
            _archive.Add(points, i);
        }
    }

    public void Receive(IList<MigrantBatch> batches)
    {
        foreach (var batch in batches)
        {
            batch.Unpack(_arrived, _unused);
            AddKnown(_arrived);
        }
    }

    /// <summary>Appends a well-spread choice of the points that have entered since the last call.</summary>
    public void Offer(Population emigrants)
    {
        _news.Thin();
        for (var i = 0; i < Math.Min(migrants, _news.Points.Count); i++)
        {
            emigrants.Add(_news.Points, i);
        }

        _news.Points.Resize(0);
    }

    /// <summary>What the island's points have added since the last call.</summary>
    public double TakeGain()
    {
        var gain = _gain;
        _gain = 0;
        return gain;
    }

    public void Persist(StateCodec state)
    {
        _archive.Points.Persist(state);
        _news.Points.Persist(state);
        state.Sync(ref _gain);
    }
}
