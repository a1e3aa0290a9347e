using Islands.Core.Algorithms.Swarms;
using Islands.Core.Numerics;
using Islands.Core.Options;
using Islands.Core.Search;

namespace Islands.Core.Tests.Algorithms;

public sealed class SwarmTests
{
    private static readonly Landscape Bowl = Landscape.Of(4, x => Landscape.Bowl(x));
    private static readonly SearchSpace Space = Bowl.Problem.CreateSpace();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Only_a_linked_particle_moves_straight_toward_its_leader(bool linked)
    {
        var rig = new Rig(new PsoOptions { Inertia = new Schedule(0, 0), C1 = 1, C2 = 1, Linked = linked }, Bowl).RunTo(1);
        var (leader, particle) = (rig.Members.IndexOfBest(), rig.Members.IndexOfWorst());

        var shares = Shares(rig.Members, particle, leader, rig.Ask());

        Assert.All(shares, share => Assert.InRange(share, 0, 1));
        Assert.Equal(linked, shares.Max() - shares.Min() < 1e-9);
    }

    [Fact]
    public void In_a_ring_a_particle_follows_the_best_of_its_neighbours()
    {
        var options = new PsoOptions { Inertia = new Schedule(0, 0), C2 = 1, Linked = true, Neighborhood = Neighborhood.Ring };
        var rig = new Rig(options with { Population = 6 }, Bowl);
        rig.Ask();
        rig.Tell(p => new[] { 0, 5, 4, 1, 3, 2 }[p]);
        var moved = rig.Ask();

        foreach (var (particle, leader) in new[] { (1, 0), (2, 3), (4, 3), (5, 0) })
        {
            var shares = Shares(rig.Members, particle, leader, moved);
            Assert.Equal(shares.Min(), shares.Max(), 1e-9);
        }

        Assert.Equal(rig.Members[3].ToArray(), moved[3].ToArray());
    }

    [Theory]
    [InlineData(0.6, 1.7, 1.7, 0.84876)]
    [InlineData(0.729, 1.49445, 1.49445, 0.90713)]
    [InlineData(0.8321, 2, 2, 0.99991)]
    [InlineData(0.5, 1, 3, 0.87722)]
    [InlineData(0.7, 0, 3, 0.95182)]
    [InlineData(0, 0, 4.5911, 1)]
    [InlineData(0, 2.3196, 2.3196, 1)]
    [InlineData(1.2, 0, 0, 1.2)]
    public void The_pso_index_has_its_reference_values(double inertia, double c1, double c2, double index) =>
        Assert.Equal(index, PsoStability.Index(inertia, c1, c2), 5e-4);

    [Theory]
    [InlineData(0, 2.3196)]
    [InlineData(0.5, 2.5741)]
    [InlineData(0.9, 1.5176)]
    public void A_sustainable_swarm_takes_the_boundary_for_its_inertia(double inertia, double c) => Assert.Equal(
        new VelocityUpdate(inertia, c, c, IsLinked: true),
        new PsoOptions { Preset = PsoPreset.Sustainable, Inertia = new Schedule(inertia, inertia) }.VelocityUpdateAt(0.3));

    [Fact]
    public void A_sustainable_swarm_follows_the_boundary_through_a_schedule()
    {
        var options = new PsoOptions { Preset = PsoPreset.Sustainable, Inertia = new Schedule(0.9, 0.4) };

        Assert.All(
            [options.VelocityUpdateAt(0.04), options.VelocityUpdateAt(1)],
            at => Assert.Equal(1, PsoStability.Index(at.Inertia, at.C1, at.C2), 0.003));
        Assert.Equal("inertia", Assert.Single((options with { Inertia = new Schedule(1, 0.4) }).Check(Space)).Key);
    }

    [Fact]
    public void Only_settings_that_diverge_or_collapse_get_a_warning()
    {
        Assert.Contains("diverge", new PsoOptions { Inertia = new Schedule(0.9, 0.9), C1 = 2, C2 = 2 }.Warning(Space));
        Assert.Contains("collapse", new PsoOptions { Inertia = new Schedule(0.4, 0.4), C1 = 0.5, C2 = 0.5 }.Warning(Space));
        Assert.Contains("collapse", new PsoOptions { Linked = true }.Warning(Space));
        Assert.Null(new PsoOptions { Inertia = new Schedule(0.9, 0.4), C1 = 2, C2 = 2 }.Warning(Space));
        Assert.Null(new PsoOptions { Inertia = new Schedule(0.6, 0.6), C1 = 1.7, C2 = 1.7 }.Warning(Space));
        Assert.Contains("diverge", new LnrOptions { C1 = 2, C2 = 2 }.Warning(Space));
        Assert.Contains("collapse", new LnrOptions { C1 = 1.7, C2 = 1.7 }.Warning(Space));
        Assert.Null(new LnrOptions { C1 = 1.8, C2 = 1.8 }.Warning(Space));
    }

    [Theory]
    [InlineData(5, 1.93298, 2.0198)]
    [InlineData(10, 1.83814, 1.8621)]
    [InlineData(20, 1.78166, 1.7881)]
    [InlineData(100, 1.72894, 1.7292)]
    public void The_default_c_of_lnr_lies_just_above_the_true_boundary(int population, double byFormula, double boundary)
    {
        Assert.Equal(byFormula, LnrStability.CriticalC(population), 2e-5);
        Assert.InRange(LnrStability.DefaultC(population) - boundary, 0.005, 0.025);
        Assert.Equal(1.8, LnrStability.DefaultC(20));
    }

