using Islands.Core.Algorithms.Differential;
using Islands.Core.Contracts;
using Islands.Core.Migration;
using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.Tests.Planning;

namespace Islands.Core.Tests.Migration;

public sealed class MigrationTests
{
    private static readonly SearchSpace Line = Trial.Sphere(1).Problem.CreateSpace();

    [Theory]
    [InlineData("Ring", 4, "1|2|3|0")]
    [InlineData("TwoWayRing", 4, "1 3|0 2|1 3|0 2")]
    [InlineData("TwoWayRing", 2, "1|0")]
    [InlineData("Full", 3, "1 2|0 2|0 1")]
    [InlineData("Star", 4, "1 2 3|0|0|0")]
    [InlineData("Torus", 6, "1 2 3|0 2 4|0 1 5|0 4 5|1 3 5|2 3 4")]
    [InlineData("None", 3, "||")]
    [InlineData("Ring", 1, "")]
    public void A_topology_links_the_islands_that_its_name_says(string kind, int islands, string receivers)
    {
        var topology =
            new Topology(new MigrationOptions { Topology = Enum.Parse<TopologyKind>(kind) }, islands, new RandomStream(1));

        Assert.Equal(receivers,
            string.Join('|', Enumerable.Range(0, islands).Select(i => string.Join(' ', topology.ReceiversOf(i)))));
    }

    [Fact]
    public void Every_topology_reaches_all_islands_and_knows_its_senders()
    {
        foreach (var kind in Enum.GetValues<TopologyKind>().Where(kind => kind != TopologyKind.None))
        {
            for (var count = 1; count <= 13; count++)
            {
                var topology = new Topology(new MigrationOptions { Topology = kind }, count, new RandomStream(count));
                var all = Enumerable.Range(0, count).ToArray();
                var reached = all.Aggregate(new[] { 0 }, (set, _) => [.. set.Union(set.SelectMany(topology.ReceiversOf))]);

                Assert.Equal(all, reached.Order());
                Assert.All(all, i => Assert.Equal(all.Where(j => topology.ReceiversOf(j).Contains(i)), topology.SendersTo(i)));
            }
        }
    }

    [Fact]
    public void The_best_members_emigrate_and_failed_ones_never_do()
    {
        var members = At((0, 3), (1, double.NaN), (2, 1), (3, 2));

        Assert.Equal([1.0, 2], Emigrants(members, SelectionRule.Best, 2, seed: 1));
        Assert.Equal([1.0, 2, 3], Emigrants(members, SelectionRule.Best, 9, seed: 1));
        Assert.Equal([1.0, 2, 3],
            Enumerable.Range(0, 50).SelectMany(seed => Emigrants(members, SelectionRule.Random, 1, seed)).Distinct().Order());
    }

    [Theory]
    [InlineData("Worst", 0.1, 4, "1")]
    [InlineData("Worst", 0.1, 9.5, "-1")]
    [InlineData("Worst", 2, 5, "-1")]
    [InlineData("Nearest", 0.1, 0, "2")]
    [InlineData("Nearest", 0.1, 6, "-1")]
    [InlineData("Random", 0.1, 0, "1 2")]
    [InlineData("Random", 0.1, 6, "-1 1")]
    public void A_migrant_replaces_only_a_worse_member_that_is_not_the_best(string rule, double x, double value, string slots)
    {
        var members = At((0, 1), (4, 9), (2, 5));

        var chosen = Enumerable.Range(0, 30).Select(seed =>
            Immigration.ChooseSlot(members, At((x, value)), 0, Enum.Parse<ReplacementRule>(rule), Line.Box,
                new RandomStream(seed)));

        Assert.Equal(slots, string.Join(' ', chosen.Distinct().Order()));
    }

    [Fact]
    public void Migrants_are_admitted_two_epochs_later_in_the_order_of_their_senders()
    {
        var inbox = new Inbox(senders: 2, MigrationMode.Reproducible);
        inbox.Add(new MigrantBatch(5, 0, []));
        inbox.Add(new MigrantBatch(5, 1, []));
        Assert.True(inbox.IsReadyFor(1));
        Assert.False(inbox.IsReadyFor(2));

        inbox.Add(new MigrantBatch(3, 0, []));

        Assert.True(inbox.IsReadyFor(2));
        Assert.Empty(inbox.Take(1));
        Assert.Equal([(3, 0), (5, 0)], inbox.Take(2).Select(batch => (batch.From, batch.Epoch)));
    }

    [Fact]
    public void A_free_island_waits_for_nobody_and_takes_each_senders_newest_parcel()
    {
        var inbox = new Inbox(senders: 2, MigrationMode.Free);
        inbox.Add(new MigrantBatch(1, 0, []));
        inbox.Add(new MigrantBatch(1, 7, []));

        Assert.True(inbox.IsReadyFor(3));
        Assert.Equal(7, Assert.Single(inbox.Take(3)).Epoch);
    }

    [Fact]
    public void Migrants_and_archive_members_travel_only_along_the_links()
    {
        var solver = Solver.Of(new ShadeOptions(), new ShadeOptions(), new ShadeOptions()) with
        {
            Migration = new MigrationOptions { Links = [new Link(2, 0)] },
        };

        var outcome = Trial.Sphere(5).Run(20_000, solver);

        Assert.Equal([true, false, false], outcome.Islands.Select(island => island.MigrantsAccepted > 0));
        Assert.Equal([true, false, false], outcome.Islands.Select(island => island.ArchiveMembersReceived > 0));
        Assert.Equal(new(2, 0, outcome.Islands[0].MigrantsAccepted), Assert.Single(outcome.Routes));
    }

    private static Population At(params (double X, double Value)[] points)
    {
        var population = new Population(Line);
        population.Resize(points.Length);
        foreach (var (i, point) in points.Index())
        {
            population[i][0] = point.X;
            population.Scores[i] = double.IsNaN(point.Value) ? Score.Failed : new Score(point.Value, 0);
        }

        return population;
    }

    private static double[] Emigrants(Population members, SelectionRule rule, int count, int seed)
    {
        var emigrants = new Population(Line);
        Emigration.Choose(members, rule, count, new RandomStream(seed), emigrants);
        return [.. emigrants.Scores.ToArray().Select(score => score.Value)];
    }
}
