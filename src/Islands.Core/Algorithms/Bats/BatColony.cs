using Islands.Core.Algorithms.Niching;
using Islands.Core.Migration;
using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.Bats;

/// <summary>
/// What both bat algorithms share. The members are the personal bests. Whether a bat will accept a better point is drawn before
/// its candidates are made, so that those it would refuse are never evaluated.
/// </summary>
internal abstract class BatColony : Algorithm
{
    private readonly ColonyOptions _options;
    private readonly Block _positions, _velocities;
    private readonly double[] _loudness, _pulseRates;
    private readonly int[] _ranking;
    private readonly List<int> _owners;
    private readonly Population _leaders;
    private long _iteration;
    private bool _isPolishing;

    protected BatColony(ColonyOptions options, SearchContext context, Niches niches)
        : base(context)
    {
        var size = options.PopulationSize(Space);
        _options = options;
        Niches = niches;
        _positions = new Block(size, Space.Dimension);
        _velocities = new Block(size, Space.Dimension);
        _loudness = new double[size];
        _pulseRates = new double[size];
        _ranking = new int[size];
        _owners = new List<int>(3 * size);
        _leaders = new Population(Space);
        Polisher = options.Polish ? new Polisher(context, size) : null;
    }

    public Polisher? Polisher { get; }

    public Niches Niches { get; }

    public override bool IsMidGeneration => _isPolishing;

    /// <summary>The bats, best personal best first.</summary>
    protected ReadOnlySpan<int> Ranking => _ranking;

    public override void Ask(Population batch, double progress)
    {
        if (Members.Count == 0)
        {
            AskUniform(batch, _ranking.Length);
            return;
        }

        batch.Resize(0);
        _isPolishing = Polisher?.TryAsk(Members, _ranking, progress, batch) ?? false;
        if (_isPolishing)
        {
            return;
        }

        _iteration++;
        _owners.Clear();
        for (var bat = 0; bat < Members.Count; bat++)
        {
            var guide = Fly(bat, _positions[bat]);
            if (Random.NextDouble() < _loudness[bat])
            {
                ProposeCandidates(bat, guide, batch);
            }
        }

        if (batch.Count == 0)
        {
            // A generation has to ask for something. This point has no owner, so no bat accepts it.
            AskUniform(batch, 1);
        }
    }

    public override void Tell(Population batch)
    {
        if (_isPolishing)
        {
            Polisher!.Tell(batch);
            return;
        }

        Polisher?.Earn(batch.Count);
        if (Members.Count == 0 ? Initialise(batch) : AcceptBestCandidates(batch))
        {
            Members.Rank(_ranking);
        }
    }

    /// <summary>Each migrant stands for a niche of its own.</summary>
    public override void Offer(Population emigrants)
    {
        _leaders.Resize(0);
        foreach (var bat in _ranking)
        {
            if (LeadsNiche(bat))
            {
                _leaders.Add(Members, bat);
            }
        }

        Emigration.Choose(_leaders, Context.Migration.Select, Context.Migration.Migrants, Random, emigrants);
    }

    /// <summary>
    /// Whatever the replacement rule, a migrant must lead its niche here, and takes the place of the worst bat that does not lead
    /// one, or failing that of the worst of all. So no niche is filled with copies, and only a better niche displaces another.
    /// </summary>
    public override bool Admit(Population migrants, int index)
    {
        var score = migrants.Scores[index];
        if (Immigration.Holds(Members, migrants, index) || Niches.BestNear(Members, _ranking, migrants[index], score) >= 0)
        {
            return false;
        }

        var spare = _ranking[^1];
        for (var k = _ranking.Length - 1; k > 0 && score < Members.Scores[_ranking[k]]; k--)
        {
            var bat = _ranking[k];
            if (Niches.Share(Members[bat], migrants[index]) || !LeadsNiche(bat))
            {
                spare = bat;
                break;
            }
        }

        if (Members.Scores[spare] <= score)
        {
            return false;
        }

        MoveTo(spare, migrants, index);
        _velocities[spare].Clear();
        Members.Rank(_ranking);
        return true;
    }

