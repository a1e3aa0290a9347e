using Islands.Core.Algorithms.Differential;
using Islands.Core.Numerics;
using Islands.Core.Search;

namespace Islands.Core.Tests.Algorithms;

public sealed class DifferentialEvolutionTests
{
    private const double F = 0.7;

    private static readonly Landscape Bowl = Landscape.Of(11, x => Landscape.Bowl(x));

    [Theory]
    [InlineData("rand/1")]
    [InlineData("rand/2")]
    [InlineData("best/1")]
    [InlineData("best/2")]
    [InlineData("current-to-rand/1")]
    [InlineData("current-to-best/1")]
    [InlineData("current-to-pbest/1")]
    [InlineData("rand-to-pbest/1")]
    public void Each_mutant_is_its_formula_of_distinct_partners(string mutation)
    {
        var rig =
            new Rig(new DeOptions { Strategy = mutation + "/bin", F = F, Cr = 1, Population = 6 }, Bowl.Unbounded()).RunTo(1);
        var trials = rig.Ask();
        var ranked = new int[2];
        rig.Members.Rank(ranked);

        for (var i = 0; i < 6; i++)
        {
            var current = i;
            var leaders = mutation.Contains("pbest") ? ranked : ranked[..1];
            var choices = from r in Orders([.. Enumerable.Range(0, 6).Where(other => other != current)])
                          from l in leaders
                          select (r, l);
            Assert.Contains(choices, choice => Enumerable.Range(0, 11).All(j =>
            {
                var (x, best) = (rig.Members[current][j], rig.Members[choice.l][j]);
                var r = Array.ConvertAll(choice.r, p => rig.Members[p][j]);
                return Math.Abs(trials[current][j] - Mutant(mutation, x, best, r)) < 1e-12;
            }));
        }
    }

    [Theory]
    [InlineData("bin", 0, 1)]
    [InlineData("bin", 0.3, 1 + (69 * 0.3))]
    [InlineData("bin", 1, 70)]
    [InlineData("exp", 0, 1)]
    [InlineData("exp", 0.8, 5)]
    [InlineData("exp", 1, 70)]
    public void Crossover_takes_the_expected_coordinates_evenly(string crossover, double cr, double expected)
    {
        const int Count = 4000;
        var options = new DeOptions { Strategy = "rand/1/" + crossover, Cr = cr, Population = Count };
        var rig = new Rig(options, Landscape.Of(70, x => x[0])).RunTo(1);
        var trials = rig.Ask();

        var crossed = Enumerable.Range(0, Count)
            .Select(i => Enumerable.Range(0, 70).Select(j => trials[i][j] != rig.Members[i][j]).ToArray()).ToArray();

        Assert.InRange(crossed.Average(row => row.Count(c => c)), expected * 0.95, expected * 1.05);
        var each = expected / 70 * Count;
        Assert.All(Enumerable.Range(0, 70), j => Assert.Equal(each, crossed.Count(row => row[j]), 5 * Math.Sqrt(each)));
        Assert.All(crossed, row => Assert.Contains(true, row));
        Assert.True(crossover == "bin"
            || crossed.All(row => Enumerable.Range(0, 70).Count(j => row[j] && !row[(j + 1) % 70]) <= 1));
    }

    [Fact]
    public void A_tie_replaces_its_parent_but_only_a_beaten_parent_is_archived()
    {
        var rig = new Rig(new ShadeOptions { Population = 4 }, Bowl);
        rig.Ask();
        rig.Tell(_ => 1);
        var parents = Copy(rig.Members);
        var trials = Copy(rig.Ask());

        rig.Tell(i => i);

        Assert.Equal([trials[0], trials[1], parents[2], parents[3]], Copy(rig.Members));
        Assert.Equal([parents[0]], Copy(rig.Algorithm.Archive));
    }

