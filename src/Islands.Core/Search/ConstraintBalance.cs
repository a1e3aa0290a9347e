namespace Islands.Core.Search;

/// <summary>
/// Sums a generation's violations again, with each constraint divided by its range over that generation. The sums serve to
/// order these points alone.
/// </summary>
internal sealed class ConstraintBalance(SearchSpace space)
{
    private readonly double[] _weights = new double[space.Inequalities + space.Equalities];
    private Score[] _scores = [];

    /// <param name="batch">Keeps its outputs.</param>
    public ReadOnlySpan<Score> ScoresOf(Population batch)
    {
        for (var c = 0; c < _weights.Length; c++)
        {
            var range = RangeOf(batch, c);
            _weights[c] = double.IsNormal(range) ? 1 / range : 0;
        }

        Array.Resize(ref _scores, batch.Count);
        for (var i = 0; i < batch.Count; i++)
        {
            var score = batch.Scores[i];
            _scores[i] = score.IsFeasible || !HasOutputs(score) ? score : score with { Violation = Sum(batch.ConstraintsOf(i)) };
        }

        return _scores;
    }

    private static bool HasOutputs(Score score) => double.IsFinite(score.Value) && score.Violation < double.MaxValue;

    private static double RangeOf(Population batch, int constraint)
    {
        var least = double.PositiveInfinity;
        var greatest = double.NegativeInfinity;
        for (var i = 0; i < batch.Count; i++)
        {
            if (HasOutputs(batch.Scores[i]))
            {
                least = double.MinNative(least, batch.Outputs![i][constraint]);
                greatest = double.MaxNative(greatest, batch.Outputs[i][constraint]);
            }
        }

        return greatest - least;
    }

    private double Sum(ReadOnlySpan<double> constraints)
    {
        var sum = 0.0;
        for (var c = 0; c < _weights.Length; c++)
        {
            var miss = c < space.Inequalities ? constraints[c] : Math.Abs(constraints[c]) - space.Tolerance;
            sum += miss > 0 ? _weights[c] * miss : 0;
        }

        return sum;
    }
}
