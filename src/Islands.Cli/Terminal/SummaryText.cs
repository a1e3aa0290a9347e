using Islands.Core.Contracts;
using Islands.Core.Objectives;
using Islands.Core.Results;
using Islands.Runtime.Summaries;
using Islands.Runtime.Summaries.Fitting;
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
        ?
        [
            .. Answer(outcome, problem, summary.Fit), "", Ending(summary, outcome), .. WorkerText.Overall(summary), "",
            .. Islands(outcome),
        ]
        : [];

    private static IEnumerable<string> Answer(Outcome outcome, Problem problem, FitSummary? fit) => outcome switch
    {
        { LeastViolating: [var first, ..] nearest } => Points(
            first.Violation > 0
                ? $"No point met the constraints, so there is no front. The nearest miss them by {first.Violation:G6}."
                : "No point met the goals, so there is no front. These come nearest.",
            nearest,
            problem),
        { Front: { } front } => Points($"The front has {Counted(front.Count, "point")}.", front, problem, isSpread: true),
        { Best: { } best, Optima: { } optima } =>
        [
            .. Best(best, problem, fit), "",
            .. Points($"{Counted(optima.Count, "distinct optimum was", "distinct optima were")} found.", optima, problem),
        ],
        { Best: { } best } => Best(best, problem, fit),
        _ => ["No evaluation has succeeded."],
    };

    private static IEnumerable<string> Best(BestPoint best, Problem problem, FitSummary? fit)
    {
        var missed = best.Violations.Select((amount, c) => (amount, c)).Where(pair => pair.amount > 0).ToArray();
        var mark = best switch
        {
            { Feasible: true } => "",
            _ when missed.Length == 0 => "  (NOT FEASIBLE: it misses the goal)",
            _ when problem.Penalty is null =>
                "  (NOT FEASIBLE: no feasible point was found, and this one comes closest)",
            _ => "  (NOT FEASIBLE: the value includes its penalty)",
        };
        var isRuledOut = problem.Preconditions.Any(c => best.Violations[c] > 0);
        var name = problem.NameOf(0) is { } given ? $"{given} = " : "";
        var error = best.StandardError is { } size ? $" ± {Value(size, 2)} (the mean of {best.Repeats} fresh repeats)" : "";
        yield return isRuledOut
            ? "NOT FEASIBLE: no point that met the constraints gave a value. This one comes closest, and was not simulated."
            : $"Best value  {name}{Value(best.Value, Digits)}{error}{mark}";
        string[][] variables =
        [
            .. problem.Variables.Select((v, j) => new[] { v.Name, "=", ValueText.Of(v, best.X[j]), FitText.ErrorOf(fit, j) })
                .Take(VariablesShown),
        ];
        foreach (var line in Columns.Align(variables, textColumns: 4))
        {
            yield return $"  {line}";
        }

        foreach (var line in Omitted(best.X.Length - VariablesShown, indent: "  "))
        {
            yield return line;
        }

        foreach (var (amount, c) in missed)
        {
            yield return $"  {problem.ConditionCaption(c)} is violated by {Value(amount)}";
        }

        foreach (var line in isRuledOut ? [] : Outputs(best, problem))
        {
            yield return line;
        }

        if (fit is not null)
        {
            yield return FitText.Quality(fit);
        }
    }

    private static string[] Outputs(BestPoint best, Problem problem)
    {
        string[][] rows =
            [.. problem.OutputNames.Zip(best.NamedOutputs ?? [], (name, value) => new[] { name, "=", Value(value, Digits) })];
        return rows.Length == 0 ? [] :
        [
            "Outputs",
            .. Columns.Align([.. rows.Take(VariablesShown)], textColumns: 3).Select(line => $"  {line}"),
            .. Omitted(rows.Length - VariablesShown, indent: "  "),
        ];
    }

    /// <summary>A front is shown from end to end, since its first points would all lie at one end.</summary>
    private static IEnumerable<string> Points(
        string heading, IReadOnlyList<ValuedPoint> points, Problem problem, bool isSpread = false)
    {
        string[] names = [List(problem.ObjectiveCaptions()), "at", List(problem.Variables.Select(variable => variable.Name))];
        string[] Row(ValuedPoint point) =>
        [
            List(point.Values.Select(value => Value(value))),
            "at",
            List(problem.Variables.Zip(point.X, (variable, x) => ValueText.Of(variable, x, digits: 6))),
        ];

        var shown = isSpread && points.Count > PointsShown
            ? Enumerable.Range(0, PointsShown).Select(i => points[i * (points.Count - 1) / (PointsShown - 1)])
            : points.Take(PointsShown);
        List<string[]> rows = [.. shown.Select(Row)];
        if (rows.Count > 0 && problem.Labels.Count > 0)
        {
            rows.Insert(0, names);
        }

        return
        [
            heading,
            .. rows.Count == 0 ? [] : Columns.Align(rows, textColumns: 3).Select(line => $"  {line}"),
            .. Omitted(points.Count - PointsShown, indent: "  "),
        ];
    }

    private static string[] Omitted(int count, string indent) =>
        count > 0 ? [$"{indent}... and {count} more in {ResultJson.FileName}"] : [];

    private static string List(IEnumerable<string> values) =>
        string.Join(", ", values.Take(CoordinatesShown + 1).Select((value, i) => i < CoordinatesShown ? value : "..."));

    private static string Ending(RunSummary summary, Outcome outcome)
    {
        var cause = outcome.StopReason switch
        {
            StopReason.Evaluations or StopReason.EvaluationsPerVariable => "Spent the budget",
            StopReason.Target or StopReason.Error => $"Met the target at evaluation {Count(outcome.EvaluationsToTarget ?? 0)}",
            StopReason.Generations => "Did all generations",
            StopReason.Time => "Reached the time limit",
            StopReason.Stall => "Stalled",
            StopReason.Converged => "Converged",
            StopReason.Exhausted => "Tried every point",
            _ => summary.Status.ToString(),
        };
        var failed = outcome.FailedEvaluations > 0 ? $" ({Count(outcome.FailedEvaluations)} failed)" : "";
        var reused = outcome.ReusedEvaluations > 0 ? $"\nReused {Count(outcome.ReusedEvaluations)} more from earlier runs." : "";
        return $"{cause}: {Counted(outcome.Evaluations, "evaluation")}{failed} in {Time(summary.Seconds)}, "
            + $"seed {summary.Seed}.{reused}";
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
                .. hasBest ? [Amounts.Best(island), Count(island.Improvements)] : Array.Empty<string>(),
                Count(island.MigrantsAccepted),
                Count(island.Restarts),
            ]),
        ];
        return [.. Columns.Align(rows, textColumns: 1), .. Omitted(outcome.Islands.Count - IslandsShown, indent: "")];
    }
}
