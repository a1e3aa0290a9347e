using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.Niching;

/// <summary>
/// The simplex search of Nelder and Mead (1965), with the coefficients of Gao and Han (2012). It only compares scores, so it
/// works with constraints, kinks and failures.
/// </summary>
internal sealed class NelderMead(SearchSpace space, ChebyshevDistance distance)
{
    // The vertices, best first.
    private readonly Population _simplex = new(space);
    private readonly Population _reflected = new(space, 1);
    private readonly double[] _centroid = new double[Lanes.Pad(space.Dimension)];
    private readonly double _oneOverN = 1.0 / Math.Max(2, space.Dimension);
    private Move _move;

    private enum Move
    {
        Rebuild,
        Reflect,
        Expand,
        ContractOutside,
        ContractInside,
    }

    /// <summary>The first point is the best so far.</summary>
    public Population Vertices => _simplex;

    private int Worst => space.Dimension;

    // Gao and Han's coefficients. Their shrinking keeps 1 - 1/n of each edge.
    private double Expansion => 1 + (2 * _oneOverN);

    private double Contraction => 0.75 - (_oneOverN / 2);

    /// <summary>Whether the simplex is level, or no larger than that many widths of the box.</summary>
    public bool HasShrunkTo(double widths) =>
        _move == Move.Reflect && (_simplex.Scores[0] == _simplex.Scores[Worst] || FitsIn(widths));

    /// <summary>Starts from a point, with one edge along each axis in a random direction.</summary>
    public void Start(Population points, int index, double widths, RandomStream random)
    {
        _simplex.Resize(space.Dimension + 1);
        _simplex.Set(0, points, index);
        for (var j = 0; j < space.Dimension; j++)
        {
            _simplex.Set(j + 1, _simplex, 0);
            var step = distance.Step(j, widths) * (0.5 + random.NextDouble()) * (random.Next(2) == 0 ? 1 : -1);
            var reached = _simplex[0][j] + step;
            _simplex[j + 1][j] += reached < space.Box.Lower[j] || reached > space.Box.Upper[j] ? -step : step;
        }

        _move = Move.Rebuild;
    }

    /// <summary>Appends the next points to the batch; they may lie outside the box.</summary>
    public void Ask(Population batch)
    {
        if (_move == Move.Rebuild)
        {
            for (var v = 0; v <= Worst; v++)
            {
                batch.Add(_simplex, v);
            }

            return;
        }

        var beyondCentroid = _move switch
        {
            Move.Reflect => 1,
            Move.Expand => Expansion,
            Move.ContractOutside => Contraction,
            _ => -Contraction,
        };
        Rows.Mean(_simplex.Points, Worst, _centroid);
        batch.Add(_simplex, Worst);
        Segment.MoveTowards(batch[batch.Count - 1], _centroid, 1 + beyondCentroid);
    }

    public void Tell(Population batch, int first)
    {
        var score = batch.Scores[first];
        switch (_move)
        {
            case Move.Rebuild:
                for (var v = 0; v <= Worst; v++)
                {
                    Insert(v, batch, first + v);
                }

                break;
            case Move.Reflect when score < _simplex.Scores[0] || score >= _simplex.Scores[Worst - 1]:
                _reflected.Resize(0);
                _reflected.Add(batch, first);
                _move = MoveAfterReflection(score);
                break;
            case Move.Expand when score >= _reflected.Scores[0]:
                Insert(Worst, _reflected, 0);
                break;
            case Move.ContractOutside when score > _reflected.Scores[0]:
            case Move.ContractInside when score >= _simplex.Scores[Worst]:
                Shrink();
                break;
            default:
                Insert(Worst, batch, first);
                break;
        }
    }

    public void Persist(StateCodec state)
    {
        _simplex.Persist(state);
        _reflected.Persist(state);
        state.Sync(ref _move);
    }

    private Move MoveAfterReflection(Score reflected)
    {
        if (reflected < _simplex.Scores[0])
        {
            return Move.Expand;
        }

        return reflected < _simplex.Scores[Worst] ? Move.ContractOutside : Move.ContractInside;
    }

    /// <summary>Drops the vertex in that slot, and puts the point in its place among those before it.</summary>
    private void Insert(int slot, Population points, int index)
    {
        for (; slot > 0 && points.Scores[index] < _simplex.Scores[slot - 1]; slot--)
        {
            _simplex.Set(slot, _simplex, slot - 1);
        }

        _simplex.Set(slot, points, index);
        _move = Move.Reflect;
    }

    private void Shrink()
    {
        for (var v = 1; v <= Worst; v++)
        {
            Segment.MoveTowards(_simplex[v], _simplex[0], _oneOverN);
        }

        _move = Move.Rebuild;
    }

    private bool FitsIn(double widths)
    {
        for (var v = Worst; v > 0; v--)
        {
            if (distance.Of(_simplex[v], _simplex[0]) > widths)
            {
                return false;
            }
        }

        return true;
    }
}
