using Islands.Core.Objectives;
using Islands.Core.Results;
using static Islands.Runtime.Sampling;

namespace Islands.Cli.Reports.Runs;

/// <summary>The designs of a front that a report offers, with its ends and a balanced one among them.</summary>
internal sealed class FrontChoice
{
    private const int MostDesigns = 300;

    private readonly Problem _problem;

    /// <param name="problem">The problem.</param>
    /// <param name="front">Has a point.</param>
    /// <param name="axes">What is plotted. Thinning keeps the least and the greatest design on each.</param>
    public FrontChoice(Problem problem, IReadOnlyList<ValuedPoint> front, IEnumerable<Func<ValuedPoint, double>> axes)
    {
        _problem = problem;
        var objectives = Enumerable.Range(0, problem.Objectives).ToArray();
        Ends = Array.ConvertAll(objectives, m => front.MinBy(point => problem.SignOf(m) * point.Values[m])!);
        var ranges = Array.ConvertAll(objectives, m => front.Max(p => p.Values[m]) - front.Min(p => p.Values[m]));
        double Shortfall(ValuedPoint point, int m) => ranges[m] > 0 ? (point.Values[m] - Ends[m].Values[m]) / ranges[m] : 0;
        Balanced = front.MinBy(point => objectives.Sum(m => Math.Pow(Shortfall(point, m), 2)))!;

        ValuedPoint[] extremes = [.. axes.SelectMany(axis => new[] { front.MinBy(axis)!, front.MaxBy(axis)! })];
        var even = Thinned([.. front.OrderBy(point => point.Values[0])], MostDesigns);
        Designs = [.. Ends.Prepend(Balanced).Concat(even.Union(extremes).OrderBy(point => point.Values[0])).Distinct()];
    }

    /// <summary>The best design in each objective.</summary>
    public ValuedPoint[] Ends { get; }

    /// <summary>The nearest to the best of every objective, with each scaled by its range on the front.</summary>
    public ValuedPoint Balanced { get; }

    /// <summary>The balanced one, the ends, and then the others by their first objective.</summary>
    public ValuedPoint[] Designs { get; }

    public string MarkOf(ValuedPoint point)
    {
        var ends = Ends.Index().Where(end => end.Item == point).Select(end => $"best {_problem.ObjectiveCaption(end.Index)}");
        return string.Join(", ", point == Balanced ? ends.Prepend("balanced") : ends);
    }
}