    [Fact]
    public void Parts_of_ones_own_get_their_index_and_their_place_in_the_move()
    {
        var rig =
            new Rig(new TwoFactorOptions { Population = 2000, Covariance = LnrCovariance.Diagonal }, Bowl.Unbounded()).RunTo(1);
        var moved = rig.Ask();
        var x = Enumerable.Range(0, moved.Count).Select(p => moved[p][1]).ToArray();

        Assert.Equal(0.61758, LnrStability.Index(new TwoFactors().Factors, 20), 2e-5);
        Assert.Equal(100 + (0.5 * 40), Enumerable.Range(0, moved.Count).Average(p => moved[p][0]), 1.0);
        Assert.Equal(2.0 / 3 * 100 / 12, x.Average(value => value * value), 0.7);
    }

    [Theory]
    [InlineData(false, 4)]
    [InlineData(true, 0)]
    public void Draws_have_the_populations_covariance_even_when_it_is_singular(bool isDiagonal, double covariance)
    {
        var positions = Points((0, 0, 0), (2, 0, 0), (4, 0, 0));
        for (var p = 0; p < 3; p++)
        {
            positions[p][1] = positions[p][0] + 1;
        }

        var (normal, draws) = (new PopulationNormal(3, 2, isDiagonal), new Block(10_000, 2));
        normal.Measure(positions.Points);
        normal.AddDraws(draws, [.. Enumerable.Repeat(1.0, 10_000)], new RandomStream(1));

        Assert.Equal(4, Enumerable.Range(0, 10_000).Average(i => draws[i][0] * draws[i][0]), 0.2);
        Assert.Equal(covariance, Enumerable.Range(0, 10_000).Average(i => draws[i][0] * draws[i][1]), 0.2);
    }

    [Theory]
    [InlineData(nameof(Elite.GBest), 1)]
    [InlineData(nameof(Elite.WorstPBest), 8)]
    [InlineData(nameof(Elite.WeightedPBest), ((3 * 1) + (2 * 2)) / 5.0)]
    [InlineData(nameof(Elite.CBest), 10)]
    [InlineData(nameof(Elite.CWorst), 30)]
    [InlineData(nameof(Elite.WeightedCBest), 20)]
    public void Elite_points_are_chosen_or_weighted_by_value(string elite, double expected)
    {
        var bests = Points((1, 0, 0), (2, 1, 0), (4, 3, 0), (8, -9, 1));
        var positions = Points((10, 5, 0), (20, 5, 0), (30, 5, 0));
        var point = new double[Lanes.Width];

        ElitePoints.Find(Enum.Parse<Elite>(elite), bests, positions, point);

        Assert.Equal(expected, point[0], 1e-12);
    }

    [Fact]
    public void The_population_gradient_of_a_plane_is_its_slope_whatever_else_failed()
    {
        var plane = Landscape.Of(4, x => x[0] > 3 ? double.NaN : (3 * x[0]) - x[1] + (0.5 * x[3]));
        var points = new Rig(new LnrOptions(), plane).RunTo(1).Members;
        var gradient = new double[Lanes.Width];

        new PopulationGradient(20, 4).Estimate(points, gradient);

        Assert.Contains(Score.Failed, points.Scores.ToArray());
        Assert.Equal([3, -1, 0, 0.5], gradient[..4], (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Fact]
    public void A_gradient_step_speeds_the_descent_of_a_bowl()
    {
        var bowl = Landscape.Of(20, x => Landscape.Bowl(x));
        double Reached(double weight) => Enumerable.Range(1, 9).Average(seed =>
            Math.Log10(new Rig(new LnrOptions { Gradient = weight }, bowl, seed: seed).RunTo(10_000).Best.Value));

        Assert.True(Reached(0.1) < Reached(0), $"{Reached(0.1)} against {Reached(0)}");
    }

    private static double[] Shares(Population before, int particle, int leader, Population after) =>
    [
        .. Enumerable.Range(0, 4)
            .Select(j => (after[particle][j] - before[particle][j]) / (before[leader][j] - before[particle][j])),
    ];

    private static Population Points(params (double X, double Value, double Violation)[] members)
    {
        var points = new Population(Landscape.Of(2, x => x[0]).Problem.CreateSpace());
        points.Resize(members.Length);
        for (var p = 0; p < members.Length; p++)
        {
            (points[p][0], points.Scores[p]) = (members[p].X, new Score(members[p].Value, members[p].Violation));
        }

        return points;
    }

    private sealed record TwoFactorOptions : LnrFrameworkOptions
    {
        protected override LnrParts CreateParts(SearchSpace space) => new TwoFactors();
    }

    /// <summary>The source's A_test, with a b and a c along the first axis.</summary>
    private sealed class TwoFactors : LnrParts
    {
        public override IReadOnlyList<Moments> Factors { get; } = [new(1.0 / 3, 1.0 / 5), new(1.0 / 3, 1.0 / 5)];

        public override void DrawA(RandomStream random, Span<double> a) => random.FillUniform(a);

        public override bool WriteB(Lnr swarm, int point, int m, Span<double> b)
        {
            b[0] = m * 40;
            return m == 1;
        }

        public override void WriteC(Lnr swarm, int point, Span<double> c) => c[0] = 100;
    }
}
