using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.Rbf;

/// <summary>
/// Chooses the points that <see cref="Dycors"/> hands out, and remembers them. Each keeps away from those that are still being
/// evaluated, and none is handed out twice while the space has another.
/// </summary>
internal sealed class PointProposer
{
    // Our choices.
    private const int MostKnownPoints = 1 << 14;
    private const int MostPendingPoints = 1024;
    private const double ShareRedrawn = 0.3;

    // How far a point keeps from all others: in radii for the near and the wide steps, and at most this for a distant one.
    private const double NearSpacing = 0.02;
    private const double WideSpacing = 0.2;
    private const double MostDistantSpacing = 0.3;
    private const double LeastSpacing = 1e-9;

    // Two of DYCORS's weights of the prediction against the distance.
    private const double EvenWeight = 0.5;
    private const double GreedyWeight = 0.8;

    /// <summary>Tuned on nine mixed problems of 4 to 10 variables.</summary>
    private static readonly Step[] Cycle =
        [Step.MinimiseNear, Step.ExploreEvenly, Step.MinimiseWide, Step.MinimiseNear, Step.ExploreGreedily, Step.MinimiseDistant];

    private readonly SearchContext _context;
    private readonly MixedSpace _geometry;
    private readonly CentredArchive _archive;
    private readonly RbfModel _model;
    private readonly CandidateSearch _search;
    private readonly KnownPoints _known = new(MostKnownPoints);
    private readonly Population _pending;
    private long _steps;

    public PointProposer(SearchContext context, MixedSpace geometry, CentredArchive archive)
    {
        (_context, _geometry, _archive) = (context, geometry, archive);
        _model = new RbfModel(context.Space, geometry, RbfOptions.ModelSize(context.Space), archive.Capacity);
        _search = new CandidateSearch(context, geometry, _model, _known);
        _pending = new Population(context.Space);
    }

    private enum Step
    {
        MinimiseNear,
        MinimiseWide,
        MinimiseDistant,
        ExploreEvenly,
        ExploreGreedily,
    }

    /// <summary>How many points the models have chosen.</summary>
    public long Steps => _steps;

    private RandomStream Random => _context.Random;

    private Box Box => _context.Space.Box;

    /// <summary>Fills the batch with a Latin hypercube.</summary>
    /// <param name="batch">Every row is filled.</param>
    /// <param name="template">If not empty, a point whose coordinates replace most of each row's.</param>
    public void Design(Population batch, ReadOnlySpan<double> template)
    {
        for (var j = 0; j < _geometry.Dimension; j++)
        {
            for (var i = 0; i < batch.Count; i++)
            {
                var other = Random.Next(i + 1);
                batch[i][j] = batch[other][j];
                batch[other][j] = Box.Lower[j] + (Box.Width[j] * ((i + Random.NextDouble()) / batch.Count));
            }
        }

        // One coordinate differs from the template's in all rows, or the best row would lead straight back to it.
        var choices = _context.Space.Choices;
        var changed = choices.Count > 0 ? choices[Random.Next(choices.Count)] : Random.Next(_geometry.Dimension);
        for (var i = 0; i < batch.Count; i++)
        {
            Box.Clip(batch[i]);
            if (!template.IsEmpty)
            {
                Blend(batch[i], template, changed);
            }

            _geometry.Round(batch[i]);
            if (_known.Contains(batch[i]))
            {
                DrawUnknown(batch[i]);
            }

            HandOut(batch[i]);
        }
    }

    /// <summary>Fills the batch from that row on with the models' choices.</summary>
    public void Propose(Population batch, int first, double radius)
    {
        var isGuided = _archive.Centre >= 0 && _known.Count < _geometry.PointCount;
        if (isGuided)
        {
            _model.Fit(_archive, NearSpacing * radius / 2);
            for (var i = 0; i < _pending.Count; i++)
            {
                _model.AddPending(_pending[i]);
            }
        }

        for (var i = first; i < batch.Count; i++)
        {
            if (isGuided && TryStep(batch[i], radius))
            {
                _model.AddPending(batch[i]);
            }
            else
            {
                DrawUnknown(batch[i]);
            }

            HandOut(batch[i]);
        }
    }

    public void HandOut(ReadOnlySpan<double> point)
    {
        _known.Add(point);
        var slot = _pending.Count < MostPendingPoints ? _pending.Count : Random.Next(MostPendingPoints);
        _pending.Resize(Math.Max(_pending.Count, slot + 1));
        point.CopyTo(_pending[slot]);
        _pending.Scores[slot] = Score.Failed;
    }

    /// <summary>Notes that a rounded point has been evaluated, and says whether it was pending here.</summary>
    public bool Receive(ReadOnlySpan<double> point)
    {
        _known.Add(point);
        for (var i = 0; i < _pending.Count; i++)
        {
            if (_pending[i].SequenceEqual(point))
            {
                _pending.RemoveAt(i);
                return true;
            }
        }

        return false;
    }

    public void ForgetPending() => _pending.Resize(0);

    public void Persist(StateCodec state)
    {
        _known.Persist(state);
        _pending.Persist(state);
        state.Sync(ref _steps);
    }

    private void Blend(Span<double> point, ReadOnlySpan<double> template, int changed)
    {
        for (var j = 0; j < _geometry.Dimension; j++)
        {
            if (j == changed && _geometry.Kinds[j] == CoordinateKind.Choice)
            {
                point[j] = _geometry.OtherWord(j, template[j], Random);
            }
            else if (j != changed && Random.NextDouble() > ShareRedrawn)
            {
                point[j] = template[j];
            }
        }
    }

    private bool TryStep(Span<double> point, double radius)
    {
        const double Largest = SearchRadius.Largest;
        var centre = _archive.Points[_archive.Centre];

        // The next value of an integer may need the other variables to move much further than the radius.
        var wide = radius * Elementary.Pow(Largest / radius, Random.NextDouble());
        var isFound = Cycle[_steps++ % Cycle.Length] switch
        {
            Step.MinimiseNear => _search.TryMinimise(centre, radius, NearSpacing * radius, point),
            Step.MinimiseWide => _search.TryMinimise(centre, wide, WideSpacing * wide, point),
            Step.MinimiseDistant => _search.TryMinimise(centre, 2 * Largest, MostDistantSpacing * Random.NextDouble(), point),
            Step.ExploreEvenly => _search.TryExplore(centre, radius, EvenWeight, NearSpacing * radius, point),
            _ => _search.TryExplore(centre, radius, GreedyWeight, NearSpacing * radius, point),
        };
        return isFound || _search.TryExplore(centre, Largest, GreedyWeight, LeastSpacing, point);
    }

    /// <summary>A random point, or in a finite space the next one from there that is not known, if any is left.</summary>
    private void DrawUnknown(Span<double> point)
    {
        Box.Sample(point, Random);
        _geometry.Round(point);
        var hasUnknown = _known.Count < _geometry.PointCount;
        for (var tries = 0; hasUnknown && tries < _known.Count && _known.Contains(point); tries++)
        {
            _geometry.Advance(point);
        }
    }
}
