using Islands.Analysis.Statistics;

namespace Islands.Analysis.Tests.Statistics;

public sealed class StatisticsTests
{
    private readonly Random _random = new(1);

    [Fact]
    [StartsProcesses]
    public void Rank_sum_matches_SciPy_with_and_without_ties()
    {
        int[] sizes = [1, 3, 8, 9, 15, 51];
        var cases = (from m in sizes
                     from n in sizes
                     from levels in new[] { 2, 6, int.MaxValue }
                     from shift in new[] { 0, 0.5, 2 }
                     select new[] { Sample(m, levels), Sample(n, levels, shift) }).ToArray();
        AssertMatches(
            SciPy.Map("stats.mannwhitneyu(c[1], c[0])", cases),
            cases.Select(c => (Test: RankSum.Test(c[0], c[1]), Pairs: c[0].Length * c[1].Length))
                .Select(c => new[] { c.Test.ShareBelow * c.Pairs, c.Test.P }));
    }

    [Fact]
    public void Direction_comes_from_the_ranks_and_not_from_the_means()
    {
        var test = RankSum.Test<double>([1, 2, 3, 4, 5, 6, 7, 8, 9, 1e9], [11, 12, 13, 14, 15, 16, 17, 18, 19, 20]);
        Assert.Equal(0.9, test.ShareBelow, 1e-15);
        Assert.InRange(test.P, 0.002, 0.003);
    }

    [Fact]
    public void Equal_samples_show_no_difference()
    {
        Assert.Equal(new RankSum(0.5, 1), RankSum.Test(new double[15], new double[15]));
        Assert.Equal(1, Friedman.Test<double>([[0, 0, 0], [1, 1, 1]]).P);
    }

    [Fact]
    [StartsProcesses]
    public void Friedman_matches_SciPy_with_and_without_ties()
    {
        var cases = (from blocks in new[] { 4, 15, 72 }
                     from treatments in new[] { 3, 7 }
                     from levels in new[] { 3, int.MaxValue }
                     select Enumerable.Range(0, blocks).Select(_ => Sample(treatments, levels)).ToArray()).ToArray();
        AssertMatches(
            SciPy.Map("[*stats.friedmanchisquare(*np.transpose(c)), *stats.rankdata(c, axis=1).mean(axis=0)]", cases),
            cases.Select(Friedman.Test<double>).Select(test => (double[])[test.Statistic, test.P, .. test.MeanRanks]));
    }

    [Fact]
    [StartsProcesses]
    public void Description_matches_NumPy()
    {
        double[][] cases =
            [Sample(2, 100), Sample(15, 4), Sample(50, int.MaxValue), [.. Sample(51, 1000).Select(v => 79.48 + (v / 1000))]];
        AssertMatches(
            SciPy.Map("[np.mean(c), np.std(c, ddof=1), *np.quantile(c, [0, 0.25, 0.5, 0.75, 1])]", cases),
            cases.Select(Description.Of)
                .Select(d =>
                    new[] { d.Mean, d.Deviation.Value, d.Least, d.LowerQuartile, d.Median, d.UpperQuartile, d.Greatest }));
    }

    [Fact]
    public void An_infinite_value_leaves_the_median_alone()
    {
        var description = Description.Of([1, double.PositiveInfinity, 2]);
        Assert.Equal((double.PositiveInfinity, 2), (description.Mean, description.Median));
    }

    [Fact]
    public void Holm_steps_down_and_never_reverses_an_order() =>
        Assert.Equal([0.04, 0.09, 0.09, 0.025, 0.6], Holm.Adjust([0.01, 0.04, 0.03, 0.005, 0.6]).Select(p => Math.Round(p, 12)));

    [Fact]
    public void Expected_running_time_charges_failed_runs_to_the_successes()
    {
        Assert.Equal(700, RunningTimes.Expected([(1000, null), (150, 100), (300, 300)]));
        Assert.Equal(double.PositiveInfinity, RunningTimes.Expected([(1000, null)]));
    }

    [Fact]
    public void A_target_is_reached_at_or_below_its_error()
    {
        Assert.Equal([1, 9, 9, 9, 9, 9], RunningTimes.ToTargets([(1, 100), (5, 64), (9, 10)]));
        Assert.Equal(51, RunningTimes.ToTargets([(7, 1e-8)]).Count);
        Assert.Equal(50, RunningTimes.ToTargets([(7, Math.BitIncrement(1e-8))]).Count);
    }

    private static void AssertMatches(double[][] expected, IEnumerable<double[]> actual)
    {
        Assert.Equal(expected.Select(row => row.Length), actual.Select(row => row.Length));
        Assert.All(
            expected.SelectMany(row => row).Zip(actual.SelectMany(row => row)),
            pair => Assert.Equal(pair.First, pair.Second, 1e-9 * Math.Abs(pair.First)));
    }

    private double[] Sample(int size, int levels, double shift = 0) =>
        [.. Enumerable.Range(0, size).Select(_ => Math.Floor((_random.NextDouble() + shift) * levels) / levels)];
}
