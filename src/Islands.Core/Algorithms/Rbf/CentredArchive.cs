using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.Rbf;

/// <summary>
/// The evaluations that models are fitted to, with their constraints, and the centre among them that the search works from.
/// </summary>
internal sealed class CentredArchive(SearchSpace space, MixedSpace geometry, int capacity)
{
    private const int LeastPointsMeasured = 3;

    private readonly double[] _sizes = new double[capacity];
    private readonly double[] _constraintSizes = [.. Enumerable.Repeat(1.0, space.Inequalities + space.Equalities)];
    private double _valueSpread = 1;
    private bool _isMeasured;
    private int _nextToGo;
    private int _centre = -1;

    public Population Points { get; } = new(space with { Residuals = 0 }, capacity, keepsOutputs: true);

    public int Capacity => capacity;

    /// <summary>The index of the present start's best point, or -1.</summary>
    public int Centre => _centre;

    /// <summary>The centre's <see cref="BalancedScore"/>.</summary>
    public Score CentreScore => _centre < 0 ? Score.Failed : BalancedScore(_centre);

    /// <summary>Each constraint's typical size, which its violations are divided by.</summary>
    public ReadOnlySpan<double> ConstraintSizes => _constraintSizes;

    /// <summary>The typical distance of a value from the least.</summary>
    public double ValueSpread => _valueSpread;

    /// <summary>Whether the point has a value that can be modelled.</summary>
    public bool IsUsable(int index) => double.IsFinite(Points.Scores[index].Value);

    /// <summary>The score with its violations in typical sizes, so that no constraint counts more for its units.</summary>
    public Score BalancedScore(int index)
    {
        var score = Points.Scores[index];
        if (!IsUsable(index))
        {
            return Score.Failed;
        }

        var total = 0.0;
        var constraints = Points.ConstraintsOf(index);
        for (var c = 0; c < constraints.Length; c++)
        {
            var miss = c < space.Inequalities ? constraints[c] : Math.Abs(constraints[c]) - space.Tolerance;
            total += Math.Max(0, miss) / _constraintSizes[c];
        }

        return score with { Violation = Math.Min(total, double.MaxValue) };
    }

    /// <summary>The index of a rounded point, or -1.</summary>
    public int IndexOf(ReadOnlySpan<double> point)
    {
        for (var i = Points.Count - 1; i >= 0; i--)
        {
            if (Points[i][0] == point[0] && Points[i].SequenceEqual(point))
            {
                return i;
            }
        }

        return -1;
    }

    /// <summary>Keeps a rounded point, and returns its index.</summary>
    public int Add(ReadOnlySpan<double> point, Score score, ReadOnlySpan<double> constraints)
    {
        var index = Points.Count < capacity ? Points.Count : MakeRoom();
        Points.Resize(Math.Max(Points.Count, index + 1));
        point.CopyTo(Points[index]);
        Points.Scores[index] = score;
        constraints.CopyTo(Points.ConstraintsOf(index));
        return index;
    }

    /// <summary>Makes a point the centre if it is better, and says whether it was.</summary>
    public bool TryAsCentre(int index)
    {
        var isBetter = BalancedScore(index) < CentreScore;
        _centre = isBetter ? index : _centre;
        return isBetter;
    }

    public void ForgetCentre() => _centre = -1;

    /// <summary>
    /// Takes the outputs' typical sizes from the first few usable points. Later ones crowd where constraints are near zero.
    /// </summary>
    /// <returns>Whether the sizes have changed.</returns>
    public bool TryMeasureOutputs()
    {
        if (_isMeasured)
        {
            return false;
        }

        var sizes = _sizes.AsSpan(0, Points.Count);
        for (var c = 0; c < _constraintSizes.Length; c++)
        {
            for (var i = 0; i < sizes.Length; i++)
            {
                sizes[i] = IsUsable(i) ? Math.Abs(Points.ConstraintsOf(i)[c]) : 0;
            }

            _constraintSizes[c] = TypicalSize.Of(sizes);
        }

        var least = double.PositiveInfinity;
        foreach (var score in Points.Scores)
        {
            least = Math.Min(least, score.Value);
        }

        for (var i = 0; i < sizes.Length; i++)
        {
            sizes[i] = IsUsable(i) ? Points.Scores[i].Value - least : 0;
        }

        _valueSpread = TypicalSize.Of(sizes);
        _isMeasured = sizes.Length - sizes.Count(0.0) >= LeastPointsMeasured || Points.Count == capacity;
        return true;
    }

    public void Persist(StateCodec state)
    {
        Points.Persist(state);
        state.Sync(_constraintSizes.AsSpan());
        state.Sync(ref _valueSpread);
        state.Sync(ref _isMeasured);
        state.SyncIndex(ref _nextToGo, capacity - 1);
        var place = _centre + 1;
        state.SyncIndex(ref place, Points.Count);
        _centre = place - 1;
    }

    /// <summary>Points come up in pairs, in turn, and the one that is farther from the centre goes.</summary>
    private int MakeRoom()
    {
        var (first, second) = (_nextToGo, (_nextToGo + 1) % capacity);
        _nextToGo = (second + 1) % capacity;
        if (_centre < 0 || second == _centre)
        {
            return first;
        }

        var centre = Points[_centre];
        var isFirstFarther = geometry.SquaredDistance(Points[first], centre) > geometry.SquaredDistance(Points[second], centre);
        return isFirstFarther ? first : second;
    }
}
