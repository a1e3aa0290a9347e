using Islands.Core.Objectives;
using Islands.Core.Results;

namespace Islands.Cli.Reports.Evaluations;

/// <summary>For each constraint and equality, the points that broke it, and those that it alone kept from winning.</summary>
internal sealed class ConditionTally(Problem problem, BestPoint? answer)
{
    public long[] Broken { get; } = new long[problem.Constraints + problem.Equalities];

    /// <summary>The points with a better value than the answer's that broke this condition and no other.</summary>
    public long[] Blocked { get; } = new long[problem.Constraints + problem.Equalities];

    /// <summary>The best value among those.</summary>
    public double?[] BestBlocked { get; } = new double?[problem.Constraints + problem.Equalities];

    public void Add(double[] outputs)
    {
        var (broken, last) = (0, 0);
        for (var c = 0; c < Broken.Length; c++)
        {
            if (problem.Violation(outputs, c) > 0)
            {
                Broken[c]++;
                broken++;
                last = c;
            }
        }

        if (broken == 1 && answer is not null && IsBetter(outputs[0], answer.Value))
        {
            Blocked[last]++;
            if (BestBlocked[last] is not { } best || IsBetter(outputs[0], best))
            {
                BestBlocked[last] = outputs[0];
            }
        }
    }

    private bool IsBetter(double value, double other) => problem.Sign * value < problem.Sign * other;
}
