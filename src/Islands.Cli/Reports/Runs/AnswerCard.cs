using Islands.Cli.Reports.Evaluations;
using Islands.Cli.Reports.Markup;
using Islands.Cli.Terminal;
using Islands.Core.Objectives;
using Islands.Core.Results;
using Islands.Runtime.Summaries;
using static Islands.Cli.Reports.Markup.Layout;
using static Islands.Cli.Terminal.Amounts;

namespace Islands.Cli.Reports.Runs;

/// <summary>What a run found, and what that cost.</summary>
internal static class AnswerCard
{
    private const int Digits = 10;
    private const int RowsShown = 6;

    public static Html Of(RunSummary summary, Problem problem, Outcome outcome)
    {
        var soFar = summary.Status == RunStatus.Finished ? "" : " so far";
        var headline = outcome switch
        {
            { Best: { } best } when problem.Preconditions.Any(c => best.Violations[c] > 0) => Headline(
                "No answer", "No feasible point", $"Even the closest point breaks a constraint, so it was not simulated."),
            { Best: { } best } => Headline(
                $"Best {problem.NameOf(0) ?? "value"}{soFar}",
                Value(best.Value, Digits),
                $"{Standing(best, problem)}{Noise(best)}"),
            _ when outcome.Evaluations > 0 && outcome.FailedEvaluations == outcome.Evaluations =>
                Headline("No answer", "Every evaluation failed", Html.Empty),
            { Front.Count: > 0 } =>
                Headline($"Front{soFar}", Counted(outcome.Front.Count, "point"), $"Each is feasible, and no other beats it."),
            { LeastViolating: [var nearest, ..] } => Headline(
                "No answer",
                nearest.Violation > 0 ? "No feasible point" : "No point meets the goals",
                $"The table shows the points that come nearest."),
            { Front: not null } when soFar.Length == 0 => Headline("No answer", "No feasible point", Html.Empty),
            _ => Headline("No answer", summary.Status == RunStatus.Running ? "Nothing yet" : "Nothing was saved", Html.Empty),
        };
        var detail = outcome switch
        {
            { Best: { } best } =>
                Html.Of($"<div>{Variables(best, problem)}{Outputs(best, problem)}{Constraints(best, problem)}</div>"),
            { Front.Count: > 0 } => Html.Of($"<div>{Ranges(outcome.Front, problem)}</div>"),
            { LeastViolating: [_, ..] nearest } => Html.Of($"<div>{Ranges(nearest, problem)}</div>"),
            _ => Html.Empty,
        };
        return Frame(headline, Facts(summary, outcome), detail);
    }

    public static Html Frame(Html headline, Html facts, Html detail) =>
        $"""<section id="answer" class="card wide answer"><div>{headline}{facts}</div>{detail}</section>""";

    public static Html Headline(string name, string figure, Html remark) =>
        $"""<h2>{name}</h2><p class="figure">{figure}</p><p class="note">{remark}</p>""";

    private static Html Standing(BestPoint best, Problem problem)
    {
        var fault = best.Feasible ? null
            : !Array.Exists(best.Violations, amount => amount > 0) ? "It misses the goal."
            : problem.Penalty is null ? "No point met all the constraints. This one comes closest."
            : "The value includes its penalty.";
        var isFeasibilityAsked = problem.Constraints + problem.Equalities + problem.Goals.Count > 0;
        return fault is null
            ? Html.If(isFeasibilityAsked, $"<b class=good>Feasible.</b>")
            : Html.Of($"<b class=bad>Not feasible.</b> {fault}");
    }

    private static Html Noise(BestPoint best) => Html.If(
        best.StandardError is not null,
        $" The value is the mean of {best.Repeats ?? 0} fresh repeats, with a standard error of {Value(best.StandardError, 2)}.");