    [Fact]
    public void Each_variant_fills_its_archive_to_the_published_capacity()
    {
        int Filled(DifferentialOptions options) => new Rig(options, Bowl, long.MaxValue).RunTo(5000).Algorithm.Archive.Count;

        Assert.Equal(100, Filled(new JadeOptions()));
        Assert.Equal(200, Filled(new ShadeOptions()));
        Assert.Equal(515, Filled(new LshadeOptions()));
        Assert.Equal(7, Filled(new ShadeOptions { Archive = ArchivePolicy.Adaptive, ArchiveSize = 7 }));
    }

    [Fact]
    public void The_box_archive_keeps_what_lies_in_the_centred_box_without_a_limit()
    {
        var options =
            new DeOptions { Strategy = "current-to-pbest/1/bin", Archive = ArchivePolicy.Box, BoxScale = 3, Population = 30 };
        var rig = new Rig(options, Bowl).RunTo(1500);
        var (members, archive) = (Copy(rig.Members), Copy(rig.Algorithm.Archive));

        Assert.True(archive.Length > 30);
        for (var j = 0; j < 11; j++)
        {
            var (low, high) = (members.Min(x => x[j]), members.Max(x => x[j]));
            Assert.All(archive, x => Assert.InRange(x[j], low - (high - low), high + (high - low)));
        }

        Assert.False(rig.Algorithm.AdmitToArchive(rig.PointAt(-5), 0));
    }

    [Theory]
    [InlineData(nameof(ArchivePolicy.None), false)]
    [InlineData(nameof(ArchivePolicy.Standard), true)]
    [InlineData(nameof(ArchivePolicy.Box), true)]
    [InlineData(nameof(ArchivePolicy.Adaptive), true)]
    public void Another_islands_archive_member_enters_the_next_mutants(string policy, bool isUsed)
    {
        double[][] Trials(double foreign)
        {
            var rig = new Rig(new ShadeOptions { Archive = Enum.Parse<ArchivePolicy>(policy), Population = 10 }, Bowl).RunTo(1);
            for (var copy = 0; copy < 10; copy++)
            {
                Assert.Equal(isUsed, rig.Algorithm.AdmitToArchive(rig.PointAt(foreign), 0));
            }

            return Copy(rig.Ask());
        }

        Assert.Equal(isUsed, !Trials(0.1).SelectMany(x => x).SequenceEqual(Trials(0.2).SelectMany(x => x)));
    }

    [Fact]
    public void Lshade_shrinks_linearly_from_18_per_variable_to_4_and_keeps_its_best()
    {
        var rig = new Rig(new LshadeOptions(), Bowl, 20_000);

        Assert.Equal(198, rig.RunTo(1).Members.Count);
        Assert.InRange(rig.RunTo(10_000).Members.Count, 100, 102);
        Assert.Equal(4, rig.RunTo(20_000).Members.Count);
        Assert.Equal(10, rig.Algorithm.Archive.Count);
        Assert.Equal(rig.Best, rig.Members.Scores[rig.Members.IndexOfBest()]);
    }

