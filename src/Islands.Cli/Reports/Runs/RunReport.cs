using Islands.Cli.Reports.Markup;
using Islands.Cli.Terminal;
using Islands.Core.Objectives;
using Islands.Core.Results;
using Islands.Runtime.Summaries;
using static Islands.Cli.Reports.Markup.Layout;

namespace Islands.Cli.Reports.Runs;

/// <summary>The page of one run: the answer first, then how it was found.</summary>
internal static class RunReport
{
    /// <param name="summary">A full one.</param>
    /// <param name="nodes">The dashboard's card of nodes; null in a report.</param>
    public static WebPage Of(RunSummary summary, Html? nodes = null)
    {
        var (problem, outcome) = (summary.Problem, summary.Outcome ?? new Outcome());
        var title = problem?.Name ?? $"Run {summary.Id}";
        var body = Masthead(
            $"run {summary.Id}", title, problem is null ? "" : Described(problem), Badge(summary.Status, nodes is not null));
        body.Add(Alert("error", summary.Error));
        if (problem is null)
        {
            return new WebPage(title, body);
        }

        var islands = new IslandCards(summary, problem, outcome);
        body.Add(AnswerCard.Of(summary, problem, outcome));
        body.Add(FitCards.Of(summary));
        body.Add(nodes ?? Html.Empty);
        if (outcome.Front is { Count: > 0 } front)
        {
            body.Add(SolutionCards.Front(problem, front));
        }

        if (outcome.Optima is { Count: > 0 } optima)
        {
            body.Add(SolutionCards.Optima(problem, optima));
        }

        if (problem.Objectives == 1)
        {
            body.Add(islands.Convergence());
        }

        body.Add(islands.Budget());
        body.Add(WorkersCard.Of(summary, isLive: nodes is not null));
        body.Add(islands.Migration());
        body.Add(islands.Diversity());
        body.Add(Incidents(summary, Failures(problem, outcome)));
        return new WebPage(title, body);
    }

    public static Html Incidents(RunSummary summary, Html failures)
    {
        var recoveries = summary.Places.Count > 0 ? summary.Places.Max(place => place.Recoveries) : 0;
        var note = recoveries > 0 ? $"The islands were restored {(recoveries == 1 ? "once" : $"{recoveries} times")}."
            : failures.IsEmpty && summary.Events.Count == 0 ? "No evaluation failed, and nothing had to be recovered."
            : "";
        var events = Html.Each(summary.Events, news => $"<li><time>{Amounts.Time(news.Seconds)}</time><span>{news.Text}</span>");
        return Card(
            "incidents", "Failures and recoveries", "",
            $"""{Note(note)}{failures}{Html.If(!events.IsEmpty, $"<ol class=events>{events}</ol>")}""",
            isWide: true);
    }

    private static Html Failures(Problem problem, Outcome outcome) => Html.If(outcome.FailedEvaluations > 0, $"""
        <p><b>{Amounts.Count(outcome.FailedEvaluations)}</b> of {Counted(outcome.Evaluations, "evaluation")} failed.</p>
        {(outcome.Failure is { } sample ? Html.Of($"<pre>{FailureText.Of(sample, problem)}</pre>") : Html.Empty)}
        """);

    private static string Described(Problem problem)
    {
        string?[] parts =
        [
            (problem.Senses.Count > 0 ? "Minimise and maximise " : problem.Sense == Sense.Maximize ? "Maximise " : "Minimise ")
                + (problem.Objectives > 1 ? $"{problem.Objectives} objectives " : "")
                + $"over {Counted(problem.Variables.Count, "variable")}",
            problem.Constraints > 0 ? Counted(problem.Constraints, "constraint") : null,
            problem.Equalities > 0 ? Counted(problem.Equalities, "equality", "equalities") : null,
            problem.Optimum is { } optimum ? $"known optimum {Amounts.Value(optimum, 10)}" : null,
        ];
        return string.Join(" · ", parts.OfType<string>());
    }
}
