using Islands.Core.Algorithms.Demho;
using Islands.Core.Contracts;
using Islands.Core.Migration;
using Islands.Core.Numerics;
using Islands.Core.Objectives;
using Islands.Core.Results;

namespace Islands.Core.Tests.Results;

public sealed class FrontTests
{
    private static readonly Problem Square = SetProblems.In((0, 1), (0, 1), (0, 1)) with { Objectives = 2 };
    private static readonly DemhoOptions Small = new() { Population = 20 };

    [Fact]
    public void The_tree_finds_a_dominating_point_whenever_brute_force_does()
    {
        var random = new RandomStream(1);
        for (var trial = 0; trial < 60; trial++)
        {
            var points = SetProblems.GridPoints(random, 1 + random.Next(200), 2 + random.Next(7));
            var tree = new DominanceTree(points);
            Assert.Equal(points.Select(b => points.Any(a => SetProblems.Dominates(a, b))), points.Select(tree.Dominates));
        }
    }

    [Fact]
    public void The_front_of_several_islands_is_ordered_and_has_no_duplicate_or_dominated_point()
    {
        var outcome = Square.Solve(Line, 9007, Small, Small, Small);
        var front = outcome.Front.Select(point => point.Values).ToArray();
        Assert.InRange(front.Length, 30, 60);
        Assert.All(front.Zip(front.Skip(1)), pair =>
            Assert.True(pair.First[0] < pair.Second[0] && pair.First[1] > pair.Second[1]));
        Assert.All(outcome.Front, point => Assert.Equal(Line(point.X), point.Values));
        Assert.All(front, values => Assert.Equal(1, values.Sum(), 0.01));
        Assert.All(outcome.Islands, island => Assert.True(island.MigrantsAccepted > 0));
    }

    [Fact]
    public void The_front_meets_constraints_and_goals_when_maximising()
    {
        var problem = Square with { Sense = Sense.Maximize, Constraints = 1, Goals = [-0.7, -2] };
        var front = problem.Solve(x => [-Line(x)[0], -Line(x)[1], 0.4 - x[0]], 6000, Small).Front;
        Assert.Equal(-0.4, front[0].Values[0], 0.02);
        Assert.Equal(-0.7, front[^1].Values[0], 0.02);
        Assert.All(front, point => Assert.InRange(point.X[0], 0.4, 0.7));
    }

    [Fact]
    public void Goals_that_cannot_be_met_leave_the_front_empty() =>
        Assert.Empty((Square with { Goals = [0.2, 0.2] }).Solve(Line, 1000, Small).Front);

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void Failed_and_infinite_points_do_not_derail_the_search(double bad)
    {
        var front = Square.Solve(x => x[0] > 0.6 ? [x[0], bad] : Line(x), 6000, Small).Front;
        Assert.InRange(front.Count, 18, 20);
        Assert.All(front, point => Assert.Equal(1, point.Values.Sum(), 0.01));
    }

    [Fact]
    public void Repeated_removal_spaces_the_front_more_evenly()
    {
        Assert.True(WidestGap(RemovalKind.Repeated) < WidestGap(RemovalKind.Once));

        static double WidestGap(RemovalKind removal)
        {
            var solver = Solver.Of(Small with { Removal = removal }) with { Migration = new() { Topology = TopologyKind.None } };
            var front = Square.Solve(Line, new StopOptions { Generations = 200 }, solver).Front;
            return front.Zip(front.Skip(1), (a, b) => b.Values[0] - a.Values[0]).Max();
        }
    }

    private static double[] Line(double[] x) => [x[0], 1 - x[0] + Math.Pow(x[1] - 0.5, 2) + Math.Pow(x[2] - 0.5, 2)];
}
