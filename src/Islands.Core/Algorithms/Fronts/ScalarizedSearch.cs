using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.Fronts;

/// <summary>
/// Solves one problem of a single objective after another: first for the ends of the front, and then mostly for its gaps. Each
/// begins with a batch of points between neighbours, of which the first is the search's start. The members are the front so far.
/// </summary>
internal sealed class ScalarizedSearch : Algorithm
{
    // The constants are our choices, tuned on the problems that the benchmark of fronts marks as such.
    private const int FrontSize = 100;
    private const double ShareOfEnds = 0.25;
    private const double DecadesOfSteps = 2;

    /// <summary>
    /// The weight of the other objectives, which keeps an answer from being dominated. Later ends try smaller ones.
    /// </summary>
    private const double WeightOfOthers = 1e-2;
    private const double DecadesOfSmallerWeights = 3;

    /// <summary>
    /// A search has gained if its value falls by this much, in the front's ranges, or its violation by this share.
    /// </summary>
    private const double LeastGain = 1e-4;
    private const double LeastShareOfViolation = 0.05;

    // In evaluations for each variable: how long a search may go without a gain, and how long it may last.
    private const int PatienceOfSqp = 4;
    private const int PatienceOfAxes = 20;
    private const int LongestSearch = 100;

    private readonly ScalarizedOptions _options;
    private readonly FrontArchive _front;
    private readonly Scalarization _scalarization;
    private readonly Variation _variation;
    private readonly Population _scalarBatch;

    /// <summary>Each objective's range over the first points. It is the unit for as long as the front has none.</summary>
    private readonly double[] _firstRanges;
    private Algorithm? _search;
    private Course _course;
    private int _searches;

    public ScalarizedSearch(ScalarizedOptions options, SearchContext context)
        : base(context)
    {
        _options = options;
        _front = new FrontArchive(Space, Members, FrontSize);
        _scalarization = new Scalarization(Space, options.Method);
        _variation = new Variation(Space, Random);
        _scalarBatch = new Population(_scalarization.Space, keepsOutputs: options.Method == ScalarMethod.Sqp);
        _firstRanges = new double[Space.Objectives];
    }

    private bool HasPoint => Members.Count > 0 && !Members.Scores[0].IsFailed;

    private int Patience => (_options.Method == ScalarMethod.Sqp ? PatienceOfSqp : PatienceOfAxes) * (Space.Dimension + 2);

    public override void Ask(Population batch, double progress)
    {
        if (!HasPoint)
        {
            AskUniform(batch, _options.PopulationSize(Space));
        }
        else if (_search is null)
        {
            AskStarts(batch);
        }
        else
        {
            _search.Room = Room;
            _search.Ask(_scalarBatch, progress);
            batch.Resize(_scalarBatch.Count);
            _scalarBatch.Points.Slice(0, batch.Count).CopyTo(batch.Points.Slice(0, batch.Count));
        }
    }

    public override void Tell(Population batch)
    {
        if (!HasPoint)
        {
            FrontThinning.Measure(batch, _scalarization.Origin, _firstRanges);
        }
        else
        {
            TellSearch(_search ??= BeginSearch(batch), batch);
        }

        for (var i = 0; i < batch.Count; i++)
        {
            _front.Add(batch, i);
        }
    }

    public override bool Admit(Population migrants, int index) => _front.Add(migrants, index) > 0;

    protected override void PersistSearch(StateCodec state)
    {
        _scalarization.Persist(state);
        _scalarBatch.Persist(state);
        state.Sync(_firstRanges.AsSpan());
        state.Sync(ref _course);
        state.Sync(ref _searches);
        if (state.Synced(_search is not null))
        {
            _search = state.IsRestoring ? CreateSearch() : _search!;
            _search = _search.Persist(state) ? _search : null;
        }
    }

    private Algorithm CreateSearch() => _options.Search.Create(Context with { Space = _scalarization.Space });

