using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.Niching;

/// <summary>
/// Follows one point down to its optimum and adds that to the known ones. It gives up as soon as the point proves to lie on the
/// slope of a known optimum. A point counts as an optimum once a fresh simplex and a probe along the axes both fail to move it.
/// </summary>
internal sealed class LocalSearch(SearchSpace space, ChebyshevDistance distance, OptimaArchive known, RandomStream random)
{
    // The constants, and the usual cost below, are our choices. Lengths are in widths of the box.
    private const double FirstSimplex = 2e-3;
    private const double LaterSimplex = 3e-4;
    private const double SmallestSimplex = 1e-8;
    private const double NegligibleMove = 1e-6;
    private const double FurthestOutside = 1e9;
    private const int UsualCostsAllowed = 30;
    private const int VainPenaltyPathsTried = 2;
    private const int CostFactorOfConstraints = 10;

    // Where constraints meet, a descent ends less exactly, so optima there must be further apart to count as two.
    private const double FloorAtConstraints = 0.02;

    private readonly NelderMead _simplex = new(space, distance);
    private readonly PenaltyPath _path = new(space, distance, random);
    private readonly AxisProbe _probe = new(space, distance);
    private readonly Population _ends = new(space, 2);

    // The start of the present stage.
    private readonly Population _origin = new(space, 1);
    private Stage _stage;
    private int _asked;
    private int _vainPenaltyPaths;
    private long _spent;

    private enum Stage
    {
        Idle,
        TestingStart,
        Descending,
        FollowingPenaltyPath,
        Probing,
        TestingEnd,
    }

    public bool IsIdle => _stage == Stage.Idle;

    /// <summary>The first point is the best that a descent under way has reached.</summary>
    public Population Reached => _stage == Stage.Descending ? _simplex.Vertices : _origin;

    /// <summary>About how many evaluations it takes to polish one optimum.</summary>
    public static long UsualCost(SearchSpace space) =>
        (60 + (25L * space.Dimension)) * space.Dimension * (space.IsConstrained ? CostFactorOfConstraints : 1);

    public void Start(Population points, int index)
    {
        _spent = 0;
        _vainPenaltyPaths = 0;
        SetOrigin(points, index);
        var nearest = distance.Nearest(known.Points, points[index], points.Scores[index]);
        if (nearest < 0)
        {
            Descend(points, index, FirstSimplex);
        }
        else if (!known.Covers(points, index))
        {
            TestWayTo(nearest, Stage.TestingStart);
        }
    }

    public void Ask(Population batch)
    {
        var first = batch.Count;
        switch (_stage)
        {
            case Stage.TestingStart or Stage.TestingEnd:
                HillValleyTest.Ask(_ends, batch);
                break;
            case Stage.Descending:
                _simplex.Ask(batch);
                break;
            case Stage.FollowingPenaltyPath:
                _path.Ask(batch);
                break;
            case Stage.Probing:
                _probe.Ask(_origin, batch);
                break;
        }

        _asked = batch.Count - first;
    }

    /// <summary>Takes its own points, which begin at that row, and returns how many they were.</summary>
    public int Tell(Population batch, int first)
    {
        _spent += _asked;
        switch (_stage)
        {
            case Stage.TestingStart when HillValleyTest.NeverRises(_ends, batch.Scores.Slice(first, _asked)):
                _stage = Stage.Idle;
                break;
            case Stage.TestingStart:
                Descend(_origin, 0, FirstSimplex);
                break;
            case Stage.Descending:
                _simplex.Tell(batch, first);
                AfterSimplexStep(batch.Scores.Slice(first, _asked));
                break;
            case Stage.FollowingPenaltyPath:
                _path.Tell(batch, first, _asked);
                AfterPenaltyStep();
                break;
            case Stage.Probing:
                AfterProbe(batch, _probe.Tell(_origin, batch, first));
                break;
            case Stage.TestingEnd:
                Finish(isJoined: HillValleyTest.NeverRises(_ends, batch.Scores.Slice(first, _asked)));
                break;
        }

        var hasRunAway = !space.IsBounded && _asked > 0 && distance.Of(batch[first], space.Box.Lower) > FurthestOutside;
        _stage = hasRunAway || _spent > UsualCostsAllowed * UsualCost(space) ? Stage.Idle : _stage;
        return _asked;
    }

