using Islands.Cli.Reports.Markup;
using Islands.Cli.Reports.Plots;
using Islands.Core.Objectives;
using Islands.Core.Results;
using Islands.Runtime.Summaries;
using static Islands.Cli.Reports.Markup.Layout;
using static Islands.Cli.Terminal.Amounts;
using static Islands.Runtime.Sampling;

namespace Islands.Cli.Reports.Runs;

/// <summary>What the islands of a run did. A few islands have a colour each; many have that of their algorithm.</summary>
internal sealed class IslandCards
{
    private const int MostCurves = 24;
    private const string OwnEvaluations = "evaluations by the island";

    private readonly RunSummary _summary;
    private readonly Problem _problem;
    private readonly Outcome _outcome;
    private readonly Palette _palette;
    private readonly IReadOnlyList<IslandOutcome> _drawn;

    public IslandCards(RunSummary summary, Problem problem, Outcome outcome)
    {
        (_summary, _problem, _outcome) = (summary, problem, outcome);
        _palette = new Palette(Islands.Select(KindOf));
        _drawn = Islands.Count <= MostCurves
            ? Islands
            : Thinned([.. Islands.OrderBy(island => problem.Sign * island.Best ?? double.MaxValue)], MostCurves);
    }

    private IReadOnlyList<IslandOutcome> Islands => _outcome.Islands;

    private bool IsCrowd => Islands.Count > Palette.Count;

    private string Sampling =>
        _drawn.Count < Islands.Count ? $" {_drawn.Count} of {Count(Islands.Count)} islands are drawn." : "";

    public Html Convergence()
    {
        var steps =
            Curve.Of("", null, _outcome.Trace, step => step.Evaluations, step => step.Violation == 0 ? step.Value : double.NaN);
        // A point that was ruled out without being simulated has no violation that fits the axis.
        var violations = Curve.Of(
            "", null, _outcome.Trace, step => step.Evaluations,
            step => double.IsInfinity(step.Value) ? double.NaN : step.Violation);
        var isConstrained = _problem.Constraints + _problem.Equalities > 0 && _problem.Penalty is null;

        // A history does not tell what was feasible, and an infeasible value must not stand as a record.
        var histories = Array.ConvertAll(Histories(point => point.Best), curve => isConstrained ? curve : BestSoFar(curve));
        var ofRun = Plots.Convergence.For(_problem.Optimum, _problem.Sign, steps.Y);
        var ofIslands = Plots.Convergence.For(_problem.Optimum, _problem.Sign, histories.SelectMany(curve => curve.Y));
        var violation = Array.Exists(violations.Y, amount => amount > 0) ? Steps("violation", violations) : Html.Empty;
        var cards = Card(
            "progress", "Best of the run", "A dot has the colour of the island that improved it.",
            Steps(ofRun.Title, Measured(steps, ofRun)));
        cards.Add(Card(
            "convergence",
            "Convergence by island",
            $"The best member of each population{(isConstrained ? ", feasible or not" : " so far")}.{Sampling}",
            WithLegend(Plot.OfLines(
                OwnEvaluations, ofIslands.Title, Array.ConvertAll(histories, curve => Measured(curve, ofIslands))))));
        cards.Add(
            Card("violation", "Toward feasibility", "By how much the best point so far missed the constraints.", violation));
        return cards;
    }

    public Html Budget() => BudgetCard.Of(_summary, _outcome, IsCrowd, island => _palette[KindOf(island)]);

    public Html Migration() => MigrationGraph.Card(_outcome, island => _palette[KindOf(island)]);

    public Html Diversity()
    {
        // A local search has one member, and no spread to draw.
        Html Spread(string title, Func<HistoryPoint, double> measure) =>
            Plot.OfLines(
                OwnEvaluations, title, Array.FindAll(Histories(measure), curve => Array.Exists(curve.Y, spread => spread > 0)));

        var points = Spread("spread of the points (r_s)", point => point.PointSpread);
        var values = _problem.Objectives == 1 ? Spread("spread of the values (r_f)", point => point.ValueSpread) : Html.Empty;
        return Card(
            "diversity",
            "Diversity",
            "The standard deviations of the members' distances from their centre, and of their values. "
            + $"They fall as a population converges.{Sampling}",
            WithLegend(
                Html.If(!points.IsEmpty, $"""<div class="pair{(values.IsEmpty ? "" : " low")}">{points}{values}</div>""")));
    }

    private static Curve Measured(Curve curve, Convergence measure) => curve with { Y = Array.ConvertAll(curve.Y, measure.Of) };

    private Curve BestSoFar(Curve curve)
    {
        var (best, sign) = (double.NaN, _problem.Sign);
        return curve with { Y = Array.ConvertAll(curve.Y, value => best = sign * double.MinNumber(sign * best, sign * value)) };
    }

    private string KindOf(IslandOutcome island) => IsCrowd ? island.Algorithm : island.Name;

    private Html WithLegend(Html plot) => Html.If(!plot.IsEmpty, $"{plot}{_palette.Legend}");

    private Curve[] Histories(Func<HistoryPoint, double> measure) =>
    [
        .. _drawn.Select(island =>
            Curve.Of(_palette[KindOf(island)], island.Name, island.History, point => point.Evaluations, measure)),
    ];

    /// <summary>The run's trace as a staircase that goes on to the last evaluation, with a dot for each step.</summary>
    private Html Steps(string title, Curve trace)
    {
        var corners = Enumerable.Range(0, 2 * trace.X.Length).ToArray();
        var stairs = Curve.Of(
            "quiet", null, corners,
            k => (k + 1) / 2 < trace.X.Length ? trace.X[(k + 1) / 2] : _outcome.Evaluations, k => trace.Y[k / 2]);
        var finders = new Dictionary<string, List<int>>();
        for (var k = 0; k < trace.X.Length; k++)
        {
            var finder = KindOf(Islands[_outcome.Trace[k].Island]);
            finders.TryAdd(finder, []);
            finders[finder].Add(k);
        }

        var dots =
            finders.Keys.Select(finder => Curve.Of(_palette[finder], finder, finders[finder], k => trace.X[k], k => trace.Y[k]));
        return WithLegend(
            Plot.Fitting("evaluations by all islands", title, [stairs])?.Lines([stairs]).Dots(dots).ToFigure() ?? Html.Empty);
    }
}
