using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.Fronts;

/// <summary>
/// MOEA/D-DE (Li and Zhang, 2009). Member i minimises the Tchebycheff function of direction i, and breeds with the members of
/// nearby directions. A generation is evaluated whole. A child or a migrant competes around the direction that suits it best,
/// wherever it came from (Wang, Zhang, Zhou, Gong and Jiao, 2016).
/// </summary>
internal sealed class Moead : Algorithm
{
    // The paper's δ, n_r and η.
    private const double ShareOfNearParents = 0.9;
    private const int MostReplaced = 2;
    private const double MutationIndex = 20;

    // Our choices. The first keeps a direction along an axis from ignoring the others, and the second breaks ties.
    private const double LeastComponent = 1e-3;
    private const double WeightOfSum = 1e-2;

    private readonly MoeadOptions _options;
    private readonly int _size;
    private readonly Directions _directions;
    private readonly Variation _variation;
    private readonly double[] _ideal;
    private readonly double[] _scales;
    private readonly double[] _scaled;

    public Moead(MoeadOptions options, SearchContext context)
        : base(context)
    {
        _options = options;
        _size = options.PopulationSize(Space);
        _directions = new Directions(Space.Objectives, _size, options.Neighbors ?? Math.Max(5, _size / 10));
        _variation = new Variation(Space, Random);
        _ideal = [.. Enumerable.Repeat(double.MaxValue, Space.Objectives)];
        _scales = new double[Space.Objectives];
        _scaled = new double[Space.Objectives];
    }

    public override void Ask(Population batch, double progress)
    {
        if (Members.Count == 0)
        {
            AskUniform(batch, _size);
            return;
        }

        batch.Resize(_size);
        for (var i = 0; i < _size; i++)
        {
            Breed(i, batch[i]);
        }
    }

    public override void Tell(Population batch)
    {
        if (Members.Count == 0)
        {
            Members.CopyFrom(batch);
        }

        for (var i = 0; i < batch.Count; i++)
        {
            NoteIdeal(batch, i);
        }

        MeasureScales();
        for (var i = 0; i < batch.Count; i++)
        {
            Compete(batch, i);
        }
    }

    public override bool Admit(Population migrants, int index)
    {
        NoteIdeal(migrants, index);
        MeasureScales();
        return Compete(migrants, index);
    }

    protected override void PersistSearch(StateCodec state) => state.Sync(_ideal.AsSpan());

    private void Breed(int parent, Span<double> child)
    {
        var neighbors = _directions.NeighborsOf(parent);
        var isNear = Random.NextDouble() < ShareOfNearParents;
        var count = isNear ? neighbors.Length : _size;
        var first = Random.Next(count);
        var second = (first + 1 + Random.Next(count - 1)) % count;
        var a = Members[isNear ? neighbors[first] : first];
        var b = Members[isNear ? neighbors[second] : second];
        Members[parent].CopyTo(child);
        var certain = Random.Next(Space.Dimension);
        for (var j = 0; j < Space.Dimension; j++)
        {
            child[j] += j == certain || Random.NextDouble() < _options.Cr ? _options.F * (a[j] - b[j]) : 0;
        }

        _variation.Mutate(child, MutationIndex);
        Context.Repair.Apply(child, Members[parent]);
    }

    private void NoteIdeal(Population points, int index)
    {
        for (var m = 0; m < _ideal.Length && points.Scores[index].IsFeasible; m++)
        {
            _ideal[m] = Math.Min(_ideal[m], points.Objectives![index][m]);
        }
    }

    /// <summary>An objective's unit is the distance from its ideal to its worst feasible member.</summary>
    private void MeasureScales()
    {
        for (var m = 0; m < _scales.Length; m++)
        {
            var range = 0.0;
            for (var i = 0; i < _size; i++)
            {
                var excess = Members.Objectives![i][m] - _ideal[m];
                range = Members.Scores[i].IsFeasible && double.IsFinite(excess) ? Math.Max(range, excess) : range;
            }

            _scales[m] = double.IsNormal(range) ? 1 / range : 1;
        }
    }

    private bool Compete(Population points, int index)
    {
        var miss = FrontArchive.MissOf(Space, points, index);
        var replaced = 0;
        foreach (var member in _directions.NeighborsOf(miss == default ? BestDirection(points, index) : Random.Next(_size)))
        {
            var held = FrontArchive.MissOf(Space, Members, member);
            var wins = miss == default && held == default
                ? Tchebycheff(Scaled(points, index), member) < Tchebycheff(Scaled(Members, member), member)
                : miss < held;
            if (wins && replaced++ < MostReplaced)
            {
                Members.Set(member, points, index);
            }
        }

        return replaced > 0;
    }

    /// <summary>The direction that is nearest to the point's own from the ideal.</summary>
    private int BestDirection(Population points, int index)
    {
        var scaled = Scaled(points, index);
        var (best, least) = (0, double.PositiveInfinity);
        for (var i = 0; i < _size; i++)
        {
            var value = Tchebycheff(scaled, i);
            (best, least) = value < least ? (i, value) : (best, least);
        }

        return best;
    }

    /// <summary>It holds until the next call.</summary>
    private ReadOnlySpan<double> Scaled(Population points, int index)
    {
        for (var m = 0; m < _scaled.Length; m++)
        {
            _scaled[m] = (points.Objectives![index][m] - _ideal[m]) * _scales[m];
        }

        return _scaled;
    }

    private double Tchebycheff(ReadOnlySpan<double> scaled, int direction)
    {
        var components = _directions[direction];
        var (largest, sum) = (0.0, 0.0);
        for (var m = 0; m < scaled.Length; m++)
        {
            largest = double.MaxNative(largest, scaled[m] / (components[m] + LeastComponent));
            sum += scaled[m];
        }

        return largest + (WeightOfSum * sum);
    }
}
