using Islands.Core.Numerics;
using Islands.Core.Search;

namespace Islands.Core.Algorithms.Cma;

/// <summary>
/// Orders samples by their outputs, true or predicted. Each constraint's violation is measured in that constraint's spread over
/// the samples, so its units do not matter.
/// </summary>
internal sealed class SampleRanking(SearchSpace space)
{
    private readonly BlendedRanking _blend = new();
    private Score[] _scores = [];
    private double[] _column = [];

    /// <summary>The interquartile range of an output over the first rows or, if that is 0, its range.</summary>
    public double SpreadOf(Block outputs, int count, int output)
    {
        Array.Resize(ref _column, count);
        var finite = 0;
        for (var i = 0; i < count; i++)
        {
            _column[finite] = outputs[i][output];
            finite += double.IsFinite(_column[finite]) ? 1 : 0;
        }

        if (finite == 0)
        {
            return 0;
        }

        var sorted = _column.AsSpan(0, finite);
        sorted.Sort();
        var range = sorted[3 * finite / 4] - sorted[finite / 4];
        return range > 0 ? range : sorted[^1] - sorted[0];
    }

    /// <param name="outputs">For each sample, the objective and the constraints. A row with NaN comes last.</param>
    /// <param name="limits">The most that each output may be, or its size for an equality.</param>
    /// <param name="violationWeight">See <see cref="BlendedRanking"/>.</param>
    /// <param name="order">Gets all the samples, best first.</param>
    public void Order(Block outputs, ReadOnlySpan<double> limits, double violationWeight, Span<int> order)
    {
        Array.Resize(ref _scores, order.Length);
        for (var i = 0; i < order.Length; i++)
        {
            _scores[i] = double.IsNaN(outputs[i][0]) ? Score.Failed : new Score(outputs[i][0], 0);
        }

        var isAnyViolated = false;
        for (var output = 1; output < limits.Length; output++)
        {
            var spread = SpreadOf(outputs, order.Length, output);
            for (var i = 0; i < order.Length; i++)
            {
                var miss = (output > space.Inequalities ? Math.Abs(outputs[i][output]) : outputs[i][output]) - limits[output];
                if (miss > 0 && spread is > 0 and < double.PositiveInfinity)
                {
                    _scores[i] = _scores[i] with { Violation = _scores[i].Violation + (miss / spread) };
                    isAnyViolated = true;
                }
            }
        }

        if (isAnyViolated)
        {
            _blend.Order(_scores, violationWeight, order);
        }
        else
        {
            Ranking.Best(_scores, order);
        }
    }
}
