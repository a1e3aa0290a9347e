using Islands.Core.Migration;
using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms;

/// <summary>
/// The contract of every search method. An algorithm never sees the objective: it is asked for a batch and told the scores.
/// Its first batch is its first population. It goes on for as long as it is asked, and allocates nothing per generation.
/// Migrants and archive members come only between generations, after the first; state is saved at any moment.
/// </summary>
internal abstract class Algorithm(SearchContext context)
{
    private const int DisplacedKept = 16;
    private const int DisplacedEachGeneration = 4;

    private readonly Population _displaced = new(context.Space, DisplacedKept);
    private int _nextDisplaced;

    /// <summary>The evaluated points that the algorithm holds, and that migrants are taken from.</summary>
    public Population Members { get; } = new(context.Space);

    /// <summary>Points that were lately displaced, on offer to other islands' archives.</summary>
    public virtual Population Archive => _displaced;

    /// <summary>True between the batches of a generation that takes more than one.</summary>
    public virtual bool IsMidGeneration => false;

    /// <summary>
    /// The method's own test for a spent search, such as a paper's collapse test. It only ever triggers a restart.
    /// </summary>
    public virtual bool HasConverged => false;

    /// <summary>
    /// True only if every batch is, as a whole, straight from <see cref="AskUniform"/> or from repair. Both end by clipping, so
    /// the island need not check the bounds again, which would cost a fifteenth of a cheap run.
    /// </summary>
    public virtual bool RepairsWholeBatches => false;

    /// <summary>
    /// With <c>parallel</c>, how many points the island has workers for at the next <see cref="Ask"/>; otherwise 0. A larger
    /// batch takes several rounds of the workers, and a smaller one is made up with spare points.
    /// </summary>
    public int Room { get; set; }

    /// <summary>Raise it with any change to what <see cref="PersistSearch"/> saves.</summary>
    protected virtual int StateVersion => 1;

    /// <summary>The oldest version that can still be read. An island with an older one starts again from its members.</summary>
    protected virtual int OldestStateVersion => 1;

    protected SearchContext Context => context;

    protected SearchSpace Space => context.Space;

    protected RandomStream Random => context.Random;

    /// <summary>Resizes the batch to at least one point, and fills it with points inside the bounds.</summary>
    /// <param name="batch">The island's own; it comes back to <see cref="Tell"/> with its scores.</param>
    /// <param name="progress">The spent share of the budget, from 0 at this algorithm's start to 1.</param>
    public abstract void Ask(Population batch, double progress);

    public abstract void Tell(Population batch);

    /// <summary>Appends the members that are to migrate. Failed ones never do.</summary>
    public virtual void Offer(Population emigrants) =>
        Emigration.Choose(Members, context.Migration.Select, context.Migration.Migrants, Random, emigrants);

    /// <summary>Takes in one evaluated point from elsewhere, and says whether it was of use.</summary>
    public virtual bool Admit(Population migrants, int index)
    {
        var slot = Immigration.ChooseSlot(Members, migrants, index, context.Migration.Replace, Space.Box, Random);
        if (slot < 0)
        {
            return false;
        }

        Displace(slot);
        Members.Set(slot, migrants, index);
        OnAdmitted(slot);
        return true;
    }

    /// <summary>Takes in one of another island's archive members, if this algorithm keeps an archive.</summary>
    public virtual bool AdmitToArchive(Population members, int index) => false;

    /// <summary>
    /// Learns from a point that is not of its own batches: another island's, a spare one or a start point. It may have failed,
    /// and may come at any time, also between Ask and Tell. Only for <see cref="IslandOptions.UsesEvaluations"/>.
    /// </summary>
    /// <returns>Whether it was of use.</returns>
    public virtual bool Observe(Population evaluations, int index) => false;

    /// <summary>
    /// Fills every row with a point for a worker that would otherwise be idle. It is called between Ask and Tell, and nothing
    /// waits for these points: they come back a round or more later, to <see cref="Observe"/> and <see cref="TellSpare"/>.
    /// </summary>
    public virtual void AskSpare(Population batch) => SparePoints.Draw(Members, context, batch);

    /// <summary>Takes the spare points that have been evaluated since the last call, between generations.</summary>
    public virtual void TellSpare(Population results)
    {
        for (var i = 0; i < results.Count; i++)
        {
            Admit(results, i);
        }
    }

    /// <summary>False if the saved search was too old to read. Only the members are restored then.</summary>
    public bool Persist(StateCodec state)
    {
        Members.Persist(state);
        _displaced.Persist(state);
        state.SyncIndex(ref _nextDisplaced, DisplacedKept - 1);
        return state.TryPart(StateVersion, OldestStateVersion, PersistSearch);
    }

    /// <summary>Saves or restores everything beyond the members that outlives a call, also between Ask and Tell.</summary>
    protected abstract void PersistSearch(StateCodec state);

    /// <summary>A migrant has just taken the place of this member.</summary>
    protected virtual void OnAdmitted(int slot)
    {
    }

    /// <summary>Remembers a member that is about to be replaced.</summary>
    protected void Displace(int slot)
    {
        _displaced.Resize(Math.Max(_displaced.Count, _nextDisplaced + 1));
        _displaced.Set(_nextDisplaced, Members, slot);
        _nextDisplaced = (_nextDisplaced + 1) % DisplacedKept;
    }

    /// <summary>
    /// Remembers some of the members that a generation is about to replace. Copying all would cost as much as it does.
    /// </summary>
    protected void Displace(ReadOnlySpan<int> slots)
    {
        for (var i = 0; i < slots.Length; i += 1 + (slots.Length / DisplacedEachGeneration))
        {
            Displace(slots[i]);
        }
    }

    /// <summary>Makes the batch that many uniform points of the box.</summary>
    protected void AskUniform(Population batch, int count)
    {
        batch.Resize(count);
        for (var i = 0; i < count; i++)
        {
            Space.Box.Sample(batch[i], Random);
        }
    }
}
