using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.Differential;

internal enum ArchivePolicy
{
    None,
    Standard,
    Box,
    Adaptive,
}

/// <summary>
/// Beaten parents, kept as the far ends of differences. This is the standard archive of JADE (Zhang and Sanderson, 2009): when it
/// is full, a newcomer overwrites a random member. With no capacity it is no archive.
/// </summary>
internal class DonorArchive(SearchContext context, int capacity)
{
    private readonly int _firstCapacity = capacity;

    public Population Members { get; } = new(context.Space, capacity == int.MaxValue ? 0 : capacity);

    public int Capacity { get; private set; } = capacity;

    /// <summary>The members that are drawn from as if they were part of the population.</summary>
    public virtual int Pooled => Members.Count;

    protected RandomStream Random => context.Random;

    public void Add(Population source, int index)
    {
        if (Members.Count < Capacity)
        {
            Members.Add(source, index);
        }
        else if (Capacity > 0)
        {
            Members.Set(Random.Next(Capacity), source, index);
        }
    }

    /// <summary>Whether a point from another island may enter.</summary>
    public virtual bool Accepts(ReadOnlySpan<double> point, Population population) => Capacity > 0;

    /// <summary>Drops random members until the rest fit a capacity that has fallen to this share of the first.</summary>
    public void Shrink(double share)
    {
        Capacity = (int)((share * _firstCapacity) + 0.5);
        while (Members.Count > Capacity)
        {
            Members.RemoveAt(Random.Next(Members.Count));
        }
    }

    /// <summary>
    /// May turn some trials' last partners into archive members, whose indices begin at <paramref name="count"/>.
    /// </summary>
    public virtual void Substitute(Span<int> partners, int count)
    {
    }

    /// <summary>Sees the population once the successful trials are in it.</summary>
    public virtual void EndGeneration(Population population, Successes successes)
    {
    }

    public virtual void Persist(StateCodec state)
    {
        Capacity = state.Synced(Capacity);
        Members.Persist(state);
    }
}

/// <summary>Keeps the members that lie in the population's bounding box, scaled about its centre (Yamamura, 2015).</summary>
internal sealed class BoxArchive(SearchContext context, int capacity, double scale) : DonorArchive(context, capacity)
{
    private readonly Block _limits = new(2, context.Space.Dimension);

    public override bool Accepts(ReadOnlySpan<double> point, Population population)
    {
        Measure(population);
        return Capacity > 0 && Rows.IsBetween(point, _limits[0], _limits[1]);
    }

    public override void EndGeneration(Population population, Successes successes)
    {
        Measure(population);
        for (var i = Members.Count - 1; i >= 0; i--)
        {
            if (!Rows.IsBetween(Members[i], _limits[0], _limits[1]))
            {
                Members.RemoveAt(i);
            }
        }
    }

    private void Measure(Population population)
    {
        var low = _limits[0];
        var high = _limits[1];
        Rows.Extent(population.Points, population.Count, low, high);
        for (var j = 0; j < _limits.Columns; j++)
        {
            var margin = (scale - 1) * (high[j] - low[j]) / 2;
            low[j] -= margin;
            high[j] += margin;
        }
    }
}

/// <summary>
/// A standard archive that each trial uses with its own probability, adapted as SHADE adapts CR (Yamamura, 2015).
/// </summary>
internal sealed class AdaptiveArchive(SearchContext context, int capacity, int population, int entries)
    : DonorArchive(context, capacity)
{
    private readonly double[] _memory = [.. Enumerable.Repeat(SuccessHistory.FirstMean, entries)];
    private readonly double[] _rates = new double[Draws.Pad(population)];
    private int _next;

    public override int Pooled => 0;

    public override void Substitute(Span<int> partners, int count)
    {
        for (var i = 0; i < count; i++)
        {
            _rates[i] = _memory[Random.Next(_memory.Length)];
        }

        Random.ScatterNormal(_rates.AsSpan(0, Draws.Pad(count)), SuccessHistory.Spread);
        for (var i = 0; i < count && Members.Count > 0; i++)
        {
            if (Random.NextDouble() < _rates[i])
            {
                partners[i] = count + Random.Next(Members.Count);
            }
        }
    }

    public override void EndGeneration(Population population, Successes successes)
    {
        if (successes.WeighEqually(population.Scores))
        {
            _memory[_next] = successes.LehmerMean(_rates);
            _next = (_next + 1) % _memory.Length;
        }
    }

    public override void Persist(StateCodec state)
    {
        base.Persist(state);
        state.Sync(_memory.AsSpan());
        state.Sync(_rates.AsSpan());
        state.SyncIndex(ref _next, _memory.Length - 1);
    }
}
