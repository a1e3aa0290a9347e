using Islands.Analysis.Statistics;
using Islands.Cli.Reports.Markup;
using Islands.Cli.Reports.Plots;
using Islands.Cli.Reports.Runs;
using Islands.Runtime.Studies;
using Islands.Runtime.Studies.Comparing;
using Islands.Runtime.Studies.Tables;
using Islands.Runtime.Summaries;
using static Islands.Cli.Reports.Markup.Layout;
using static Islands.Cli.Terminal.Amounts;

namespace Islands.Cli.Reports;

/// <summary>The page of a study: the standings first, then the evidence for each problem.</summary>
internal sealed class StudyReport(RunSummary summary, StudyResults results)
{
    private const int ProblemsShown = 6;
    private const int MostProblemsDrawn = 150;
    private const int LongestOpenTable = 30;
    private const int CurvePoints = 40;

    private readonly Comparison _comparison = results.Comparison;
    private readonly Palette _palette = new(results.Comparison.Solvers.Select(solver => solver.Name));

    /// <param name="nodes">The dashboard's card of nodes; null in a report.</param>
    public WebPage ToPage(Html? nodes = null)
    {
        var subtitle = $"{Counted(_comparison.Solvers.Count, "solver")} on {Counted(_comparison.Problems.Count, "problem")}";
        var names = _comparison.Problems.Select(problem => problem.Problem).Distinct().ToArray();
        var title = names.Length is 0 or > 3 ? "A study" : $"A study of {string.Join(", ", names)}";
        var body = Masthead($"study {summary.Id}", title, subtitle, Badge(summary.Status, nodes is not null));
        body.Add(Alert("error", summary.Error));
        body.Add(Answer());
        body.Add(nodes ?? Html.Empty);
        if (results.Rows.Count > 0)
        {
            body.Add(Targets());
            body.Add(Tables());
            body.Add(Problems());
        }

        body.Add(RunReport.Incidents(summary, Failures()));
        return new WebPage(title, body);
    }

    private Html Answer()
    {
        var (rows, isFinished) = (results.Rows, summary.Status == RunStatus.Finished);
        var headline = rows.Count == 0 ? AnswerCard.Headline("No answer", "No run has ended", Html.Empty)
            : rows.All(row => row.FailedEvaluations == row.Evaluations)
                ? AnswerCard.Headline("No answer", "Every evaluation failed", Html.Empty)
            : _comparison.Solvers is [var only] ? AnswerCard.Headline("Solver", only.Name, Html.Empty)
            : Ranking(isFinished ? "" : " so far");
        var total = summary.Study?.Total ?? rows.Count;
        Html facts = $"""
            {Html.If(!isFinished && total > 0, Bar(rows.Count / Math.Max(1.0, total)))}
            <dl>{Fact("Runs", Count(rows.Count), total > rows.Count ? $"of {Count(total)}" : "")}
            {Fact("Evaluations", Count(rows.Sum(row => row.Evaluations)))}{Fact("Time", Time(summary.Seconds))}</dl>
            """;
        var standings = rows.Count > 0 ? Html.Of($"<div>{Grid(_comparison.Standings())}</div>") : Html.Empty;
        return AnswerCard.Frame(headline, facts, standings);
    }

    /// <summary>A solver is named in large type only if a test says that the solvers differ.</summary>
    private Html Ranking(string soFar)
    {
        var solvers = _comparison.Solvers;
        var least = solvers.Min(solver => solver.FriedmanRank);
        if (solvers.Where(solver => solver.FriedmanRank == least).ToArray() is not [var leader])
        {
            return AnswerCard.Headline($"Result{soFar}", "No clear winner", $"Several solvers share the best mean rank.");
        }

        if (BeatsEveryOther(leader))
        {
            return AnswerCard.Headline(
                $"Ranked first{soFar}", leader.Name, $"By the rank-sum tests, it beats every other solver and never loses.");
        }

        var test = _comparison.Friedman is { } friedman ? $" (Friedman's p = {Value(friedman.P, 2)})" : "";
        return _comparison.Friedman?.P <= Comparison.Significance
            ? AnswerCard.Headline(
                $"Ranked first{soFar}", leader.Name, $"The solvers differ{test}. Its lead over the second may be chance.")
            : AnswerCard.Headline(
                $"Result{soFar}", "No clear winner", $"{leader.Name} has the best mean rank, but that may be chance{test}.");
    }

    /// <summary>The tests are against the baseline, so another solver can be shown to beat all only among two.</summary>
    private bool BeatsEveryOther(SolverRanking leader) => leader == _comparison.Solvers[0]
        ? _comparison.Solvers.Skip(1).All(other => other is { Wins: 0, Losses: > 0 })
        : _comparison.Solvers.Count == 2 && leader is { Wins: > 0, Losses: 0 };

    private Html Targets()
    {
        if (_comparison.Targets is not { } targets)
        {
            return Html.Empty;
        }

        Html Draw(IEnumerable<TargetCurve> curves) =>
            new Plot(AxisScale.Fitting("evaluations per variable", targets.Budgets), AxisScale.Linear("share of targets", 0, 1))
                .Lines(curves.Select(curve => new Curve(_palette[curve.Solver], curve.Solver, targets.Budgets, curve.Shares)))
                .ToFigure();

        var parts = targets.Curves
            .GroupBy(curve => $"{curve.Group ?? "All functions"}{(curve.Dimension is { } d ? $", {d}-D" : "")}").ToArray();
        var breakdown = Html.Each(parts.Skip(1), part => $"<div><h3>{part.Key}</h3>{Draw(part)}</div>");
        var fold =
            Fold("By dimension and kind of function", Html.If(parts.Length > 2, $"""<div class="pair low">{breakdown}</div>"""));
        return Card(
            "targets",
            "Targets reached",
            "Each run has 51 targets: errors from 100 down to 1e-8. A higher curve is better.",
            $"{Draw(parts[0])}{_palette.Legend}{fold}",
            isWide: true);
    }

