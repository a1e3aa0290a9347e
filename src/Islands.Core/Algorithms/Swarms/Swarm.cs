using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.Swarms;

/// <summary>
/// Points that move in every iteration, and remember the best place that each has been. Those personal bests are the members, so
/// a migrant becomes one.
/// </summary>
internal abstract class Swarm(SearchContext context, int population) : Algorithm(context)
{
    /// <summary>A swarm on its stability boundary never collapses, so a stall this long (our choice) ends it too.</summary>
    private const int LongestStall = 1000;

    private readonly Successes _successes = new(population);
    private Score _record = Score.Failed;
    private long _iteration;
    private long _stall;

    public Population Positions { get; } = new(context.Space, population);

    /// <summary>The moves made so far.</summary>
    public long Iteration => _iteration;

    /// <summary>Iterations since the global best last improved.</summary>
    public long Stall => _stall;

    public override bool RepairsWholeBatches => true;

    public override bool HasConverged => _stall >= LongestStall || (_iteration > 0 && Collapse.IsComplete(Members, Space.Box));

    public sealed override void Ask(Population batch, double progress)
    {
        if (Members.Count == 0)
        {
            AskUniform(batch, population);
            return;
        }

        batch.Resize(population);
        Propose(batch, progress);
        Context.Repair.Apply(batch.Points.Slice(0, population), Positions.Points.Slice(0, population));
    }

    public sealed override void Tell(Population batch)
    {
        if (Members.Count == 0)
        {
            Members.CopyFrom(batch);
        }
        else
        {
            OnMoving(batch);
            UpdatePersonalBests(batch);
            _iteration++;
        }

        Positions.CopyFrom(batch);
    }

    /// <summary>Writes every point's next position, before repair.</summary>
    protected abstract void Propose(Population batch, double progress);

    /// <summary>Sees the repaired and evaluated positions, while <see cref="Positions"/> still has the old ones.</summary>
    protected virtual void OnMoving(Population arrivals)
    {
    }

    protected override void OnAdmitted(int slot) => NoteRecord(Members.Scores[slot]);

    protected override void PersistSearch(StateCodec state)
    {
        Positions.Persist(state);
        state.Sync(ref _record);
        state.Sync(ref _iteration);
        state.Sync(ref _stall);
    }

    private void UpdatePersonalBests(Population arrivals)
    {
        _successes.FindStrict(Members.Scores, arrivals.Scores);
        Displace(_successes.Indices);
        foreach (var p in _successes.Indices)
        {
            Members.Set(p, arrivals, p);
        }

        _stall++;
        NoteRecord(Members.Scores[Members.IndexOfBest()]);
    }

    private void NoteRecord(Score score)
    {
        if (score < _record)
        {
            _record = score;
            _stall = 0;
        }
    }
}
