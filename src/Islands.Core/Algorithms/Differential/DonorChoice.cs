using System.Runtime.CompilerServices;
using Islands.Core.Numerics;
using Islands.Core.Search;

namespace Islands.Core.Algorithms.Differential;

/// <summary>Picks the members that each mutant of a generation is made of.</summary>
internal sealed class DonorChoice
{
    // SHADE 1.0 (Tanabe and Fukunaga, 2013) draws p from [2 / N, 0.2].
    private const int LeastElite = 2;
    private const double WidestRandomShare = 0.2;

    private readonly Strategy _strategy;
    private readonly int[] _leaders;
    private readonly int[] _ranked;
    private readonly int[][] _partners;
    private readonly Donors _donors;

    public DonorChoice(Strategy strategy, int capacity)
    {
        _strategy = strategy;
        _leaders = new int[Draws.Pad(capacity)];
        _ranked = new int[capacity];
        _partners = new int[strategy.Partners][];
        for (var c = 0; c < _partners.Length; c++)
        {
            _partners[c] = new int[_leaders.Length];
        }

        _donors = strategy.Arrange([.. Enumerable.Range(0, capacity)], _leaders, _partners);
    }

    /// <param name="members">The population.</param>
    /// <param name="share">p, the share of the members that pbest comes from. Null draws it for each trial.</param>
    /// <param name="archive">Where the last partner may come from too.</param>
    /// <param name="random">The island's stream.</param>
    public Donors Pick(Population members, double? share, DonorArchive archive, RandomStream random)
    {
        random.FillPartners(_partners, members.Count, archive.Pooled);
        archive.Substitute(_donors.Minus, members.Count);
        if (_strategy.UsesBest)
        {
            _leaders.AsSpan(0, members.Count).Fill(members.IndexOfBest());
        }
        else if (_strategy.UsesPbest)
        {
            PickPbest(members, share, random);
        }

        return _donors;
    }

    private static int EliteSize(double share, int count) => Math.Max(LeastElite, (int)((share * count) + 0.5));

    [MethodImpl(Kernel.Hot)]
    private void PickPbest(Population members, double? share, RandomStream random)
    {
        var count = members.Count;
        var elite = _ranked.AsSpan(0, EliteSize(share ?? WidestRandomShare, count));
        var leaders = _leaders.AsSpan(0, count);
        members.Rank(elite);
        if (share is not null)
        {
            random.FillIndices(_leaders.AsSpan(0, Draws.Pad(count)), elite.Length);
        }
        else
        {
            var least = Math.Min((double)LeastElite / count, WidestRandomShare);
            foreach (ref var rank in leaders)
            {
                var size = EliteSize(least + (random.NextDouble() * (WidestRandomShare - least)), count);
                rank = random.Next(Math.Min(size, elite.Length));
            }
        }

        foreach (ref var leader in leaders)
        {
            leader = elite[leader];
        }
    }
}