    private void AskStarts(Population batch)
    {
        _front.Thin();
        _front.MeasureRanges();
        for (var m = 0; m < Space.Objectives; m++)
        {
            var unit = double.IsNormal(_front.Ranges[m]) ? _front.Ranges[m] : _firstRanges[m];
            _scalarization.Units[m] = double.IsNormal(unit) && unit < double.MaxValue ? unit : 1;
            _scalarization.Origin[m] = double.IsFinite(Members.Objectives![0][m]) ? Members.Objectives[0][m] : 0;
        }

        // With more than two objectives, a corner may be best in one of them or in all but one.
        var ends = Space.Objectives == 2 ? 2 : 2 * Space.Objectives;
        var isFirstRound = _searches < ends;
        batch.Resize(isFirstRound ? 1 : Math.Min(Members.Count, _options.PopulationSize(Space)));
        if (isFirstRound || Members.Count == 1 || Random.NextDouble() < ShareOfEnds)
        {
            AimAtEnd(isFirstRound ? _searches : Random.Next(ends), isFirstRound, batch[0]);
        }
        else
        {
            AimAtGap(batch[0]);
        }

        for (var i = 1; i < batch.Count; i++)
        {
            AskInGap(batch[i]);
        }
    }

    private void AimAtEnd(int end, bool isFirstRound, Span<double> start)
    {
        var light = WeightOfOthers * (isFirstRound ? 1 : Elementary.Pow(10, -DecadesOfSmallerWeights * Random.NextDouble()));
        Array.Fill(_scalarization.Target, double.PositiveInfinity);
        for (var m = 0; m < Space.Objectives; m++)
        {
            _scalarization.Weights[m] = m == end % Space.Objectives == end < Space.Objectives ? 1 : light;
        }

        var best = Members[BestMember()];
        best.CopyTo(start);
        if (!isFirstRound && Random.Next(3) > 0)
        {
            // A search from the same point would mostly end in the same place.
            var size = Elementary.Pow(10, -DecadesOfSteps * Random.NextDouble()) / 2;
            for (var j = 0; j < Space.Dimension; j++)
            {
                start[j] += size * Space.Box.Width[j] * Random.NextNormal();
            }

            Context.Repair.Apply(start, best);
        }
    }

    private int BestMember()
    {
        var (best, least) = (0, double.PositiveInfinity);
        for (var i = 0; i < Members.Count; i++)
        {
            var sum = 0.0;
            for (var m = 0; m < Space.Objectives; m++)
            {
                sum += _scalarization.Weights[m] * Members.Objectives![i][m] / _scalarization.Units[m];
            }

            (best, least) = sum < least ? (i, sum) : (best, least);
        }

        return best;
    }

    private void AimAtGap(Span<double> start)
    {
        var (from, to, share) = AskInGap(start);
        Array.Fill(_scalarization.Weights, WeightOfOthers);
        for (var m = 0; m < Space.Objectives; m++)
        {
            _scalarization.Target[m] = ((1 - share) * Members.Objectives![from][m]) + (share * Members.Objectives[to][m]);
        }

        if (_options.Method == ScalarMethod.Sqp)
        {
            var minimized = Random.Next(Space.Objectives);
            _scalarization.Weights[minimized] = 1;
            _scalarization.Target[minimized] = double.PositiveInfinity;
        }
    }

    private (int From, int To, double Share) AskInGap(Span<double> point)
    {
        var (from, to) = FrontGaps.Draw(_front, Random);
        var share = (1 + Random.NextDouble()) / 3;
        _variation.Interpolate(point, Members[from], Members[to], share);
        Context.Repair.Apply(point, Members[from]);
        return (from, to, share);
    }

    /// <summary>The start takes the place of the random point that a new search asks for.</summary>
    private Algorithm BeginSearch(Population starts)
    {
        var search = CreateSearch();
        search.Ask(_scalarBatch, 0);
        starts[0].CopyTo(_scalarBatch[0]);
        _course = new Course(Score.Failed, 0, 0);
        _searches++;
        return search;
    }

    private void TellSearch(Algorithm search, Population batch)
    {
        _scalarization.Apply(batch, _scalarBatch);
        search.Tell(_scalarBatch);
        var best = _scalarBatch.Scores[_scalarBatch.IndexOfBest()];
        var hasGained = best.Violation < (1 - LeastShareOfViolation) * _course.Best.Violation
            || (best.Violation <= _course.Best.Violation && best.Value < _course.Best.Value - LeastGain);

        // Points that only fill the room of a wide run do not count against the search.
        var spent = _course.Spent + Math.Min(_scalarBatch.Count, (2 * Space.Dimension) + 2);
        _course = hasGained ? new Course(best, spent, spent) : _course with { Spent = spent };
        var isOver = search.HasConverged || _course.Best.IsFailed || spent - _course.GainedAt > Patience
            || spent > LongestSearch * (Space.Dimension + 2);
        _search = isOver ? null : search;
    }

    /// <summary>The present search's last gain, and its evaluations by now and by then.</summary>
    private record struct Course(Score Best, int Spent, int GainedAt);
}
