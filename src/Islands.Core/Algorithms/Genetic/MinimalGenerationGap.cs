using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.Genetic;

/// <summary>
/// The minimal generation gap model (Satoh, Ono and Kobayashi, 1997): one family a generation, which competes for the places of
/// its main parents alone.
/// </summary>
/// <param name="context">The island's.</param>
/// <param name="population">The number of members.</param>
/// <param name="children">The children of a family.</param>
/// <param name="operatorAfter">The operator to use after that many generations without a better best.</param>
internal sealed class MinimalGenerationGap(
    SearchContext context, int population, int children, Func<long, GeneticOperator> operatorAfter) : Algorithm(context)
{
    /// <summary>Our choice.</summary>
    private const int GenerationsPerCollapseTest = 100;

    /// <summary>Kimura and Konagaya's limit on multimodal functions.</summary>
    private const long MostGenerationsPerVariable = 15_000;

    // The source's range of 1e-6 is meant for boxes about 10 wide, so a narrower box scales it down.
    private const double CollapsedRange = 1e-6;
    private const double CollapsedShare = 1e-7;

    private readonly OffspringGenerator _generator = new(context.Space.Dimension, children, context.Random);
    private readonly int[] _parents = [.. Enumerable.Range(0, population)];
    private readonly Block _extent = new(2, context.Space.Dimension);
    private Score _best = Score.Failed;
    private long _stall;
    private long _generation;

    public GeneticOperator Operator => operatorAfter(_stall);

    public override bool RepairsWholeBatches => true;

    public override bool HasConverged =>
        _generation >= MostGenerationsPerVariable * Space.Dimension
        || (_generation > 0 && _generation % GenerationsPerCollapseTest == 0 && HasCollapsed());

    public override void Ask(Population batch, double progress)
    {
        if (Members.Count == 0)
        {
            AskUniform(batch, population);
            return;
        }

        var parents = OffspringGenerator.Parents(Operator, Space.Dimension);
        Random.Shuffle(_parents, parents);
        _generator.Generate(Operator, Members, _parents.AsSpan(0, parents), batch);
        Context.Repair.Apply(batch.Points.Slice(0, batch.Count), Members[_parents[0]]);
    }

    public override void Tell(Population batch)
    {
        if (Members.Count == 0)
        {
            Members.CopyFrom(batch);
            _best = Members.Scores[Members.IndexOfBest()];
            return;
        }

        var bestChild = batch.IndexOfBest();
        if (OffspringGenerator.MainParents(Operator) == 2)
        {
            KeepBestAndRandom(batch, bestChild);
        }
        else if (batch.Scores[bestChild] <= Members.Scores[_parents[0]])
        {
            Replace(_parents[0], batch, bestChild);
        }

        _generation++;
        _stall++;
        NoteBest(batch.Scores[bestChild]);
    }

    protected override void OnAdmitted(int slot) => NoteBest(Members.Scores[slot]);

    protected override void PersistSearch(StateCodec state)
    {
        state.Sync(_parents.AsSpan());
        state.Sync(ref _best);
        state.Sync(ref _stall);
        state.Sync(ref _generation);
    }

    /// <summary>
    /// The family's best survives, and one of the rest, drawn uniformly. A failed child leaves its parent in place.
    /// </summary>
    private void KeepBestAndRandom(Population offspring, int bestChild)
    {
        var (first, second) = (_parents[0], _parents[1]);
        var (better, worse) = Members.Scores[second] < Members.Scores[first] ? (second, first) : (first, second);
        var childLeads = offspring.Scores[bestChild] <= Members.Scores[better];

        // The last draw stands for the worse parent. If a child leads, its number stands for the better one.
        var drawn = Random.Next(offspring.Count + 1);
        if (childLeads && drawn == bestChild)
        {
            Replace(worse, offspring, bestChild);
            return;
        }

        if (childLeads)
        {
            Replace(better, offspring, bestChild);
        }

        if (drawn < offspring.Count && !offspring.Scores[drawn].IsFailed)
        {
            Replace(worse, offspring, drawn);
        }
    }

    private void Replace(int slot, Population offspring, int child)
    {
        Displace(slot);
        Members.Set(slot, offspring, child);
    }

    private void NoteBest(Score score)
    {
        if (score < _best)
        {
            _best = score;
            _stall = 0;
        }
    }

    private bool HasCollapsed()
    {
        Rows.Extent(Members.Points, Members.Count, _extent[0], _extent[1]);
        for (var j = 0; j < Space.Dimension; j++)
        {
            if (_extent[1][j] - _extent[0][j] > Math.Min(CollapsedRange, CollapsedShare * Space.Box.Width[j]))
            {
                return Collapse.OfScores(Members.Scores);
            }
        }

        return true;
    }
}