    private static Html Facts(RunSummary summary, Outcome outcome)
    {
        var isFinished = summary.Status == RunStatus.Finished;
        var budget = outcome.Budget is { } total && total != outcome.Evaluations ? $"of {Count(total)}" : "";
        var facts = Fact("Evaluations", Count(outcome.Evaluations), budget);
        facts.Add(Html.If(outcome.FailedEvaluations > 0, Fact("Failed", Count(outcome.FailedEvaluations))));
        facts.Add(Html.If(outcome.ReusedEvaluations > 0, Fact("Reused", Count(outcome.ReusedEvaluations))));
        if (outcome.EvaluationsToTarget is { } met)
        {
            facts.Add(Fact("Target met at", Count(met)));
        }

        facts.Add(Fact("Time", Time(summary.Seconds), summary.TimeLimit is { } limit ? $"of {Time(limit)}" : ""));
        if (isFinished && outcome.StopReason is { } reason)
        {
            facts.Add(Fact("Stopped by", reason.Word().Replace('_', ' ')));
        }

        facts.Add(Fact("Seed", $"{summary.Seed}"));
        var spent = Math.Max(outcome.Evaluations / (double?)outcome.Budget ?? 0, summary.Seconds / summary.TimeLimit ?? 0);
        return $"{Html.If(!isFinished && spent > 0, Bar(spent))}<dl>{facts}</dl>";
    }

    private static Html Variables(BestPoint best, Problem problem) => LongGrid(
        $"""<th class=t>variable<th>value<th colspan=3 class="mid">within its bounds""",
        [.. Enumerable.Range(0, best.X.Length)],
        i =>
        {
            var (variable, x) = (problem.Variables[i], best.X[i]);
            return $"<tr><td class=t>{variable.Name}<td><b>{ValueText.Of(variable, x)}</b>{Bounds(variable, x)}";
        },
        RowsShown);

    private static Html Outputs(BestPoint best, Problem problem)
    {
        (string Name, double Value)[] outputs =
            [.. problem.OutputNames.Zip(best.NamedOutputs ?? []).Where(output => !double.IsNaN(output.Second))];
        return outputs.Length == 0 ? Html.Empty : LongGrid(
            $"<th class=t>output<th>value",
            outputs,
            output => $"<tr><td class=t>{output.Name}<td>{Value(output.Value)}",
            RowsShown);
    }

    private static Html Bounds(Variable variable, double x)
    {
        if (variable.Choices is { } words)
        {
            return $"""<td colspan=3 class="mid bound">of {Counted(words.Count, "choice")}""";
        }

        var share = variable.ShareOf(x);
        return variable.IsPinned ? Html.Of($"""<td colspan=3 class="mid bound">pinned""") : Html.Of($"""
            <td class=bound>{Value(variable.Lower, 4)}<td class=track><i style="left:{100 * share:0}%"></i>
            <td class="t bound">{Value(variable.Upper, 4)}
            """);
    }

    private static Html Ranges(IReadOnlyList<ValuedPoint> front, Problem problem) => LongGrid(
        $"<th class=t>objective<th>least<th>greatest{Html.If(problem.Goals.Count > 0, $"<th>goal")}",
        [.. Enumerable.Range(0, problem.Objectives)],
        m => $"""
            <tr><td class=t>{problem.ObjectiveCaption(m)}
            <td>{Value(front.Min(p => p.Values[m]))}<td>{Value(front.Max(p => p.Values[m]))}
            {Html.If(problem.Goals.Count > 0, $"<td>{Value(problem.Goals.ElementAtOrDefault(m))}")}
            """,
        RowsShown);

    private static Html Constraints(BestPoint best, Problem problem)
    {
        Html Row(int c)
        {
            var verdict = best.Violations[c] > 0
                ? Html.Of($"<b class=bad>violated by {Value(best.Violations[c], 4)}</b>")
                : Html.Of($"met");
            return $"<tr><td class=t>{problem.ConditionCaption(c)}<td>{Value(best.Constraints[c])}<td>{verdict}";
        }

        var known = Enumerable.Range(0, best.Violations.Length).Where(c => !double.IsNaN(best.Violations[c]));
        int[] violatedFirst = [.. known.OrderBy(c => best.Violations[c] > 0 ? 0 : 1)];
        return violatedFirst.Length == 0
            ? Html.Empty
            : LongGrid($"<th class=t>condition<th>value<th>state", violatedFirst, Row, RowsShown);
    }
}
