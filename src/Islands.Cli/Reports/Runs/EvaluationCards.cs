using Islands.Cli.Reports.Evaluations;
using Islands.Cli.Reports.Markup;
using Islands.Cli.Reports.Plots;
using Islands.Core.Objectives;
using static Islands.Cli.Reports.Markup.Layout;
using static Islands.Cli.Terminal.Amounts;
using static Islands.Runtime.Sampling;

namespace Islands.Cli.Reports.Runs;

/// <summary>What the recorded evaluations tell of the problem.</summary>
internal sealed class EvaluationCards
{
    private const int MostPlots = 12;
    private const int MostObjectives = 4;
    private const int EvenDots = 500;
    private const int BestDots = 50;
    private const int RowsShown = 10;

    /// <summary>The worst twentieth of the values is left out if it would stretch an axis this many times.</summary>
    private const double MostStretch = 5;

    private readonly Problem _problem;
    private readonly EvaluationSample _sample;
    private readonly string[] _objectives;
    private readonly MainEffects?[] _effects;

    public EvaluationCards(Problem problem, EvaluationSample sample)
    {
        (_problem, _sample) = (problem, sample);
        _objectives = [.. PointTable.ObjectiveTitles(problem).Take(MostObjectives)];
        _effects = [.. _objectives.Select((_, m) => MainEffects.Of(problem, sample.Spread, point => point.Values[m]))];
    }

    private bool IsConstrained => _problem.Constraints + _problem.Equalities > 0;

    public Html Best()
    {
        ListedPoint[] rows =
            [.. _sample.Best.Select(p => new ListedPoint(p.IsFeasible ? "yes" : "no", p.Values, p.X, p.Outputs))];
        var extent = _sample.ListsAll
            ? "All that were recorded and did not fail, best first."
            : $"{Count(rows.Length)} of {Count(_sample.Count)}, best first. Of points in the same hundredth of every "
                + "variable's range, only the best is listed.";
        var noise = _problem.IsNoisy ? " Each is one noisy measurement, so the first rows were partly lucky." : "";
        var table = PointTable.Of(_problem, IsConstrained ? "feasible" : "", rows);
        return Card("evaluations", "The best evaluations", extent + noise, table, isWide: true);
    }

    public Html Effects()
    {
        if (Ranked(null).Length < 2 || _problem.Variables.Count > MainEffects.MostVariables)
        {
            return Html.Empty;
        }

        var violation = IsConstrained ? MainEffects.Of(_problem, _sample.Spread, point => point.Violation) : null;
        (string Name, MainEffects Effects)[] known =
        [
            .. _objectives.Append("constraints").Zip(_effects.Append(violation))
                .Where(column => column.Second is not null).Select(column => (column.First, column.Second!)),
        ];
        Html Row(int j) => $"""
            <tr><td class=t>{_problem.Variables[j].Name}{Html.Each(known, column =>
                $"<td>{Share(column.Effects.Shares[j])}<td class=share>{Bar(column.Effects.Shares[j])}")}
            """;

        var fits = string.Join(", ", known.Select(column => $"{Share(column.Effects.Explained)} for {column.Name}"));
        var content = known.Length == 0
            ? Note("The evaluations do not show it: they are too few, or the variables act mainly together.")
            : Html.Of($"""
                {LongGrid(
                    $"<th class=t>variable{Html.Each(known, column => $"<th colspan=2 class=mid>for {column.Name}")}",
                    Ranked(known[0].Effects), Row, RowsShown)}
                {Note("Each variable's own effect where the search went, as a share of all such effects. "
                    + $"Together they explain this much of how the points rank: {fits}.")}
                """);
        return Card("effects", "Which variables matter", "", content, isWide: known.Length > 2);
    }

