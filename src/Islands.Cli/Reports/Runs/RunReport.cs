using Islands.Cli.Reports.Evaluations;
using Islands.Cli.Reports.Markup;
using Islands.Core.Objectives;
using Islands.Core.Results;
using Islands.Runtime.Storage;
using Islands.Runtime.Summaries;
using static Islands.Cli.Reports.Markup.Layout;
using static Islands.Cli.Terminal.Amounts;

namespace Islands.Cli.Reports.Runs;

/// <summary>The page of one run: the answer, what the run tells of the problem, and then how the islands fared.</summary>
internal static class RunReport
{
    /// <param name="summary">A full one.</param>
    /// <param name="nodes">The dashboard's card of nodes; null in a report.</param>
    /// <param name="recorded">The evaluations in the run's folder, if it has one.</param>
    public static WebPage Of(RunSummary summary, Html? nodes = null, IEnumerable<RecordedEvaluation>? recorded = null)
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
        var sample = recorded is null ? null : EvaluationSample.Of(problem, outcome, recorded);
        body.Add(AnswerCard.Of(summary, problem, outcome));
        body.Add(FitCards.Of(summary));
        body.Add(nodes ?? Html.Empty);
        if (outcome.Front is { Count: > 0 } front)
        {
            body.Add(SolutionCards.Front(problem, front, sample));
        }

        if (outcome.Optima is { Count: > 0 } optima)
        {
            body.Add(SolutionCards.Optima(problem, optima));
        }

        body.Add(LimitsCard.Of(problem, outcome.Best, sample));
        if (sample is not null)
        {
            var evaluations = new EvaluationCards(problem, sample);
            body.Add(evaluations.Effects());
            body.Add(outcome.Front is { Count: > 0 } ? Html.Empty : evaluations.Best());
            body.Add(evaluations.Scatters());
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
        return new WebPage(title, body) { HasPointTable = sample is not null || outcome.Front is { Count: > 0 } };
    }

    public static Html Incidents(RunSummary summary, Html failures)
    {
        var recoveries = summary.Places.Count > 0 ? summary.Places.Max(place => place.Recoveries) : 0;
        var note = recoveries > 0 ? $"The islands were restored {(recoveries == 1 ? "once" : $"{recoveries} times")}."
            : failures.IsEmpty && summary.Events.Count == 0 ? "No evaluation failed, and nothing had to be recovered."
            : "";
        var events = Html.Each(summary.Events, news => $"<li><time>{Time(news.Seconds)}</time><span>{news.Text}</span>");
        return Card(
            "incidents", "Failures and recoveries", "",
            $"""{Note(note)}{failures}{Html.If(!events.IsEmpty, $"<ol class=events>{events}</ol>")}""",
            isWide: true);
    }

    private static Html Failures(Problem problem, Outcome outcome) => Html.If(outcome.FailedEvaluations > 0, $"""
        <p><b>{Count(outcome.FailedEvaluations)}</b> of {Counted(outcome.Evaluations, "evaluation")} failed.</p>
        {(outcome.Failure is { } sample
            ? Html.Of($"<pre>{FailureText.Of(sample, problem, outcome.FailedEvaluations)}</pre>")
            : Html.Empty)}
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
            problem.Optimum is { } optimum ? $"known optimum {Value(optimum, 10)}" : null,
        ];
        return string.Join(" · ", parts.OfType<string>());
    }
}
