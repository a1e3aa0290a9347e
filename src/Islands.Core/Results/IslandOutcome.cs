using Islands.Core.Contracts;
using Islands.Core.Evolution;
using Islands.Core.Planning;

namespace Islands.Core.Results;

/// <summary>One island's part in a run, in the user's units and sign.</summary>
internal sealed record IslandOutcome(string Name, string Algorithm)
{
    public long Evaluations { get; init; }

    public long FailedEvaluations { get; init; }

    public long Generations { get; init; }

    /// <summary>The best value that the island itself evaluated.</summary>
    public double? Best { get; init; }

    /// <summary>By how much the point of <see cref="Best"/> misses the constraints and goals, or 0.</summary>
    public double Violation { get; init; }

    /// <summary>How often the island improved on the best of the whole run.</summary>
    public long Improvements { get; init; }

    public long MigrantsAccepted { get; init; }

    public long ArchiveMembersReceived { get; init; }

    public long Restarts { get; init; }

    public IReadOnlyList<HistoryPoint> History { get; init; } = [];

    /// <summary>Made on demand, since most callers never look at the members.</summary>
    [System.Text.Json.Serialization.JsonIgnore]
    public IEnumerable<ValuedPoint> Members { get; init; } = [];

    public static IslandOutcome Of(RunSpec spec, int index, IslandTotals account, Island? island)
    {
        var tally = island?.Log.Tally ?? account.Tally;
        var sign = spec.Problem.Sign;
        IEnumerable<Sample> samples = account.History;
        if (island is { Members.Count: > 0 })
        {
            samples = samples.Where(sample => sample.Evaluations < tally.Evaluations)
                .Append(island.Log.SampleOf(island.Members));
        }

        return new IslandOutcome(spec.Solver.Islands[index].Name, spec.Solver.Islands[index].Options.AlgorithmName)
        {
            Evaluations = tally.Evaluations,
            FailedEvaluations = tally.Failures,
            Generations = tally.Generations,
            Best = tally.Best.IsFailed ? null : sign * tally.Best.Value,
            Violation = tally.Best.IsFailed ? 0 : tally.Best.Violation,
            Improvements = account.Improvements,
            MigrantsAccepted = tally.MigrantsAccepted,
            ArchiveMembersReceived = tally.ArchiveMembersReceived,
            Restarts = tally.Restarts,
            History = [.. samples.Select(s =>
                new HistoryPoint(s.Evaluations, s.Generation, sign * s.Best.Value, s.PointSpread, s.ValueSpread))],
            Members = island is null
                ? []
                : Enumerable.Range(0, island.Members.Count).Select(i => Outcome.PointOf(spec, island.Members, i)),
        };
    }
}
