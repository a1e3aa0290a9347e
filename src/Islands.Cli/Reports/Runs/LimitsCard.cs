using Islands.Cli.Reports.Evaluations;
using Islands.Cli.Reports.Markup;
using Islands.Cli.Terminal;
using Islands.Core.Objectives;
using Islands.Core.Results;
using static Islands.Cli.Reports.Markup.Layout;
using static Islands.Cli.Terminal.Amounts;

namespace Islands.Cli.Reports.Runs;

/// <summary>The bounds that the answer sits on, and the constraints that kept better points from winning.</summary>
internal static class LimitsCard
{
    private const int Shown = 8;

    /// <summary>As a share of the range.</summary>
    private const double OnBound = 1e-9;

    /// <summary>As a share of the range and of the bound: a small answer in a wide range is not held by a bound of 0.</summary>
    private const double NearBound = 0.01;

    public static Html Of(Problem problem, BestPoint? best, EvaluationSample? sample)
    {
        Html[] hints = best is null || problem.IsUnbounded ? [] : [.. problem.Variables.Zip(best.X, Hint).Where(h => !h.IsEmpty)];
        var more = Html.If(hints.Length > Shown, $"<li>And {Counted(hints.Length - Shown, "more variable")}.");
        var bounds = Html.If(hints.Length > 0, $"""
            <ul class="hints">{Html.Each(hints.Take(Shown), hint => hint)}{more}</ul>
            {Note("A wider bound may give a better answer, if your problem allows one.")}
            """);
        var conditions = sample is { Conditions.Broken.Length: > 0 } ? Conditions(problem, best, sample) : Html.Empty;
        var title = best is null ? "How often each constraint was broken" : "What holds the answer back";
        return Card("limits", title, "", $"{bounds}{conditions}");
    }

    private static Html Hint(Variable variable, double x)
    {
        var isSwitch = variable.IsInteger && variable.Upper - variable.Lower == 1;
        if (variable.IsPinned || variable.Choices is not null || isSwitch)
        {
            return Html.Empty;
        }

        var share = variable.ShareOf(x);
        var (side, bound, gap) = share < 0.5 ? ("lower", variable.Lower, share) : ("upper", variable.Upper, 1 - share);
        var isNear = !variable.IsDiscrete && gap <= NearBound
            && (variable.IsLogScaled || Math.Abs(x - bound) <= NearBound * Math.Abs(bound));
        var where = gap <= OnBound ? "on" : "near";
        return Html.If(
            gap <= OnBound || isNear,
            $"<li><b>{variable.Name}</b> is {where} its {side} bound, {ValueText.Of(variable, bound)}.");
    }

    private static Html Conditions(Problem problem, BestPoint? best, EvaluationSample sample)
    {
        var tally = sample.Conditions;
        int[] order =
            [.. Enumerable.Range(0, tally.Broken.Length).OrderByDescending(c => (tally.Blocked[c], tally.Broken[c]))];
        Html Broken(int c) => $"<tr><td class=t>{problem.ConditionCaption(c)}<td>{Share(tally.Broken[c] / (double)sample.Count)}";
        if (best is not { Feasible: true })
        {
            return LongGrid($"<th class=t>constraint<th>points that broke it", order, Broken, Shown);
        }

        var table = LongGrid(
            $"<th class=t>constraint<th>broken by<th>blocked<th>best blocked",
            order,
            c => $"{Broken(c)}<td>{Count(tally.Blocked[c])}<td><b>{Value(tally.BestBlocked[c])}</b>",
            Shown);
        var note = Note(
            "A point is blocked if its value is better than the answer's, and it breaks this constraint and no other. "
            + "Without the constraint, the answer would be at least as good as the best blocked value.");
        return $"{table}{note}";
    }
}
