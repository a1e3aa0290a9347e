using static Islands.Library.Tests.Calls;

namespace Islands.Library.Tests;

public sealed class CustomAlgorithmTests
{
    internal static readonly CustomAlgorithm[] Both =
    [
        CustomAlgorithm.From("walker", island => new Walker(island)),
        CustomAlgorithm.FromLnr("own-pso", () => new PsoRule(1.8)),
    ];

    [Fact]
    public void Migrants_go_both_ways_between_ones_own_algorithm_and_a_built_in_one()
    {
        var result =
            Minimize(Sphere, Small with { Algorithms = Both, Settings = "islands: [{ algorithm: walker, population: 7 }, de]" });

        Assert.Equal(["walker-1", "de-1"], result.Islands.Select(island => island.Name));
        Assert.All(result.Islands, island => Assert.True(island.MigrantsAccepted > 0, island.Name));
    }

    [Fact]
    public void Ones_own_algorithms_resume_to_the_quiet_runs_result()
    {
        using var folder = new TempFolder();
        var options = Small with { Algorithms = Both, Settings = "checkpoint_every: 1ms" };
        Interrupted(options with { Folder = folder.Root }, atCall: 2000);

        Assert.Equal(Minimize(Sphere, options).Digest, Minimize(Sphere, options with { Folder = folder.Root }).Digest);
    }

    [Fact]
    public void Wild_points_never_reach_the_objective()
    {
        var wild = CustomAlgorithm.From("wild", _ => new Scripted(() => [[double.NaN, 1e308, double.NegativeInfinity]]));

        var result =
            Minimize(x => x.All(v => Math.Abs(v) <= 5) ? 0 : double.NaN, Small with { Evaluations = 50, Algorithms = [wild] });

        Assert.Equal((50, 0), (result.Evaluations, result.FailedEvaluations));
    }

    [Fact]
    public void A_fault_of_the_algorithm_ends_the_run_under_its_name()
    {
        static string Cause(Func<IslandContext, IIslandAlgorithm> create) => Assert.Throws<OptimizationException>(
            () => Minimize(Sphere, Small with { Algorithms = [CustomAlgorithm.From("mine", create)] })).Message;

        Assert.StartsWith(
            "The algorithm 'mine' threw System.FormatException", Cause(_ => new Scripted(() => throw new FormatException())));
        Assert.StartsWith("The algorithm 'mine' threw System.FormatException", Cause(_ => throw new FormatException()));
        Assert.Contains("each of 3 coordinates", Cause(_ => new Scripted(() => [[1, 2]])));
        Assert.Throws<ArgumentException>(
            () => Minimize(Sphere, Small with { Algorithms = [CustomAlgorithm.From("DE", island => new Walker(island))] }));
    }

    [Theory]
    [InlineData(1.7)]
    [InlineData(1.8)]
    [StartsProcesses]
    public async Task The_stability_index_of_ones_own_parts_is_that_of_the_built_in_ones(double c)
    {
        using var folder = new TempFolder();
        var tool = await ToolProcess.Run(folder.Root, "analyze", "lnr", "--population", "20", "--c", $"{c}", "--json");

        Assert.Equal((double)tool.Json["index"]!, new PsoRule(c).StabilityIndex(20), 0.003);
    }

    [Fact]
    public void Stable_parts_converge_and_unstable_ones_get_a_warning()
    {
        static OptimizationResult With(double c) => Minimize(
            Sphere, Small with { Evaluations = 20_000, Algorithms = [CustomAlgorithm.FromLnr("mine", () => new PsoRule(c))] });

        var (stable, unstable) = (With(1.8), With(2.5));

        Assert.Empty(stable.Warnings);
        Assert.InRange(stable.Best.Value, 0, 1e-6);
        Assert.Contains("diverge", Assert.Single(unstable.Warnings));
    }

    [Fact]
    public void The_part_b_and_the_population_gradient_move_the_swarm_downhill()
    {
        var search = new AskTellOptimizer(
            new(Cube), "slide", Small with { Algorithms = [CustomAlgorithm.FromLnr("slide", () => new Slide())] });
        search.Tell(search.Ask().Select(x => x[0]));

        Assert.All(search.Ask(), x => Assert.Equal([-1, 0, 0], x, (a, b) => Math.Abs(a - b) < 1e-6));
    }

    /// <summary>A_PSO, written with the public parts.</summary>
    private sealed class PsoRule(double pull) : LnrRule
    {
        private double _lean;

        public override void DrawA(Random random, Span<double> a)
        {
            var (own, shared) = (pull * random.NextDouble(), pull * random.NextDouble());
            (a[0], _lean) = (1 - own - shared, own - shared);
        }

        public override void WriteC(LnrSwarm swarm, int point, Span<double> c)
        {
            for (var j = 0; j < c.Length; j++)
            {
                c[j] = swarm.GlobalBest[j] + ((swarm.PersonalBest(point)[j] - swarm.GlobalBest[j]) * (1 + _lean) / 2);
            }
        }
    }

    /// <summary>Its second term is a unit step down the gradient, with next to no noise.</summary>
    private sealed class Slide : LnrRule
    {
        public override int Terms => 2;

        public override void DrawA(Random random, Span<double> a) => (a[0], a[1]) = (0, 1e-9);

        public override void WriteB(LnrSwarm swarm, int point, int term, Span<double> b)
        {
            for (var j = 0; j < b.Length; j++)
            {
                b[j] = term * 1e9 * swarm.Descent[j] / Math.Abs(swarm.Descent[0]);
            }
        }

        public override void WriteC(LnrSwarm swarm, int point, Span<double> c)
        {
        }
    }

    /// <summary>Steps of every size from its best point, drawn with several of the methods of <see cref="Random"/>.</summary>
    private sealed class Walker(IslandContext island) : IIslandAlgorithm
    {
        private ScoredPoint _best = new(new double[island.Dimension], double.MaxValue, 0);

        public IReadOnlyList<double[]> Ask() =>
        [
            .. Enumerable.Range(0, island.Population).Select(_ =>
                Array.ConvertAll(_best.X, x => x + Math.ScaleB(island.Random.NextSingle() - 0.5, island.Random.Next(-3, 2)))),
        ];

        public void Tell(IReadOnlyList<ScoredPoint> points) => points.ToList().ForEach(point => Admit(point));

        public bool Admit(ScoredPoint migrant) => migrant.IsBetterThan(_best) && (_best = migrant) is not null;

        public void Save(BinaryWriter writer) => Array.ForEach([.. _best.X, _best.Value], writer.Write);

        public void Restore(BinaryReader reader) =>
            _best = new(Array.ConvertAll(_best.X, _ => reader.ReadDouble()), reader.ReadDouble(), 0);
    }

    private sealed class Scripted(Func<double[][]> ask) : IIslandAlgorithm
    {
        public IReadOnlyList<double[]> Ask() => ask();

        public void Tell(IReadOnlyList<ScoredPoint> points)
        {
        }

        public bool Admit(ScoredPoint migrant) => false;

        public void Save(BinaryWriter writer)
        {
        }

        public void Restore(BinaryReader reader)
        {
        }
    }
}
