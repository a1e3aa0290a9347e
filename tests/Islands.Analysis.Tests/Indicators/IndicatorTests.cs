using Islands.Analysis.Indicators;
using Islands.Core.Numerics;
using Islands.Core.Objectives;

namespace Islands.Analysis.Tests.Indicators;

public sealed class IndicatorTests
{
    private static readonly Problem TwoObjectives = new("test", [new Variable("x", 0, 1)]) { Objectives = 2 };

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    public void Exact_hypervolume_equals_a_count_of_grid_cells(int objectives)
    {
        const int Side = 5;
        var random = new RandomStream(1, objectives);
        double[] reference = [.. Enumerable.Repeat<double>(Side, objectives)];
        var cells = Enumerable.Range(0, (int)Math.Pow(Side, objectives))
            .Select(cell => reference.Select((_, m) => cell / (int)Math.Pow(Side, m) % Side).ToArray()).ToArray();
        for (var trial = 0; trial < 100; trial++)
        {
            // A coarse grid gives ties, duplicates and points beyond the reference.
            var points = Enumerable.Range(0, random.Next(20))
                .Select(_ => Array.ConvertAll(reference, _ => (double)random.Next(Side + 2))).ToArray();
            var covered = cells.Count(cell => points.Any(point => point.Zip(cell).All(pair => pair.First <= pair.Second)));
            Assert.Equal(covered, Hypervolume.Exact(points, reference));
        }
    }

    [Fact]
    public void Sampled_hypervolume_is_near_the_exact_one_and_repeats()
    {
        var random = new RandomStream(2);
        double[] reference = [1, 1, 1, 1, 1, 1];
        var points = Enumerable.Range(0, 15)
            .Select(_ => Array.ConvertAll(reference, _ => 0.1 + (0.6 * random.NextDouble()))).ToArray();
        Assert.Equal(Hypervolume.Exact(points, reference), Hypervolume.Of(points, reference), 0.005);
        Assert.Equal(Hypervolume.Of(points, reference), Hypervolume.Of(points.Reverse(), reference));
    }

    [Fact]
    public void A_front_on_DTLZ_is_scored_against_the_true_front()
    {
        var quality = FrontQuality.Of([[0, 1], [1.1, 0]], TwoObjectives, "dtlz2");
        Assert.Equal(0.1 / 1.1, quality.Hypervolume.Value, 1e-12);
        Assert.Equal(0.105, quality.Convergence.Value, 1e-12);
        Assert.Equal(1.05, quality.Spread.Value, 1e-12);
        Assert.Equal(0.25, FrontQuality.Of([[0.5, 0.25]], TwoObjectives, "dtlz1").Convergence);
        Assert.Equal(new FrontQuality(0, 0, null, null), FrontQuality.Of([], TwoObjectives, "dtlz1"));
    }

    [Fact]
    public void Goals_are_the_reference_point_in_the_users_sign()
    {
        var problem = TwoObjectives with { Sense = Sense.Maximize, Goals = [1, 1] };
        Assert.Equal(3, FrontQuality.Of([[2, 3], [3, 2]], problem, null).Hypervolume);
        Assert.Equal([1.9, 1.9], FrontQuality.ReferenceFor([[2, 3], [3, 2]], problem));
    }
}
