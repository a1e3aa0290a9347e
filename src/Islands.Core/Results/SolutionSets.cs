using Islands.Core.Algorithms.Bats;
using Islands.Core.Algorithms.Demho;
using Islands.Core.Algorithms.Fronts;
using Islands.Core.Algorithms.Niching;
using Islands.Core.Contracts;
using Islands.Core.Evolution;
using Islands.Core.Search;

namespace Islands.Core.Results;

/// <summary>Merges what all islands hold into the answer of a problem that has more than one.</summary>
internal static class SolutionSets
{
    private static readonly Comparer<double[]> Lexicographic =
        Comparer<double[]>.Create((a, b) => a.AsSpan().SequenceCompareTo(b));

    /// <summary>The non-dominated points that meet the constraints and goals, ordered by their objectives, best first.</summary>
    public static IReadOnlyList<ValuedPoint> Front(RunSpec spec, IReadOnlyList<Island> islands)
    {
        var candidates = spec.SharesFront ? [SharedFront(spec, islands)] : islands.Select(Candidates);
        var points = (from held in candidates
                      from index in Acceptable(spec, held)
                      select (Values: held.Objectives!.Values(index).ToArray(), Held: held, Index: index))
            .OrderBy(point => point.Values, Lexicographic).ToArray();
        if (points.Length == 0)
        {
            return [];
        }

        var distinct = points.Where((point, k) => k == 0 || Lexicographic.Compare(point.Values, points[k - 1].Values) != 0)
            .ToArray();
        var all = new DominanceTree(Array.ConvertAll(distinct, point => point.Values));
        return [.. distinct.Where(point => !all.Dominates(point.Values))
            .Select(point => Outcome.PointOf(spec, point.Held, point.Index))];
    }

    /// <summary>For a run with several objectives and no front, the points that miss the constraints and goals least.</summary>
    public static IReadOnlyList<ValuedPoint> LeastViolating(RunSpec spec, IReadOnlyList<Island> islands)
    {
        var least = Merged(spec, islands.Select(island => island.Migration.Front?.Points ?? island.EvaluatedPoints()));
        return
        [
            .. Enumerable.Range(0, least.Count).Where(index => !least.Scores[index].IsFailed)
                .OrderBy(index => least.Scores[index]).Select(index => Outcome.PointOf(spec, least, index)),
        ];
    }

    /// <summary>
    /// The distinct feasible optima that the niching islands have polished, best first. An island that does not polish gives the
    /// best member of each niche instead. A point that beats them all stands in for the optimum that it leads to.
    /// </summary>
    public static IReadOnlyList<ValuedPoint> Optima(RunSpec spec, IReadOnlyList<Island> islands)
    {
        var colonies = islands.Select(island => island.Algorithm).OfType<BatColony>().ToArray();
        var optima = new OptimaArchive(spec.Space, new ChebyshevDistance(spec.Space), int.MaxValue);
        foreach (var polished in colonies.Select(colony => colony.Polisher?.Optima).OfType<OptimaArchive>())
        {
            foreach (var index in Acceptable(spec, polished.Points))
            {
                optima.Add(polished.Points, index, polished.FloorOf(index));
            }
        }

        foreach (var colony in colonies.Where(colony => colony.Polisher is null))
        {
            AddNicheLeaders(spec, colony, optima);
        }

        var unpolished = colonies.SelectMany(colony => colony.Polisher?.Unfinished ?? [])
            .Concat(islands.Where(island => island.Algorithm is BatColony).Select(island => island.EvaluatedPoints()));
        foreach (var (held, index) in BestFirst(spec, unpolished).Take(1))
        {
            if (optima.Points.Count == 0 || held.Scores[index] < optima.Points.Scores[optima.Points.IndexOfBest()])
            {
                optima.Add(held, index);
            }
        }

        return [.. BestFirst(spec, [optima.Points]).Select(point => Outcome.PointOf(spec, point.Held, point.Index))];
    }

    private static Population SharedFront(RunSpec spec, IReadOnlyList<Island> islands) =>
        Merged(spec, islands.Select(island => island.Migration.Front!.Points));

    private static Population Merged(RunSpec spec, IEnumerable<Population> populations)
    {
        var archive = new FrontArchive(spec.Space, new Population(spec.Space), FrontArchive.UsualSize(spec.Space));
        foreach (var held in populations)
        {
            for (var i = 0; i < held.Count; i++)
            {
                archive.Add(held, i);
            }
        }

        archive.Thin();
        return archive.Points;
    }

    // Among many objectives even a poor trial is seldom dominated, so trials count only if they would have been selected.
    private static Population Candidates(Island island) =>
        island.Algorithm is ManyObjectiveEvolution demho ? demho.Survivors(island.EvaluatedPoints()) : island.EvaluatedPoints();

    private static void AddNicheLeaders(RunSpec spec, BatColony colony, OptimaArchive optima)
    {
        foreach (var (members, index) in BestFirst(spec, [colony.Members]))
        {
            var sharers = Enumerable.Range(0, optima.Points.Count)
                .Where(i => colony.Niches.Share(optima.Points[i], members[index])).ToArray();
            if (sharers.All(i => members.Scores[index] < optima.Points.Scores[i]))
            {
                Array.ForEach([.. sharers.OrderDescending()], optima.RemoveAt);
                optima.Add(members, index);
            }
        }
    }

    private static IEnumerable<(Population Held, int Index)> BestFirst(RunSpec spec, IEnumerable<Population> populations) =>
        from held in populations
        from index in Acceptable(spec, held)
        orderby held.Scores[index]
        select (held, index);

    private static IEnumerable<int> Acceptable(RunSpec spec, Population held) =>
        Enumerable.Range(0, held.Count).Where(index => held.Scores[index].IsFeasible
            && !spec.Space.Goals.Where((goal, m) => (held.Objectives?[index][m] ?? held.Scores[index].Value) > goal).Any());
}
