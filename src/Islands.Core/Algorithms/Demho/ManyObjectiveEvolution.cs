using Islands.Core.Migration;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.Demho;

/// <summary>
/// DEMHO (Imamura and Tagawa, "Differential Evolution for Many-Hard-Objective Optimization"). A trial replaces a parent that it
/// dominates at once, and joins the population if neither dominates; a selection then cuts the population back. During a
/// generation the trials that were not dropped stand behind the parents in <see cref="Algorithm.Members"/>.
/// </summary>
internal sealed class ManyObjectiveEvolution : Algorithm
{
    private const int None = -1;

    private readonly DemhoOptions _options;
    private readonly int _size;
    private readonly TrialBatches _batches;
    private readonly SurvivorSelection _selection;
    private readonly Population _pool;

    // For each parent, the row of the trial that has replaced it or that has joined beside it.
    private readonly int[] _successor;
    private readonly int[] _companion;

    public ManyObjectiveEvolution(DemhoOptions options, SearchContext context)
        : base(context)
    {
        _options = options;
        _size = options.PopulationSize(Space);
        _batches = new TrialBatches(_size);
        _selection = new SurvivorSelection(options, Space, 2 * _size);
        _pool = new Population(Space, 2 * _size);
        _successor = new int[_size];
        _companion = new int[_size];
    }

    public override bool IsMidGeneration => !_batches.Targets.IsEmpty;

    public override void Ask(Population batch, double progress)
    {
        if (Members.Count == 0)
        {
            AskUniform(batch, _size);
            return;
        }

        if (!IsMidGeneration)
        {
            _batches.Plan(Random);
        }

        batch.Resize(_batches.Targets.Length);
        for (var k = 0; k < batch.Count; k++)
        {
            BuildTrial(_batches.Targets[k], batch[k]);
        }
    }

    public override void Tell(Population batch)
    {
        if (Members.Count == 0)
        {
            Members.Resize(2 * _size);
            Members.CopyFrom(batch);
            return;
        }

        for (var k = 0; k < batch.Count; k++)
        {
            var parent = _batches.Targets[k];
            var order = Dominance.Compare(batch, k, Members, parent);
            _successor[parent] = order < 0 ? Members.Count : None;
            _companion[parent] = order == 0 ? Members.Count : None;
            if (order <= 0)
            {
                Members.Add(batch, k);
            }
        }

        _batches.Advance();
        if (!IsMidGeneration)
        {
            PoolGeneration();
            CopySurvivors(_pool, _selection.Choose(_pool, _size), Members);
        }
    }

    /// <summary>No member of a front is better than another, so the best are drawn from the first front at random.</summary>
    public override void Offer(Population emigrants)
    {
        var leaders = Context.Migration.Select == SelectionRule.Best ? _selection.Leaders(Members) : [];
        if (leaders.IsEmpty)
        {
            base.Offer(emigrants);
            return;
        }

        _pool.Resize(0);
        foreach (var leader in leaders)
        {
            _pool.Add(Members, leader);
        }

        Emigration.Choose(_pool, SelectionRule.Random, Context.Migration.Migrants, Random, emigrants);
    }

    /// <summary>A migrant competes in the selection as a trial would, whatever the replacement rule.</summary>
    public override bool Admit(Population migrants, int index)
    {
        if (Immigration.Holds(Members, migrants, index))
        {
            return false;
        }

        _pool.CopyFrom(Members);
        _pool.Add(migrants, index);
        var survives = _selection.Choose(_pool, _size);
        if (survives[_size])
        {
            CopySurvivors(_pool, survives, Members);
        }

        return survives[_size];
    }

    /// <summary>The members and trials of an unfinished generation, cut back as they would have been at its end.</summary>
    public Population Survivors(Population held)
    {
        var survivors = new Population(Space);
        var selection = held.Count <= 2 * _size ? _selection : new SurvivorSelection(_options, Space, held.Count);
        CopySurvivors(held, selection.Choose(held, _size), survivors);
        return survivors;
    }

    protected override void PersistSearch(StateCodec state)
    {
        _batches.Persist(state);
        state.Sync(_successor.AsSpan());
        state.Sync(_companion.AsSpan());
    }

    /// <summary>DE/rand/1/exp.</summary>
    private void BuildTrial(int parent, Span<double> trial)
    {
        var donors = _batches.DonorsOf(parent);
        var a = AsSeenBy(parent, donors[0]);
        var b = AsSeenBy(parent, donors[1]);
        var c = AsSeenBy(parent, donors[2]);
        Members[parent].CopyTo(trial);
        var dimension = Space.Dimension;
        var j = Random.Next(dimension);
        var crossed = 0;
        do
        {
            var value = a[j] + (_options.F * (b[j] - c[j]));
            trial[j] = _options.Repair is null && Space.IsBounded ? BounceBack(value, a[j], j) : value;
            j = j + 1 < dimension ? j + 1 : 0;
        }
        while (++crossed < dimension && Random.NextDouble() < _options.Cr);

        if (_options.Repair is not null)
        {
            Context.Repair.Apply(trial, Members[parent]);
        }
    }

    /// <summary>A donor as it stands when the pass reaches the parent.</summary>
    private Span<double> AsSeenBy(int parent, int donor) =>
        Members[donor < parent && _successor[donor] != None ? _successor[donor] : donor];

    private double BounceBack(double value, double origin, int j)
    {
        var limit = Math.Clamp(value, Space.Box.Lower[j], Space.Box.Upper[j]);
        return limit == value ? value : origin + (Random.NextDouble() * (limit - origin));
    }

    /// <summary>The population as one pass in order would have left it.</summary>
    private void PoolGeneration()
    {
        _pool.Resize(0);
        for (var i = 0; i < _size; i++)
        {
            _pool.Add(Members, _successor[i] == None ? i : _successor[i]);
        }

        foreach (var row in _companion)
        {
            if (row != None)
            {
                _pool.Add(Members, row);
            }
        }
    }

    private static void CopySurvivors(Population pool, ReadOnlySpan<bool> survives, Population survivors)
    {
        survivors.Resize(0);
        for (var i = 0; i < survives.Length; i++)
        {
            if (survives[i])
            {
                survivors.Add(pool, i);
            }
        }
    }
}
