using Islands.Core.Algorithms;
using Islands.Core.Algorithms.Bats;
using Islands.Core.Contracts;
using Islands.Core.Migration;
using Islands.Core.Numerics;
using Islands.Core.Objectives;
using Islands.Core.Results;
using Islands.Core.Tests.Results;

namespace Islands.Core.Tests.Algorithms.Bats;

public sealed class OptimaTests
{
    private static readonly Problem Square = SetProblems.In((-5, 5), (-5, 5));
    private static readonly NrbaOptions Nrba = new() { Optima = 4 };
    private static readonly double[][] HimmelblauMinima =
        [[-3.7793102534, -3.2831859913], [-2.8051180870, 3.1313125183], [3, 2], [3.5844283403, -1.8481265270]];

    [Theory]
    [InlineData(-10, 10, -10, 10, 17, 2.425, 3.430)]
    [InlineData(-2, 2, -1, 1, 4, 1.000, 1.118)]
    [InlineData(0, 4, 0, 4, 2, 1.414, 2.000)]
    public void The_niche_radius_has_both_readings(
        double a, double b, double c, double d, int optima, double side, double diagonal)
    {
        var box = new Box([a, c], [b, d]);
        Assert.Equal(side, new Niches(box, optima, RadiusRule.Side).Radius, 3);
        Assert.Equal(diagonal, new Niches(box, optima, RadiusRule.Diagonal).Radius, 3);
    }

    [Fact]
    public void All_minima_are_listed_once_polished_and_best_first()
    {
        var optima = Square.Solve(Himmelblau, 5000, Nrba).Optima;
        AssertAre(HimmelblauMinima, optima, 1e-6);
        Assert.Equal(optima.Select(point => point.Values[0]).Order(), optima.Select(point => point.Values[0]));
    }

    [Fact]
    public void A_run_without_a_budget_is_polished_too() =>
        AssertAre(
            HimmelblauMinima, Square.Solve(Himmelblau, new StopOptions { Generations = 100 }, Solver.Of(Nrba)).Optima, 1e-6);

    [Fact]
    public void Heavy_migration_does_not_collapse_the_niches()
    {
        var solver = Solver.Of(Nrba, Nrba, Nrba, Nrba) with
        {
            Migration = new() { Topology = TopologyKind.Full, Migrants = 10, Every = 50 },
        };
        var outcome = Square.Solve(x => [Himmelblau(x)[0] + x[0]], new StopOptions { Evaluations = 60_000 }, solver);
        Assert.Equal(4, outcome.Optima.Count);
        Assert.All(outcome.Islands, island => Assert.True(island.MigrantsAccepted > 0));
        Assert.All(
            outcome.Islands,
            island => Assert.All(outcome.Optima, optimum => Assert.Contains(island.Members, m => Gap(m.X, optimum.X) < 0.1)));
    }

    [Fact]
    public void Polishing_does_not_change_the_flight()
    {
        Assert.Equal(PersonalBests(Nrba with { Polish = false }), PersonalBests(Nrba));

        static IEnumerable<double[]> PersonalBests(IslandOptions options) =>
            Square.Solve(Himmelblau, new StopOptions { Generations = 200 }, Solver.Of(options))
                .Islands[0].Members.Select(m => m.X);
    }

    [Fact]
    public void Without_polishing_each_niche_gives_its_best_member() =>
        AssertAre(HimmelblauMinima, Square.Solve(Himmelblau, 50_000, Nrba with { Polish = false }).Optima, 0.05);

    [Fact]
    public void Sides_that_differ_by_orders_of_magnitude_do_no_harm()
    {
        var outcome = SetProblems.In((-5e-4, 5e-4), (-5e5, 5e5)).Solve(x => Himmelblau(Unscaled(x)), 40_000, Nrba);
        AssertAre(HimmelblauMinima, [.. outcome.Optima.Select(point => point with { X = Unscaled(point.X) })], 1e-6);
        Assert.All(HimmelblauMinima, minimum =>
            Assert.Contains(outcome.Islands[0].Members, m => Gap(Unscaled(m.X), minimum) < 0.1));

        static double[] Unscaled(double[] x) => [x[0] * 1e4, x[1] / 1e5];
    }

    [Fact]
    public void Points_in_a_bent_valley_or_on_a_plateau_are_not_optima()
    {
        AssertAre(
            [[1, 1]],
            Square.Solve(x => [Math.Pow(1 - x[0], 2) + (100 * Math.Pow(x[1] - (x[0] * x[0]), 2))], 20_000, Nrba).Optima,
            1e-5);
        AssertAre(
            [[0, 0]], Square.Solve(x => [Math.Min(Math.Abs(x[0]), 1) + Math.Min(Math.Abs(x[1]), 1)], 20_000, Nrba).Optima, 1e-5);
    }

    [Fact]
    public void Optima_on_a_curved_constraint_are_listed_once()
    {
        var problem = Square with { Constraints = 1 };
        var optima = problem.Solve(
            x => [(x[0] * x[0]) + (2 * x[1] * x[1]), 4 - (x[0] * x[0]) - (x[1] * x[1])], 40_000, Nrba, Nrba).Optima;
        AssertAre([[2, 0], [-2, 0]], optima, 1e-3);
    }

    [Fact]
    public void Maxima_over_an_integer_are_listed_once()
    {
        var problem = new Problem("test", [new("k", -8, 8, IsInteger: true), new("y", -5, 5)]) { Sense = Sense.Maximize };
        var optima = problem.Solve(
            x => [(0.1 * x[0]) - Math.Abs(Math.Abs(x[0]) - 4) - Math.Pow(x[1] - 1, 2)], 20_000, Nrba, Nrba).Optima;
        AssertAre([[4, 1], [-4, 1]], optima, 1e-5);
        Assert.Equal(0.4, optima[0].Values[0], 1e-9);
    }

    [Fact]
    public void Most_minima_of_five_variables_are_found_and_nothing_else()
    {
        var problem = SetProblems.In([.. Enumerable.Repeat((-2.0, 2.0), 5)]);
        var optima = problem.Solve(x => [x.Sum(v => Math.Pow((v * v) - 1, 2))], 200_000, Nrba with { Optima = 32 }).Optima;
        Assert.InRange(optima.Count, 24, 32);
        Assert.All(optima, point => Assert.InRange(point.Values[0], 0, 1e-10));
    }

    private static double[] Himmelblau(double[] x) =>
        [Math.Pow((x[0] * x[0]) + x[1] - 11, 2) + Math.Pow(x[0] + (x[1] * x[1]) - 7, 2)];

    private static double Gap(double[] a, double[] b) => a.Zip(b).Max(pair => Math.Abs(pair.First - pair.Second));

    private static void AssertAre(double[][] expected, IReadOnlyList<ValuedPoint> optima, double tolerance)
    {
        Assert.True(expected.Length == optima.Count, string.Join("; ", optima.Select(point => string.Join(' ', point.X))));
        Assert.All(expected, x => Assert.InRange(optima.Min(point => Gap(point.X, x)), 0, tolerance));
    }
}
