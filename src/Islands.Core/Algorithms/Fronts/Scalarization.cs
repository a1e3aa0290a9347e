using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.Fronts;

/// <summary>
/// Makes one objective of several. For an end of the front it is a weighted sum. For a target on the front, sqp minimises one
/// objective and holds the others to the target (the ε-constraint method of Haimes, Lasdon and Wismer, 1971). A search that
/// cannot follow constraints gets the largest excess over the target instead (Wierzbicki's achievement function, 1980).
/// </summary>
internal sealed class Scalarization
{
    private readonly SearchSpace _outer;
    private readonly bool _hasLimits;

    public Scalarization(SearchSpace space, ScalarMethod method)
    {
        _outer = space;
        _hasLimits = method == ScalarMethod.Sqp;
        Weights = new double[space.Objectives];
        Target = new double[space.Objectives];
        Origin = new double[space.Objectives];
        Units = new double[space.Objectives];
        Space = space with
        {
            Objectives = 1,
            Goals = [],
            Start = [],
            IsConstrained = space.IsConstrained || _hasLimits || space.Goals.Count > 0,
            Inequalities = space.Inequalities + (_hasLimits ? space.Objectives : 0),
        };
    }

    /// <summary>The problem that the search sees.</summary>
    public SearchSpace Space { get; }

    public double[] Weights { get; }

    /// <summary>Infinite for an objective that has none.</summary>
    public double[] Target { get; }

    public double[] Origin { get; }

    public double[] Units { get; }

    /// <summary>Scores the same points, in the same order, for the search.</summary>
    public void Apply(Population source, Population scalar)
    {
        for (var i = 0; i < scalar.Count; i++)
        {
            Apply(source, scalar, i);
        }
    }

    public void Persist(StateCodec state)
    {
        state.Sync(Weights.AsSpan());
        state.Sync(Target.AsSpan());
        state.Sync(Origin.AsSpan());
        state.Sync(Units.AsSpan());
    }

    private void Apply(Population source, Population scalar, int index)
    {
        var values = source.Objectives!.Values(index);
        var limits = _hasLimits ? CopyConstraints(source.ConstraintsOf(index), scalar.ConstraintsOf(index)) : [];
        var (sum, largest, misses) = (0.0, double.NegativeInfinity, 0.0);
        for (var m = 0; m < values.Length; m++)
        {
            var goal = m < _outer.Goals.Count ? _outer.Goals[m] : double.PositiveInfinity;
            var limit = _hasLimits ? Math.Min(goal, Target[m]) : goal;
            var excess = double.IsFinite(limit) ? (values[m] - limit) / Units[m] : -1;
            sum += Weights[m] * (values[m] - Origin[m]) / Units[m];
            largest = double.IsFinite(Target[m]) ? Math.Max(largest, (values[m] - Target[m]) / Units[m]) : largest;
            misses += double.IsFinite(excess) ? Math.Max(0, excess) : 0;
            if (_hasLimits)
            {
                limits[m] = excess;
            }
        }

        var value = _hasLimits || double.IsNegativeInfinity(largest) ? sum : sum + largest;
        var score = source.Scores[index];
        scalar.Scores[index] = score.IsFailed
            ? score
            : new Score(
                double.IsFinite(value) ? value : double.PositiveInfinity, Math.Min(score.Violation + misses, double.MaxValue));
    }

    /// <summary>Returns the place of the limits, which lie between the inequalities and the equalities.</summary>
    private Span<double> CopyConstraints(ReadOnlySpan<double> own, Span<double> all)
    {
        own[.._outer.Inequalities].CopyTo(all);
        own[_outer.Inequalities..].CopyTo(all[Space.Inequalities..]);
        return all[_outer.Inequalities..Space.Inequalities];
    }
}
