using Islands.Core.Numerics;

namespace Islands.Analysis.Statistics;

/// <summary>
/// The measures of COCO (Hansen, Auger, Ros, Mersmann, Tušar and Brockhoff, 2021), which count evaluations to a target.
/// </summary>
internal static class RunningTimes
{
    /// <summary>The error at which a problem counts as solved.</summary>
    public const double FinalTarget = 1e-8;

    /// <summary>The 51 errors from 100 down to 1e-8, five to a decade.</summary>
    public static IReadOnlyList<double> Targets { get; } = [.. Enumerable.Range(0, 51).Select(k => PowerOfTen(10 - k, 5))];

    /// <summary>10^(step / stepsPerDecade), exact at whole decades.</summary>
    public static double PowerOfTen(int step, int stepsPerDecade)
    {
        var decade = (int)Math.Floor((double)step / stepsPerDecade);
        var whole = Enumerable.Repeat(10.0, Math.Abs(decade)).Aggregate(1.0, (product, ten) => product * ten);
        var rest = Elementary.Pow(10, (double)(step - (decade * stepsPerDecade)) / stepsPerDecade);
        return decade < 0 ? rest / whole : rest * whole;
    }

    /// <summary>
    /// The evaluations that one success costs if failed runs are restarted. It is infinite if no run succeeded.
    /// </summary>
    public static double Expected(IReadOnlyCollection<(long Spent, long? ToTarget)> runs) =>
        runs.Sum(run => (double)(run.ToTarget ?? run.Spent)) / runs.Count(run => run.ToTarget is not null);

    /// <summary>When a run first reached each of the targets that it did reach, from its improvements in order.</summary>
    public static List<long> ToTargets(IEnumerable<(long Evaluations, double Error)> improvements)
    {
        var times = new List<long>();
        foreach (var (evaluations, error) in improvements)
        {
            while (times.Count < Targets.Count && error <= Targets[times.Count])
            {
                times.Add(evaluations);
            }
        }

        return times;
    }
}
