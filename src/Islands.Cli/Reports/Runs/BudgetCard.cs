using Islands.Cli.Reports.Markup;
using Islands.Core.Results;
using Islands.Runtime.Summaries;
using static Islands.Cli.Reports.Markup.Layout;
using static Islands.Cli.Terminal.Amounts;

namespace Islands.Cli.Reports.Runs;

/// <summary>What each island spent and gained. A crowd of islands is summed by algorithm first.</summary>
internal static class BudgetCard
{
    public static Html Of(RunSummary summary, Outcome outcome, bool isCrowd, Func<IslandOutcome, string> inkOf)
    {
        var (islands, hasBest, hasFailed) = (outcome.Islands, outcome.Front is null, outcome.FailedEvaluations > 0);
        Html Table(string kind, IReadOnlyList<IslandOutcome> rows, string[] nodes)
        {
            var most = Math.Max(1.0, rows.Max(row => row.Evaluations));
            var gains = Html.If(hasBest, $"<th>best<th>improvements");
            Html header = $"""
                <th class=t>{kind}<th class=t colspan=2>share<th>evaluations{gains}<th>migrants
                <th>archive members<th>restarts{Html.If(hasFailed, $"<th>failed")}{Html.If(nodes.Length > 0, $"<th>node")}
                """;
            Html Row(IslandOutcome row, string? node) => $"""
                <tr><td class=t>{Key(inkOf(row), row.Name)}{Algorithm(row)}
                <td class=share>{Bar(row.Evaluations / most, inkOf(row))}
                <td>{100.0 * row.Evaluations / Math.Max(1, outcome.Evaluations):0.0}%
                <td>{Count(row.Evaluations)}{Html.If(hasBest, $"<td>{Best(row)}<td>{Count(row.Improvements)}")}
                <td>{Count(row.MigrantsAccepted)}<td>{Count(row.ArchiveMembersReceived)}<td>{Count(row.Restarts)}
                {Html.If(hasFailed, $"<td>{Count(row.FailedEvaluations)}")}{Html.If(node is not null, $"<td>{node}")}
                """;
            return LongGrid(
                header, [.. Enumerable.Range(0, rows.Count)], i => Row(rows[i], nodes.ElementAtOrDefault(i)), shown: 20);
        }

        if (islands.Count == 0)
        {
            return Html.Empty;
        }

        var isOnCluster = summary.Places.Any(place => place.Node.Contains(':'));
        var table = Table("island", islands, isOnCluster ? [.. summary.Places.Select(place => place.Node)] : []);
        if (isCrowd)
        {
            IslandOutcome[] sums =
                [.. islands.GroupBy(island => island.Algorithm).Select(kind => Sum(kind, summary.Problem!.Sign))];
            table = $"{Table("algorithm", sums, [])}{Fold("Island by island", table)}";
        }

        var note = (hasBest ? "An improvement is a new best of the whole run. " : "")
            + "Migrants and archive members are those taken in.";
        return Card("budget", "Where the budget went", note, table, isWide: true);
    }

    private static Html Algorithm(IslandOutcome island) =>
        Html.If(!island.Name.StartsWith(island.Algorithm, StringComparison.Ordinal), $" <small>{island.Algorithm}</small>");

    private static IslandOutcome Sum(IGrouping<string, IslandOutcome> kind, double sign)
    {
        var leader = kind.MinBy(island => (island.Best is null, island.Violation, sign * island.Best))!;
        return new IslandOutcome($"{kind.Key} ×{kind.Count()}", kind.Key)
        {
            Evaluations = kind.Sum(island => island.Evaluations),
            FailedEvaluations = kind.Sum(island => island.FailedEvaluations),
            Best = leader.Best,
            Violation = leader.Violation,
            Improvements = kind.Sum(island => island.Improvements),
            MigrantsAccepted = kind.Sum(island => island.MigrantsAccepted),
            ArchiveMembersReceived = kind.Sum(island => island.ArchiveMembersReceived),
            Restarts = kind.Sum(island => island.Restarts),
        };
    }
}