    private Html Tables()
    {
        var (means, details) = (_comparison.Means(), _comparison.Details());
        var first = means.Rows.Count <= LongestOpenTable
            ? Grid(means)
            : Fold(Counted(_comparison.Problems.Count, "problem"), Grid(means));
        return Card("comparison", means.Title, "", $"{first}{Fold(details.Title, Grid(details))}", isWide: true);
    }

    private Html Problems()
    {
        var runsOn = results.Rows.GroupBy(row => row.Problem.Index).OrderBy(runs => runs.Key);
        Html[] drawn =
            [.. runsOn.Zip(_comparison.Problems, (runs, problem) => Problem([.. runs], problem)).Take(MostProblemsDrawn)];
        var undrawn = _comparison.Problems.Count - drawn.Length;
        var rest = Note(undrawn > 0 ? $"The last {Count(undrawn)} are in the tables only." : "");
        var more = Fold($"{drawn.Length - ProblemsShown} more", Html.Each(drawn.Skip(ProblemsShown), problem => problem));
        return Card(
            "problems",
            "Problem by problem",
            "A box spans the middle half of the runs, and its whiskers all of them. "
            + "A curve is the median of the runs' best so far.",
            $"{_palette.Legend}{Html.Each(drawn.Take(ProblemsShown), problem => problem)}{more}{rest}",
            isWide: true);
    }

    private Html Problem(StudyRow[] runs, ProblemComparison problem)
    {
        Html plots = $"{Boxes(problem)}{Medians(runs)}";
        var content = plots.IsEmpty
            ? Note("No run found a feasible point.")
            : Html.Of($"""<div class="pair low">{plots}</div>""");
        return $"<h3>{problem.Label}</h3>{content}";
    }

    private Html Boxes(ProblemComparison problem)
    {
        var samples = problem.Results.Where(result => result.ScoredRuns > 0).ToDictionary(
            result => result.Solver,
            result => new[] { result.Best, result.LowerQuartile, result.Median, result.UpperQuartile, result.Worst }
                .OfType<double>().Order().ToArray());
        if (samples.Count == 0)
        {
            return Html.Empty;
        }

        var up =
            AxisScale.Fitting($"final {problem.Measure.Word().Replace('_', ' ')}", samples.Values.SelectMany(sample => sample));
        var plot = new Plot(AxisScale.Bare(_comparison.Solvers.Count), up);
        foreach (var (place, solver) in _comparison.Solvers.Index())
        {
            if (samples.TryGetValue(solver.Name, out var sample))
            {
                plot.Box(_palette[solver.Name], $"{solver.Name}: median {Value(sample[2])}", place + 0.5, sample);
            }
        }

        return plot.ToFigure(Html.Each(_comparison.Solvers, solver => $"<span>{solver.Name}</span>"));
    }

    private Html Medians(StudyRow[] runs)
    {
        var (facts, longest) = (runs[0].Problem, Math.Max(1, runs.Max(run => run.Evaluations)));
        var first = Math.Min(10.0, longest);
        double[] budgets =
        [
            .. Enumerable.Range(0, CurvePoints + 1)
                .Select(k => Math.Round(first * Math.Pow(longest / first, (double)k / CurvePoints))),
        ];
        var medians = runs.GroupBy(run => run.Solver)
            .Select(solver =>
                Curve.Of(_palette[solver.Key], solver.Key, budgets, budget => budget, budget => MedianAt(budget, solver)))
                .ToArray();
        var measure = Convergence.For(facts.Optimum, facts.Sign, medians.SelectMany(curve => curve.Y));

        // Below the error that stops a run, the last step is chance.
        var floor = facts.StopError ?? double.NegativeInfinity;
        return Plot.OfLines(
            "evaluations",
            $"median {measure.Title}",
            [
                .. medians.Select(curve =>
                    curve with { Y = Array.ConvertAll(curve.Y, value => Math.Max(measure.Of(value), floor)) }),
            ]);
    }

    /// <summary>
    /// A run without a feasible point yet counts as infinitely bad, and one that has stopped keeps its last value.
    /// </summary>
    private static double MedianAt(double budget, IEnumerable<StudyRow> runs) => Description.Of(runs.Select(run =>
        Array.FindLastIndex(run.Trace.Evaluations, at => at <= budget) is var step and >= 0
            ? run.Trace.Values[step]
            : run.Problem.Sign * double.PositiveInfinity))!.Median;

    private Html Failures() => results.Rows.Where(row => row.FailedEvaluations > 0).ToArray() is [var first, ..] failing
        ? Html.Of($"""
            <p><b>{Counted(failing.Sum(row => row.FailedEvaluations), "evaluation")}</b> failed,
            in {Counted(failing.Length, "run")}.</p>
            <pre>Run {first.Run} of {first.Solver} on {first.Problem.Label}: {first.Failure}</pre>
            """)
        : Html.Empty;
}
