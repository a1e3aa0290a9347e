using Islands.Core.Evolution;
using Islands.Core.Planning;

namespace Islands.Core.Results;

/// <summary>Merges what all islands hold into the answer of a problem that has more than one.</summary>
internal static class SolutionSets
{
    public static IReadOnlyList<ValuedPoint> Front(RunSpec spec, IReadOnlyList<Island> islands)
    {
        var sign = spec.Problem.Sign;
        var points = Feasible(spec, islands).ToArray();
        return [.. points.Where(a => !points.Any(b => !a.Values.SequenceEqual(b.Values) && b.Values.Zip(a.Values).All(p => sign * p.First <= sign * p.Second)))];
    }

    public static IReadOnlyList<ValuedPoint> Optima(RunSpec spec, IReadOnlyList<Island> islands) =>
        [.. Feasible(spec, islands).OrderBy(point => spec.Problem.Sign * point.Values[0])];

    private static IEnumerable<ValuedPoint> Feasible(RunSpec spec, IReadOnlyList<Island> islands) =>
        from held in islands.Select(island => island.Holdings())
        from index in Enumerable.Range(0, held.Count)
        where held.Scores[index].IsFeasible
        select Outcome.PointOf(spec, held, index);
}
