using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.Niching;

/// <summary>
/// Turns the members of a search into polished optima while the search goes on, so that there is an answer however the run ends,
/// and an optimum that the search gives up is not lost. It only reads the members and has a random stream of its own. It spends
/// no more than the search has, except in the last quarter of a budget. Several descents share each batch.
/// </summary>
internal sealed class Polisher
{
    // The constants are our choices.
    private const int MostDescents = 8;
    private const int UsualCostsPerDescent = 8;
    private const int CapacityPerMember = 2;
    private const int LeastCapacity = 1000;
    private const double LastShareFrom = 0.75;

    // A member this near a descent under way probably leads to the same optimum, and waits for it.
    private const double Neighbourhood = 0.05;

    private readonly SearchContext _context;
    private readonly ChebyshevDistance _distance;
    private readonly OptimaArchive _archive;
    private readonly RandomStream _random = new(0);
    private readonly LocalSearch[] _descents;
    private readonly Score[] _examinedAt;
    private long _credit;

    public Polisher(SearchContext context, int members)
    {
        _context = context;
        _distance = new ChebyshevDistance(context.Space);
        _archive = new OptimaArchive(context.Space, _distance, Math.Max(LeastCapacity, CapacityPerMember * members));
        _examinedAt = [.. Enumerable.Repeat(Score.Failed, members)];

        // On a small budget it is better to finish a few descents than to begin many.
        var affordable = context.Budget / context.Islands / (UsualCostsPerDescent * LocalSearch.UsualCost(context.Space));
        _descents = new LocalSearch[Math.Clamp(affordable, 1, MostDescents)];
        for (var d = 0; d < _descents.Length; d++)
        {
            _descents[d] = new LocalSearch(context.Space, _distance, _archive, _random);
        }
    }

    public OptimaArchive Optima => _archive;

    /// <summary>For each descent under way, points of which the first is the best that it has reached.</summary>
    public IEnumerable<Population> Unfinished => _descents.Where(descent => !descent.IsIdle).Select(descent => descent.Reached);

    /// <summary>The search has spent that many evaluations.</summary>
    public void Earn(int evaluations) => _credit += evaluations;

    /// <summary>Fills the empty batch, unless there is nothing to polish or it is the search's turn.</summary>
    public bool TryAsk(Population members, ReadOnlySpan<int> bestFirst, double progress, Population batch)
    {
        if (_credit <= 0 && !(_context.HasBudget && progress >= LastShareFrom))
        {
            return false;
        }

        StartDescents(members, bestFirst);
        foreach (var descent in _descents)
        {
            descent.Ask(batch);
        }

        for (var i = 0; _context.Space.Limits is { } limits && i < batch.Count; i++)
        {
            limits.Clip(batch[i]);
        }

        return batch.Count > 0;
    }

    public void Tell(Population batch)
    {
        var first = 0;
        foreach (var descent in _descents)
        {
            first += descent.Tell(batch, first);
        }

        _credit -= batch.Count;
    }

    public void Persist(StateCodec state)
    {
        Optima.Persist(state);
        _random.Persist(state);
        state.Sync(_examinedAt.AsSpan());
        state.Sync(ref _credit);
        foreach (var descent in _descents)
        {
            descent.Persist(state);
        }
    }

    private void StartDescents(Population members, ReadOnlySpan<int> bestFirst)
    {
        var next = 0;
        foreach (var descent in _descents)
        {
            for (; descent.IsIdle && next < bestFirst.Length; next++)
            {
                var member = bestFirst[next];
                var score = members.Scores[member];
                if (score != _examinedAt[member] && double.IsFinite(score.Value) && !IsNearDescent(members[member]))
                {
                    _examinedAt[member] = score;
                    descent.Start(members, member);
                }
            }
        }
    }

    private bool IsNearDescent(ReadOnlySpan<double> point)
    {
        foreach (var descent in _descents)
        {
            if (!descent.IsIdle && _distance.Of(descent.Reached[0], point) < Neighbourhood)
            {
                return true;
            }
        }

        return false;
    }
}
