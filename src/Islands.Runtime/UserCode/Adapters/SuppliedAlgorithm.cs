using Islands.Core.Algorithms;
using Islands.Core.Migration;
using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Runtime.UserCode.Adapters;

internal sealed record SuppliedAlgorithmOptions(string Name, Func<IslandContext, IIslandAlgorithm> Factory) : IslandOptions
{
    public override string AlgorithmName => Name;

    public override RepairMode DefaultRepair => RepairMode.Clip;

    public override int PopulationSize(SearchSpace space) => Population ?? 20;

    public override Algorithm Create(SearchContext context) => new SuppliedAlgorithm(context, this);
}

/// <summary>
/// The user's algorithm as one of ours. Its members, which migrate and fill the history, are the best points it has seen.
/// </summary>
internal sealed class SuppliedAlgorithm : Algorithm
{
    private readonly AlgorithmGuard _guard;
    private readonly IslandContext _island;
    private readonly IIslandAlgorithm _algorithm;
    private readonly double[] _centre;

    public SuppliedAlgorithm(SearchContext context, SuppliedAlgorithmOptions options)
        : base(context)
    {
        (_guard, _island) = (new(options.Name), new(context, options.PopulationSize(context.Space)));
        _algorithm = _guard.Call(() => options.Factory(_island)) ?? throw _guard.Fault("was created as null.");
        _centre = Space.Box.Lower.ToArray();
        Rows.AddScaled(_centre, 0.5, Space.Box.Width);
    }

    public override void Ask(Population batch, double progress)
    {
        _island.Progress = progress;
        var points = _guard.Call(_algorithm.Ask);
        if (points is not { Count: > 0 } || points.Any(point => point?.Length != Space.Dimension))
        {
            throw _guard.Fault($"must ask for at least one point, each of {Space.Dimension} coordinates.");
        }

        batch.Resize(points.Count);
        for (var i = 0; i < batch.Count; i++)
        {
            points[i].CopyTo(batch[i]);
        }

        Context.Repair.Apply(batch.Points.Slice(0, batch.Count), Members.Count == 0 ? _centre : Members[Members.IndexOfBest()]);
    }

    public override void Tell(Population batch)
    {
        ScoredPoint[] points = [.. Enumerable.Range(0, batch.Count).Select(i => ScoredPoint.Of(batch, i))];
        _guard.Call(() => _algorithm.Tell(points));
        for (var i = 0; i < batch.Count; i++)
        {
            Keep(batch, i);
        }
    }

    public override bool Admit(Population migrants, int index)
    {
        if (Immigration.Holds(Members, migrants, index) || !_guard.Call(() => _algorithm.Admit(ScoredPoint.Of(migrants, index))))
        {
            return false;
        }

        Keep(migrants, index);
        return true;
    }

    protected override void PersistSearch(StateCodec state)
    {
        _island.Progress = state.Synced(_island.Progress);
        _guard.Persist(state, _algorithm.Save, _algorithm.Restore);
    }

    private void Keep(Population points, int index)
    {
        if (Members.Count < _island.Population)
        {
            Members.Add(points, index);
        }
        else if (Members.IndexOfWorst() is var worst && points.Scores[index] < Members.Scores[worst])
        {
            Displace(worst);
            Members.Set(worst, points, index);
        }
    }
}
