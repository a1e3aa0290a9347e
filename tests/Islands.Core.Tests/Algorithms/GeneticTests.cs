using Islands.Core.Algorithms.Genetic;
using Islands.Core.Numerics;
using Islands.Core.Search;

namespace Islands.Core.Tests.Algorithms;

public sealed class GeneticTests
{
    private static readonly Landscape Bowl = Landscape.Of(2, x => Landscape.Bowl(x));

    [Theory]
    [InlineData(nameof(GeneticOperator.Ndm), 0, 0.35 * 0.35 / 2 * 14)]
    [InlineData(nameof(GeneticOperator.Endx), 1, (0.434 * 0.434 * 4) + (0.35 * 0.35 * 8))]
    [InlineData(nameof(GeneticOperator.Spx), 5.0 / 3, 4 * (14.0 / 3) / 12)]
    public void Children_have_their_operators_mean_and_variance(string name, double mean, double variance)
    {
        var kind = Enum.Parse<GeneticOperator>(name);
        var space = Bowl.Problem.CreateSpace();
        var (parents, brood) = (new Population(space, 4), new Population(space));
        (parents[1][0], parents[2][0], parents[3][0]) = (2, 3, 7);

        new OffspringGenerator(2, 20_000, new RandomStream(1)).Generate(
            kind, parents, [.. Enumerable.Range(0, OffspringGenerator.Parents(kind, 2))], brood);

        var x = Enumerable.Range(0, brood.Count).Select(i => brood[i][0]).ToArray();
        Assert.Equal(mean, x.Average(), 0.04);
        Assert.Equal(variance, x.Average(value => (value - mean) * (value - mean)), 0.04 * variance);
    }

    [Fact]
    public void Undx_spreads_children_along_its_parents_and_by_the_last_ones_distance_across()
    {
        // In two variables m is 1. The parents (0, 0) and (2, 0) span the first axis, and the last one is 4 from it.
        var space = Bowl.Problem.CreateSpace();
        var (parents, brood) = (new Population(space, 3), new Population(space));
        (parents[1][0], parents[2][0], parents[2][1]) = (2, 3, 4);

        new OffspringGenerator(2, 20_000, new RandomStream(1)).Generate(GeneticOperator.Undx, parents, [0, 1, 2], brood);

        double Mean(Func<double[], double> measure) => Enumerable.Range(0, brood.Count).Average(i => measure([.. brood[i]]));
        Assert.Equal(1, Mean(x => x[0]), 0.04);
        Assert.Equal(0, Mean(x => x[1]), 0.04);
        Assert.Equal(1, Mean(x => (x[0] - 1) * (x[0] - 1)), 0.04);
        Assert.Equal(4 * 4 * 0.35 * 0.35, Mean(x => x[1] * x[1]), 0.08);
    }

    [Fact]
    public void Didc_crosses_after_a_stall_and_mutates_again_at_the_first_improvement()
    {
        var rig = new Rig(new DidcOptions { Lambda = 0.5 }, Bowl);
        var didc = (MinimalGenerationGap)rig.Algorithm;
        GeneticOperator After(double value)
        {
            rig.Ask();
            rig.Tell(_ => value);
            return didc.Operator;
        }

        var operators = Array.ConvertAll([1.0, 1, 2, 1, 2, 1, 1, 0.999], After);

        Assert.Equal("NNNNNEEN", string.Concat(operators.Select(kind => kind.ToString()[0])));
    }

    [Fact]
    public void Crossover_keeps_the_familys_best_and_a_uniform_one_of_the_rest()
    {
        var survivors = Enumerable.Range(0, 2000).Select(seed =>
        {
            var rig = new Rig(new MggOptions { Population = 4, Children = 3 }, Bowl, seed: seed);
            rig.Ask();
            rig.Tell(_ => 10);
            rig.Ask();
            rig.Tell(child => new[] { 20, 1, 30 }[child]);
            return string.Join(' ', rig.Members.Scores.ToArray().Select(score => score.Value).Order());
        }).CountBy(values => values).ToDictionary();

        Assert.Equal(3, survivors.Count);
        Assert.InRange(survivors["1 10 10 10"], 900, 1100);
        Assert.InRange(survivors["1 10 10 20"], 420, 580);
        Assert.InRange(survivors["1 10 10 30"], 420, 580);
    }

    [Fact]
    public void The_search_does_not_depend_on_the_variables_scales()
    {
        const double Scale = 1024;
        var plain = Landscape.Of(3, x => Landscape.Bowl(x));
        var stretched = new Landscape(
            plain.Problem with { Variables = [.. plain.Problem.Variables.SkipLast(1), new("wide", -5 * Scale, 5 * Scale)] },
            x => Landscape.Bowl([x[0], x[1], x[2] / Scale]));

        Assert.Equal(new Rig(new DidcOptions(), plain).RunTo(5000).Best, new Rig(new DidcOptions(), stretched).RunTo(5000).Best);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(5e-7)]
    public void Collapse_is_reported_only_once_the_box_is_resolved(double half)
    {
        var rig = new Rig(new DidcOptions(), Landscape.Of(2, x => Landscape.Bowl(x, 0) / (half * half), -half, half));
        while (!rig.RunTo(0).Algorithm.HasConverged && rig.Spent < 200_000)
        {
        }

        Assert.True(rig.Algorithm.HasConverged);
        Assert.InRange(rig.Best.Value, 0, 1e-12);
    }

    [Fact]
    public void Too_few_members_for_one_family_are_refused() =>
        Assert.Contains(
            "at least 4", Assert.Single(new DidcOptions { Population = 3 }.Check(Bowl.Problem.CreateSpace())).Message);
}
