using System.Runtime.CompilerServices;
using Islands.Core.Numerics;
using Islands.Core.State;

namespace Islands.Core.Search;

/// <summary>Points with their scores: an algorithm's members, a batch, an archive or a group of migrants.</summary>
internal sealed class Population(SearchSpace space, int capacity = 0, bool keepsOutputs = false)
{
    private Score[] _scores = new Score[capacity];

    public int Count { get; private set; }

    public Block Points { get; } = new(capacity, space.Dimension);

    /// <summary>Each point's objectives, if there are several.</summary>
    public Block? Objectives { get; } = space.Objectives > 1 ? new(capacity, space.Objectives) : null;

    /// <summary>
    /// Each point's inequalities, equalities and residuals, if there are any and they were asked for. Copying from a population
    /// that has none gives NaN.
    /// </summary>
    public Block? Outputs { get; } =
        keepsOutputs && space.Inequalities + space.Equalities + space.Residuals is > 0 and var width ? new(
            capacity, width) : null;

    public Span<Score> Scores => _scores.AsSpan(0, Count);

    /// <summary>A point, as a padded row.</summary>
    public Span<double> this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Points[index];
    }

    /// <summary>A point's inequalities, followed by its equalities.</summary>
    public Span<double> ConstraintsOf(int index) => Outputs is null ? [] : Outputs.Values(index)[..^space.Residuals];

    public Span<double> ResidualsOf(int index) => Outputs is null ? [] : Outputs.Values(index)[^space.Residuals..];

    /// <summary>Changes the count, keeping the members that remain. New rows hold whatever they held before.</summary>
    public void Resize(int count)
    {
        if (count > _scores.Length)
        {
            Points.Reserve(count);
            Objectives?.Reserve(count);
            Outputs?.Reserve(count);
            Array.Resize(ref _scores, Points.Capacity);
        }

        Count = count;
    }

    [MethodImpl(Kernel.Hot)]
    public void Set(int index, Population source, int sourceIndex)
    {
        Rows.Copy(source[sourceIndex], this[index]);
        _scores[index] = source._scores[sourceIndex];
        source.Objectives?[sourceIndex].CopyTo(Objectives![index]);
        if (Outputs is not null)
        {
            SetOutputs(index, source, sourceIndex);
        }
    }

    public void Add(Population source, int sourceIndex)
    {
        Resize(Count + 1);
        Set(Count - 1, source, sourceIndex);
    }

    public void CopyFrom(Population source)
    {
        Resize(source.Count);
        source.Points.Slice(0, Count).CopyTo(Points.Slice(0, Count));
        source.Scores.CopyTo(Scores);
        source.Objectives?.Slice(0, Count).CopyTo(Objectives!.Slice(0, Count));
        for (var i = 0; Outputs is not null && i < Count; i++)
        {
            SetOutputs(i, source, i);
        }
    }

    /// <summary>Removes a member; the last one takes its place.</summary>
    public void RemoveAt(int index)
    {
        Set(index, this, Count - 1);
        Count--;
    }

    /// <summary>The first of the best members.</summary>
    [MethodImpl(Kernel.Hot)]
    public int IndexOfBest()
    {
        var scores = Scores;
        var (index, best) = (0, Score.Failed);
        for (var i = 0; i < scores.Length; i++)
        {
            if (scores[i] < best)
            {
                (index, best) = (i, scores[i]);
            }
        }

        return index;
    }

    /// <summary>The last of the worst members.</summary>
    [MethodImpl(Kernel.Hot)]
    public int IndexOfWorst()
    {
        var scores = Scores;
        var worst = 0;
        for (var i = 1; i < scores.Length; i++)
        {
            worst = scores[worst] <= scores[i] ? i : worst;
        }

        return worst;
    }

    /// <summary>Fills <paramref name="order"/> with the indices of that many best members, best first, ties by index.</summary>
    public void Rank(Span<int> order) => Ranking.Best(Scores, order);

    public void Persist(StateCodec state)
    {
        Resize(state.SyncCount(Count, (Points.Columns + 2) * sizeof(double)));
        Points.Persist(state, Count);
        state.Sync(Scores);
        Objectives?.Persist(state, Count);
        Outputs?.Persist(state, Count);
    }

    private void SetOutputs(int index, Population source, int sourceIndex)
    {
        if (source.Outputs is null)
        {
            Outputs!.Values(index).Fill(double.NaN);
        }
        else
        {
            source.Outputs[sourceIndex].CopyTo(Outputs![index]);
        }
    }
}