    public Html Scatters()
    {
        var best = _problem.Objectives == 1 ? _sample.Best : [];
        SampledPoint[] points = [.. best.Take(BestDots).Union(Thinned(_sample.Even, EvenDots))];
        var each = MostPlots / _objectives.Length;
        var plots = Html.Empty;
        var isCut = false;
        for (var m = 0; m < _objectives.Length; m++)
        {
            SampledPoint[] valued = [.. points.Where(point => double.IsFinite(point.Values[m]))];
            var drawn = WithoutOutliers(valued, m);
            isCut |= drawn.Length < valued.Length;
            foreach (var j in drawn.Length == 0 ? [] : Ranked(_effects[m]).Take(each))
            {
                plots.Add(Scatter(j, m, drawn, [.. best.Take(1)]));
            }
        }

        var keys = Key("c0", IsConstrained ? "feasible" : "evaluated");
        keys.Add(Html.If(IsConstrained, Key("idle", "not feasible")));
        keys.Add(Html.If(best.Count > 0, Key("c3", "the best")));
        var note = (points.Length < _sample.Count ? $"{Count(points.Length)} of {Count(_sample.Count)} points are drawn. " : "")
            + (isCut ? "The worst twentieth lie far off, and are left out. " : "")
            + (Ranked(null).Length > each ? $"Only {each} variables are shown." : "");
        var content = Html.If(!plots.IsEmpty, $"""{Legend(keys)}<div class="pair low">{plots}</div>""");
        var title = $"Each variable against the {(_problem.Objectives == 1 ? "value" : "objectives")}";
        return Card("variables", title, note, content, isWide: true);
    }

    /// <summary>The variables that are free, with the greatest effect first.</summary>
    private int[] Ranked(MainEffects? effects) =>
    [
        .. Enumerable.Range(0, _problem.Variables.Count).Where(j => !_problem.Variables[j].IsPinned)
            .OrderByDescending(j => effects?.Shares[j]),
    ];

    private SampledPoint[] WithoutOutliers(SampledPoint[] points, int objective)
    {
        double Cost(SampledPoint point) => _problem.SignOf(objective) * point.Values[objective];

        // A logarithmic axis has room for them.
        if (points.Length == 0 || AxisScale.Fitting("", points.Select(point => point.Values[objective])).Decades is not null)
        {
            return points;
        }

        double[] costs = [.. points.Select(Cost).Order()];
        var limit = costs[costs.Length * 19 / 20];
        var isStretched = costs[^1] - costs[0] > MostStretch * (limit - costs[0]);
        return isStretched ? [.. points.Where(point => Cost(point) <= limit)] : points;
    }

    private Html Scatter(int j, int objective, SampledPoint[] points, SampledPoint[] best)
    {
        var variable = _problem.Variables[j];
        SampledPoint[] all = [.. points, .. best];
        double[] reach = [variable.Lower, variable.Upper, .. all.Select(point => point.X[j])];
        var across = variable switch
        {
            { Choices: { } words } => AxisScale.Bare(words.Count),
            { IsLogScaled: true } or { Values: not null } => AxisScale.Fitting(variable.Name, reach),
            _ => AxisScale.Linear(variable.Name, reach),
        };
        var centre = variable.Choices is null ? 0 : 0.5;
        Curve Dots(string ink, IEnumerable<SampledPoint> part) =>
            Curve.Of(ink, null, [.. part], point => point.X[j] + centre, point => point.Values[objective]);

        var plot = new Plot(across, AxisScale.Fitting(_objectives[objective], all.Select(point => point.Values[objective]))).Dots(
        [
            Dots("idle small", points.Where(point => !point.IsFeasible)),
            Dots("c0 small", points.Where(point => point.IsFeasible)),
            Dots("c3 large", best),
        ]);
        return variable.Choices is { } choices
            ? Html.Of($"""
                <div>{plot.ToFigure(Html.Each(choices, word => $"<span>{word}</span>"))}<p class="named">{variable.Name}</p></div>
                """)
            : plot.ToFigure();
    }
}
