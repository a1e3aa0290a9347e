using System.Text.RegularExpressions;
using Islands.Cli.Reports.Plots;

namespace Islands.Cli.Tests.Reports;

public sealed partial class PlotTests
{
    private static readonly double[] Awkward =
    [
        0, 1, 1 + 1e-15, 1 + 1e-9, -1, 1e-9, 1e-300, double.Epsilon, 1e300, double.MaxValue, double.MinValue, double.NaN,
        double.PositiveInfinity,
    ];

    [Fact]
    public void Any_two_values_lie_within_an_axis_with_a_few_distinct_ticks()
    {
        foreach (var (a, b) in Awkward.Where(double.IsFinite).SelectMany(_ => Awkward, (a, b) => (a, b)))
        {
            var scale = AxisScale.Fitting("y", [a, b]);
            var labels = UpTicks(Plot.OfLines("x", "y", [new Curve("c0", null, [1, 2], [a, b])]).ToString());

            Assert.InRange(scale.Place(a), scale.Low, scale.High);
            Assert.True(
                labels.Length is >= 2 and <= 9 && labels.Distinct().Count() == labels.Length,
                $"{a}, {b}: {string.Join(' ', labels)}");
        }
    }

    [Fact]
    public void Zero_has_its_own_tick_below_the_decades() =>
        Assert.Equal(
            ["0", "0.1", "1", "10", "100"],
            UpTicks(Plot.OfLines("x", "y", [new Curve("c0", null, [1, 2, 3], [100, 0.1, 0])]).ToString()));

    [Fact]
    public void Digits_that_all_ticks_share_move_to_the_title() =>
        Assert.Equal("value + 1234.5, in units of 1e-4", AxisScale.Linear("value", -1234.50002, -1234.4997).Title);

    [Fact]
    public void Line_is_drawn_to_scale_with_greater_values_higher()
    {
        var svg =
            new Plot(AxisScale.Bare(4), AxisScale.Bare(10)).Lines([new Curve("c0", null, [1, 3], [9, 2])]).ToSvg("").ToString();

        Assert.Contains("d=\"M250 100l500 700\"", svg, StringComparison.Ordinal);
    }

    private static string[] UpTicks(string svg) => [.. UpTick().Matches(svg).Select(match => match.Groups[1].Value)];

    [GeneratedRegex("""<text class="y"[^>]*>([^<]*)""")]
    private static partial Regex UpTick();
}
