using Islands.Core.Algorithms;
using Islands.Core.Algorithms.Demho;
using Islands.Core.Migration;
using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.Tests.Results;

namespace Islands.Core.Tests.Algorithms.Demho;

public sealed class DemhoTests
{
    [Fact]
    public void Sorting_gives_the_fronts_that_brute_force_peels()
    {
        var random = new RandomStream(1);
        for (var trial = 0; trial < 200; trial++)
        {
            var points = SetProblems.GridPoints(random, 1 + random.Next(60), 2 + random.Next(9));
            var left = Enumerable.Range(0, points.Length).ToList();
            var sorter = new FrontSorter(points[0].Length, 64);
            sorter.Load(PoolOf(points).Objectives, [.. left]);
            while (left.Count > 0)
            {
                var front = left.Where(b => !left.Exists(a => SetProblems.Dominates(points[a], points[b]))).ToArray();
                Assert.Equal(front, sorter.NextFront().ToArray());
                left.RemoveAll(front.Contains);
            }

            Assert.Equal(0, sorter.NextFront().Length);
        }
    }

    [Theory]
    [InlineData("Peh", new[] { 3.0 / 9, 10.0 / 9, 3.0 / 9 })]
    [InlineData("Epsilon", new[] { 1.0, 2, 1 })]
    [InlineData("Crowding", new[] { double.PositiveInfinity, 2, double.PositiveInfinity })]
    public void Indicators_give_the_values_worked_out_on_paper(string kind, double[] expected)
    {
        var worth = Measure(Enum.Parse<IndicatorKind>(kind), [[1, 4], [2, 2], [4, 1]], out _);
        Assert.All(expected.Zip(worth), pair => Assert.Equal(pair.First, pair.Second, 12));
    }

    [Theory]
    [InlineData("Peh")]
    [InlineData("Epsilon")]
    [InlineData("Crowding")]
    public void A_removal_leaves_the_worth_that_a_fresh_measure_gives(string name)
    {
        var kind = Enum.Parse<IndicatorKind>(name);
        var random = new RandomStream(2);

        // The corners come first and stay, so that the reference point does too.
        double[][] points = [[0, 0, 2], [0, 2, 0], [2, 0, 0],
            .. Enumerable.Range(0, 20).Select(_ => new[] { random.NextDouble(), random.NextDouble(), random.NextDouble() })];
        var worth = Measure(kind, points, out var indicator);
        for (var last = points.Length - 1; last >= 3; last--)
        {
            indicator.Remove(last, worth);
            Assert.Equal(Measure(kind, points[..last], out _), worth[..last]);
        }
    }

    [Theory]
    [InlineData("IgnoreGoals", 0.2, new[] { 0, 1, 2 })]
    [InlineData("FeasibleFirst", 0.9, new[] { 0, 3, 4 })]
    [InlineData("Switching", 0.9, new[] { 0, 1, 3 })]
    [InlineData("Switching", 0.3, new[] { 0, 3, 4 })]
    public void Selections_differ_in_whom_they_keep_of_those_that_miss_the_goals(
        string selection, double switchAt, int[] expected)
    {
        // One point meets the goals, two miss them widely, and the last two miss them narrowly, one behind the other.
        var pool = PoolOf([[2, 2], [0, 9], [9, 0], [3, 3], [4, 4]]);
        var space = SpaceOf(2) with { Goals = [2.2, 2.2] };
        var options = new DemhoOptions { Selection = Enum.Parse<GoalSelection>(selection), SwitchAt = switchAt };
        var survives = new SurvivorSelection(options, space, 8).Choose(pool, 3).ToArray();
        Assert.Equal(expected, Enumerable.Range(0, 5).Where(i => survives[i]));
    }

    [Fact]
    public void A_trial_is_asked_only_after_the_trials_of_its_earlier_donors()
    {
        var batches = new TrialBatches(100);
        batches.Plan(new RandomStream(3));
        var (told, count) = (new HashSet<int>(), 0);
        for (; !batches.Targets.IsEmpty; batches.Advance(), count++)
        {
            foreach (var target in batches.Targets)
            {
                var donors = batches.DonorsOf(target).ToArray();
                Assert.Equal(4, donors.Append(target).Distinct().Count());
                Assert.All(donors.Where(donor => donor < target), donor => Assert.Contains(donor, told));
            }

            told.UnionWith(batches.Targets.ToArray());
        }

        Assert.Equal(100, told.Count);
        Assert.InRange(count, 2, 20);
    }

    [Fact]
    public void Only_non_dominated_points_leave_or_enter_an_island()
    {
        var options = new DemhoOptions { Population = 4 };
        var demho = options.Create(
            SearchContext.For(options, SpaceOf(2), new RandomStream(4), new MigrationOptions { Migrants = 4 }));
        demho.Tell(PoolOf([[1, 4], [5, 5], [4, 1], [6, 6]]));
        var emigrants = new Population(SpaceOf(2));
        demho.Offer(emigrants);
        Assert.Equal([1.0, 4], emigrants.Scores.ToArray().Select(score => score.Value).Order());
        Assert.False(demho.Admit(PoolOf([[7, 7]]), 0));
        Assert.True(demho.Admit(PoolOf([[2, 2]]), 0));
        Assert.Equal([1.0, 5, 4, 2], demho.Members.Scores.ToArray().Select(score => score.Value));
    }

    private static SearchSpace SpaceOf(int objectives) => new(new Box([0], [1])) { Objectives = objectives };

    private static Population PoolOf(double[][] points)
    {
        var pool = new Population(SpaceOf(points[0].Length));
        pool.Resize(points.Length);
        for (var i = 0; i < points.Length; i++)
        {
            points[i].CopyTo(pool.Objectives[i]);
            pool.Scores[i] = new Score(points[i][0], 0);
        }

        return pool;
    }

    private static double[] Measure(IndicatorKind kind, double[][] points, out Indicator indicator)
    {
        var front = new ObjectiveColumns(points[0].Length, points.Length);
        front.Load(PoolOf(points).Objectives, [.. Enumerable.Range(0, points.Length)]);
        indicator = Indicator.Of(kind, front, points.Length);
        var worth = new double[points.Length];
        indicator.Measure(worth);
        return worth;
    }
}
