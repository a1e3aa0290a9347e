using Islands.Core.Contracts;
using Islands.Core.Objectives;
using Islands.Core.Results;
using Islands.Runtime.Summaries;
using static Islands.Cli.Terminal.Amounts;

namespace Islands.Cli.Terminal;

/// <summary>The short summary of a run that has ended: the answer first, then where the budget went.</summary>
internal static class SummaryText
{
    private const int VariablesShown = 20;
    private const int CoordinatesShown = 6;
    private const int PointsShown = 10;
    private const int IslandsShown = 16;
    private const int Digits = 10;

    public static IEnumerable<string> Lines(RunSummary summary) => summary is { Outcome: { } outcome, Problem: { } problem }
        ? [.. Answer(outcome, problem), "", Ending(summary, outcome), "", .. Islands(outcome)]
        : [];

    private static IEnumerable<string> Answer(Outcome outcome, Problem problem) => outcome switch
    {
        { Front: { } front } => Points($"The front has {front.Count} points.", front),
        { Best: { } best, Optima: { } optima } =>
            [.. Best(best, problem), "", .. Points($"{optima.Count} distinct optima were found.", optima)],
        { Best: { } best } => Best(best, problem),
        _ => ["No evaluation has succeeded."],
    };

    private static IEnumerable<string> Best(BestPoint best, Problem problem)
    {
        var missed = best.Violations.Select((amount, c) => (amount, c)).Where(pair => pair.amount > 0).ToArray();
        var mark = best.Feasible ? ""
            : missed.Length == 0 ? "  (NOT FEASIBLE: it misses the goal)"
            : problem.Penalty is null ? "  (NOT FEASIBLE: no feasible point was found, and this is the least violating one)"
            : "  (NOT FEASIBLE: the value includes its penalty)";
        yield return $"Best value  {Value(best.Value, Digits)}{mark}";
        string[][] variables =
        [
            .. problem.Variables.Zip(best.X, (v, x) => new[] { v.Name, "=", Value(x, v.IsInteger ? 17 : Digits) })
                .Take(VariablesShown),
        ];
        foreach (var line in Columns.Align(variables, textColumns: 3))
        {
            yield return $"  {line}";
        }

        foreach (var line in Omitted(best.X.Length - VariablesShown, indent: "  "))
        {
            yield return line;
        }

        foreach (var (amount, c) in missed)
        {
            var name = c < problem.Constraints ? $"constraint {c + 1}" : $"equality {c - problem.Constraints + 1}";
            yield return $"  {name} is violated by {Value(amount)}";
        }
    }

    private static IEnumerable<string> Points(string heading, IReadOnlyList<ValuedPoint> points)
    {
        string[][] rows = [.. points.Take(PointsShown).Select(point => new[] { List(point.Values), "at", List(point.X) })];
        return
        [
            heading,
            .. rows.Length == 0 ? [] : Columns.Align(rows, textColumns: 3).Select(line => $"  {line}"),
            .. Omitted(points.Count - PointsShown, indent: "  "),
        ];
    }

    private static string[] Omitted(int count, string indent) =>
        count > 0 ? [$"{indent}... and {count} more in {ResultJson.FileName}"] : [];

    private static string List(double[] values) =>
        string.Join(", ", values.Take(CoordinatesShown).Select(value => Value(value)))
            + (values.Length > CoordinatesShown ? ", ..." : "");

    private static string Ending(RunSummary summary, Outcome outcome)
    {
        var cause = outcome.StopReason switch
        {
            StopReason.Evaluations or StopReason.EvaluationsPerVariable => "Spent the budget",
            StopReason.Target or StopReason.Error => $"Met the target at evaluation {Count(outcome.EvaluationsToTarget ?? 0)}",
            StopReason.Generations => "Did all generations",
            StopReason.Time => "Reached the time limit",
            StopReason.Stall => "Stalled",
            _ => summary.Status.ToString(),
        };
        var failed = outcome.FailedEvaluations > 0 ? $" ({Count(outcome.FailedEvaluations)} failed)" : "";
        return $"{cause}: {Count(outcome.Evaluations)} evaluations{failed} in {Time(summary.Seconds)}, seed {summary.Seed}.";
    }

    private static IEnumerable<string> Islands(Outcome outcome)
    {
        var hasBest = outcome.Front is null;
        var shown = outcome.Islands.Count <= IslandsShown
            ? outcome.Islands
            : outcome.Islands.OrderByDescending(island => island.Improvements).Take(IslandsShown);
        string[][] rows =
        [
            [
                "island", "evaluations", "share", .. hasBest ? ["best", "improvements"] : Array.Empty<string>(), "migrants",
                "restarts",
            ],
            .. shown.Select(island => (string[])
            [
                island.Name,
                Count(island.Evaluations),
                Share(island.Evaluations / Math.Max(1.0, outcome.Evaluations)),
                .. hasBest ? [Value(island.Best), Count(island.Improvements)] : Array.Empty<string>(),
                Count(island.MigrantsAccepted),
                Count(island.Restarts),
            ]),
        ];
        return [.. Columns.Align(rows, textColumns: 1), .. Omitted(outcome.Islands.Count - IslandsShown, indent: "")];
    }
}