    protected override void PersistSearch(StateCodec state)
    {
        _positions.Persist(state, Members.Count);
        _velocities.Persist(state, Members.Count);
        state.Sync(_loudness.AsSpan());
        state.Sync(_pulseRates.AsSpan());
        state.Sync(_ranking.AsSpan());
        state.SyncList(_owners);
        state.Sync(ref _iteration);
        state.Sync(ref _isPolishing);
        Polisher?.Persist(state);
    }

    /// <summary>Moves a bat, and returns the bat whose personal best is its guide.</summary>
    protected abstract int Fly(int bat, ReadOnlySpan<double> position);

    protected abstract void DrawRandomCandidate(
        ReadOnlySpan<double> position, ReadOnlySpan<double> guide, Span<double> candidate);

    /// <summary>Adds that share of the way to the target to the bat's velocity, and moves the bat by its velocity.</summary>
    protected void Accelerate(int bat, double share, ReadOnlySpan<double> target)
    {
        var position = _positions[bat];
        var velocity = _velocities[bat];
        Rows.AddScaled(velocity, share, target);
        Rows.AddScaled(velocity, -share, position);
        for (var j = 0; !Space.IsBounded && j < Space.Dimension; j++)
        {
            // Only the walls damp the published flight; without them it would swing out to infinity.
            velocity[j] = Math.Clamp(velocity[j], -Space.Box.Width[j], Space.Box.Width[j]);
        }

        Rows.AddScaled(position, 1, velocity);
        Context.Repair.Apply(position, Members[bat]);
    }

    private bool LeadsNiche(int bat) => Niches.BestNear(Members, _ranking, Members[bat], Members.Scores[bat]) < 0;

    private void ProposeCandidates(int bat, int guide, Population batch)
    {
        var first = batch.Count;
        if (!_positions[bat].SequenceEqual(Members[bat]))
        {
            _positions[bat].CopyTo(NewCandidate(bat, batch));
        }

        if (Random.NextDouble() > _pulseRates[bat])
        {
            Niches.Distance.SampleAround(Members[guide], _loudness[bat], Random, NewCandidate(bat, batch));
        }

        DrawRandomCandidate(_positions[bat], Members[guide], NewCandidate(bat, batch));
        for (var k = first; k < batch.Count; k++)
        {
            Context.Repair.Apply(batch[k], Members[guide]);
        }
    }

    private Span<double> NewCandidate(int bat, Population batch)
    {
        _owners.Add(bat);
        batch.Resize(_owners.Count);
        return batch[batch.Count - 1];
    }

    private bool Initialise(Population firstPopulation)
    {
        Members.CopyFrom(firstPopulation);
        Members.Points.Slice(0, Members.Count).CopyTo(_positions.Slice(0, Members.Count));
        Array.Fill(_loudness, 1);
        Random.FillUniform(_pulseRates);
        return true;
    }

    /// <summary>Returns whether any personal best has changed.</summary>
    private bool AcceptBestCandidates(Population batch)
    {
        var hasChanged = false;
        for (var k = 0; k < _owners.Count;)
        {
            var bat = _owners[k];
            var best = k;
            for (; k < _owners.Count && _owners[k] == bat; k++)
            {
                best = batch.Scores[k] < batch.Scores[best] ? k : best;
            }

            if (batch.Scores[best] < Members.Scores[bat])
            {
                MoveTo(bat, batch, best);
                _loudness[bat] *= _options.Alpha;
                _pulseRates[bat] *= 1 - Elementary.Exp(-_options.Gamma * _iteration);
                hasChanged = true;
            }
        }

        return hasChanged;
    }

    private void MoveTo(int bat, Population points, int index)
    {
        Displace(bat);
        Members.Set(bat, points, index);
        points[index].CopyTo(_positions[bat]);
    }
}