    public void Persist(StateCodec state)
    {
        _simplex.Persist(state);
        _path.Persist(state);
        _probe.Persist(state);
        _ends.Persist(state);
        _origin.Persist(state);
        state.Sync(ref _stage);
        state.Sync(ref _asked);
        state.Sync(ref _vainPenaltyPaths);
        state.Sync(ref _spent);
    }

    private static bool MeetsConstraint(ReadOnlySpan<Score> scores)
    {
        foreach (var score in scores)
        {
            if (!score.IsFeasible && !score.IsFailed)
            {
                return true;
            }
        }

        return false;
    }

    private void SetOrigin(Population points, int index)
    {
        _origin.Resize(1);
        _origin.Set(0, points, index);
    }

    private void Descend(Population points, int index, double simplexSize)
    {
        SetOrigin(points, index);
        _simplex.Start(_origin, 0, simplexSize, random);
        _stage = Stage.Descending;
    }

    private void AfterSimplexStep(ReadOnlySpan<Score> told)
    {
        var best = _simplex.Vertices;
        if (known.Covers(best, 0))
        {
            _stage = Stage.Idle;
        }
        else if (_vainPenaltyPaths < VainPenaltyPathsTried && MeetsConstraint(told))
        {
            SetOrigin(best, 0);
            _path.Start(_origin);
            _stage = Stage.FollowingPenaltyPath;
        }
        else if (_simplex.HasShrunkTo(SmallestSimplex)
            && distance.Of(best[0], _origin[0]) > (_vainPenaltyPaths > 0 ? FirstSimplex : NegligibleMove))
        {
            Descend(best, 0, LaterSimplex);
        }
        else if (_simplex.HasShrunkTo(SmallestSimplex))
        {
            SetOrigin(best, 0);
            _probe.Start();
            _stage = Stage.Probing;
        }
    }

    private void AfterPenaltyStep()
    {
        if (_path.IsOver)
        {
            var end = _path.End.Scores[0] < _origin.Scores[0] ? _path.End : _origin;
            _vainPenaltyPaths = distance.Of(end[0], _origin[0]) > FirstSimplex ? 0 : _vainPenaltyPaths + 1;
            Descend(end, 0, _vainPenaltyPaths < VainPenaltyPathsTried ? LaterSimplex : NegligibleMove);
        }
    }

    private void AfterProbe(Population batch, int better)
    {
        if (better >= 0)
        {
            Descend(batch, better, FirstSimplex);
        }
        else if (_probe.IsOver && known.Points.Count > 0)
        {
            TestWayTo(distance.Nearest(known.Points, _origin[0], Score.Failed), Stage.TestingEnd);
        }
        else if (_probe.IsOver)
        {
            Finish(isJoined: false);
        }
    }

    /// <summary>The way leads from the worse of the two points to the better.</summary>
    private void TestWayTo(int optimum, Stage stage)
    {
        var own = _origin.Scores[0] < known.Points.Scores[optimum] ? 1 : 0;
        _ends.Resize(2);
        _ends.Set(own, _origin, 0);
        _ends.Set(1 - own, known.Points, optimum);
        _stage = stage;
    }

    private void Finish(bool isJoined)
    {
        var isBetterEnd = isJoined && _origin.Scores[0] < _ends.Scores[0];
        if (isBetterEnd)
        {
            known.RemoveNear(_ends[0]);
        }

        if (isBetterEnd || !isJoined)
        {
            known.Add(_origin, 0, _probe.Floor, _vainPenaltyPaths > 0 ? FloorAtConstraints : 0);
        }

        _stage = Stage.Idle;
    }
}