    [Theory]
    [InlineData(null, true, 0.76 / 1.4, 0.84 / 1.2)]
    [InlineData(null, false, 0.93 / 1.5, 0.86 / 1.2)]
    [InlineData(0.5, false, (0.5 + 0.62) / 2, (0.5 + 0.4) / 2)]
    public void Successes_move_the_memory_by_the_published_means(double? learningRate, bool weighted, double f, double cr)
    {
        // Two successes with gains 3 and 1, and a tie, which counts only when unweighted.
        var history = new SuccessHistory(1, 4000, new RandomStream(1)) { LearningRate = learningRate, IsWeighted = weighted };
        Learn(history, [0.2, 0.8, 0.5], [0.1, 0.9, 0.2], [3, 1, 0]);

        var plan = new TrialPlan(4000);
        history.Draw(plan, 4000, 0);

        // Redrawing below 0 moves the median of F up by a tenth of tan(π/2 · P(F ≤ 0)).
        Assert.Equal(f + (0.1 * Math.Tan(Math.Atan(0.1 / f) / 2)), plan.F.Order().ElementAt(2000), 0.008);
        Assert.Equal(cr, plan.CR.Order().ElementAt(2000), 0.008);
        Assert.All(plan.F, scale => Assert.True(scale is > 0 and <= 1));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Only_in_weighted_shade_is_a_rate_of_zero_terminal_for_good(bool weighted)
    {
        var history = new SuccessHistory(1, 100, new RandomStream(1)) { IsWeighted = weighted };
        Learn(history, [0.5], [0], [1]);
        Learn(history, [0.5], [0.9], [1]);

        var plan = new TrialPlan(100);
        history.Draw(plan, 100, 0);

        Assert.Equal(weighted, plan.CR.All(rate => rate == 0));
    }

    [Fact]
    public void Gains_over_failed_and_infeasible_parents_have_finite_weights()
    {
        Score[] parents = [Score.Failed, new(double.PositiveInfinity, 0), new(0, 4), new(1e308, 0), Score.Failed];
        Score[] trials = [new(1, 0), new(1, 0), new(9, 2), new(-1e308, 0), Score.Failed];
        var successes = new Successes(5);
        successes.Find(parents, trials);

        Assert.True(successes.WeighByGain(parents, trials));
        Assert.Equal(0.25, successes.Mean([0.1, 0.2, 0.3, 0.4, 1]), 1e-12);
    }

    [Fact]
    public void A_converged_population_says_so()
    {
        var rig = new Rig(new ShadeOptions { Population = 20 }, Landscape.Of(3, x => Landscape.Bowl(x)));
        while (!rig.RunTo(0).Algorithm.HasConverged && rig.Spent < 20_000)
        {
        }

        Assert.True(rig.Algorithm.HasConverged);
        Assert.InRange(rig.Best.Value, 0, 1e-20);
    }

    [Fact]
    public void Settings_that_cannot_work_name_their_key()
    {
        string Fault(DeOptions options) => Assert.Single(options.Check(Bowl.Problem.CreateSpace())).Key;

        Assert.Equal("population", Fault(new() { Strategy = "rand/2/bin", Population = 5 }));
        Assert.Equal("p", Fault(new() { P = 0.1 }));
        Assert.Equal("archive_size", Fault(new() { ArchiveSize = 10 }));
        Assert.Equal("box_scale", Fault(new() { BoxScale = 1.5 }));
    }

    private static void Learn(SuccessHistory history, double[] scales, double[] rates, double[] gains)
    {
        var (plan, successes) = (new TrialPlan(gains.Length), new Successes(gains.Length));
        var (parents, trials) = (Array.ConvertAll(gains, gain => new Score(gain, 0)), new Score[gains.Length]);
        scales.CopyTo(plan.F, 0);
        rates.CopyTo(plan.CR, 0);
        successes.Find(parents, trials);
        history.Learn(plan, successes, parents, trials);
    }

    private static double Mutant(string mutation, double x, double best, double[] r) => mutation switch
    {
        "rand/1" => r[0] + (F * (r[1] - r[2])),
        "rand/2" => r[0] + (F * (r[1] - r[2])) + (F * (r[3] - r[4])),
        "best/1" => best + (F * (r[0] - r[1])),
        "best/2" => best + (F * (r[0] - r[1])) + (F * (r[2] - r[3])),
        "current-to-rand/1" => x + (F * (r[0] - x)) + (F * (r[1] - r[2])),
        "rand-to-pbest/1" => r[0] + (F * (best - r[0])) + (F * (r[1] - r[2])),
        _ => x + (F * (best - x)) + (F * (r[0] - r[1])),
    };

    private static IEnumerable<int[]> Orders(int[] items) => items.Length == 0
        ? [[]]
        : items.SelectMany(first => Orders([.. items.Except([first])]).Select(rest => (int[])[first, .. rest]));

    private static double[][] Copy(Population points) =>
        [.. Enumerable.Range(0, points.Count).Select(i => points.Points.Values(i).ToArray())];
}
