using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.Niching;

/// <summary>
/// Slides along constraints, where a simplex that must stay feasible would jam. It minimises under a quadratic penalty that gets
/// stiffer by rounds (Fiacco and McCormick, 1968), and ends with a round on the true scores.
/// </summary>
internal sealed class PenaltyPath(SearchSpace space, ChebyshevDistance distance, RandomStream random)
{
    // Our choices. The first penalty lets a point sink about this many widths into a constraint, and each later one a thirtieth
    // of the last. A round ends when its simplex has shrunk to a share of that depth.
    private const double FirstDepth = 1e-2;
    private const double Stiffening = 30;
    private const double FinalSimplexShare = 1e-3;
    private const int Gauging = 0;
    private const int LastRound = 4;

    private readonly NelderMead _simplex = new(space, distance);
    private int _round;
    private double _weight;
    private double _depth;

    public bool IsOver => _round > LastRound;

    /// <summary>Once it is over, the first point is where the path has led.</summary>
    public Population End => _simplex.Vertices;

    public void Start(Population points)
    {
        _round = Gauging;
        _depth = FirstDepth;
        _simplex.Start(points, 0, _depth, random);
    }

    /// <summary>The gauge is the first simplex and its mirror image, so that one of them reaches into the constraint.</summary>
    public void Ask(Population batch)
    {
        _simplex.Ask(batch);
        for (var v = 1; _round == Gauging && v < End.Count; v++)
        {
            batch.Add(End, v);
            Segment.MoveTowards(batch[batch.Count - 1], End[0], 2);
        }
    }

    /// <summary>Overwrites the scores of its own points.</summary>
    public void Tell(Population batch, int first, int count)
    {
        var scores = batch.Scores.Slice(first, count);
        if (_round == Gauging)
        {
            _weight = WeightFor(scores);
            _round = double.IsNormal(_weight) ? 1 : LastRound;
        }

        for (var i = 0; _round < LastRound && i < scores.Length; i++)
        {
            var violation = scores[i].Violation;
            scores[i] = scores[i].IsFailed ? scores[i] : new Score(scores[i].Value + (_weight * violation * violation), 0);
        }

        _simplex.Tell(batch, first);
        if (_simplex.HasShrunkTo(_depth * FinalSimplexShare) && ++_round <= LastRound)
        {
            _depth /= _round < LastRound ? Stiffening : 1;
            _weight *= Stiffening;
            _simplex.Start(_simplex.Vertices, 0, _depth, random);
        }
    }

    public void Persist(StateCodec state)
    {
        _simplex.Persist(state);
        state.Sync(ref _round);
        state.Sync(ref _weight);
        state.Sync(ref _depth);
    }

    /// <summary>The weight at which the penalty over a simplex is as large as the change in value.</summary>
    private static double WeightFor(ReadOnlySpan<Score> simplex)
    {
        var (value, violation) = (0.0, 0.0);
        foreach (var score in simplex)
        {
            if (double.IsFinite(score.Value))
            {
                value = Math.Max(value, Math.Abs(score.Value - simplex[0].Value));
                violation = Math.Max(violation, Math.Abs(score.Violation - simplex[0].Violation));
            }
        }

        return value / (violation * violation);
    }
}
