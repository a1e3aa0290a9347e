using Islands.Core.Numerics;

namespace Islands.Core.Migration;

/// <summary>Each island's neighbours, in ascending order.</summary>
internal sealed class Topology
{
    private readonly int[][] _receivers;
    private readonly int[][] _senders;

    public Topology(MigrationOptions options, int islands, RandomStream random)
    {
        var links = (options.Links ?? LinksOf(options.Topology, islands, random)).Where(l => l.From != l.To).Distinct().ToArray();
        _receivers = Neighbours(links.ToLookup(l => l.From, l => l.To), islands);
        _senders = Neighbours(links.ToLookup(l => l.To, l => l.From), islands);
    }

    public int[] ReceiversOf(int island) => _receivers[island];

    public int[] SendersTo(int island) => _senders[island];

    private static int[][] Neighbours(ILookup<int, int> lookup, int islands) =>
        [.. Enumerable.Range(0, islands).Select(island => lookup[island].Order().ToArray())];

    private static IEnumerable<Link> LinksOf(TopologyKind kind, int count, RandomStream random)
    {
        var all = Enumerable.Range(0, count);
        return kind switch
        {
            TopologyKind.Ring => all.Select(i => new Link(i, (i + 1) % count)),
            TopologyKind.TwoWayRing => all.SelectMany(i => BothWays(i, (i + 1) % count)),
            TopologyKind.Full => all.SelectMany(i => all.Select(j => new Link(i, j))),
            TopologyKind.Star => all.SelectMany(i => BothWays(0, i)),
            TopologyKind.Torus => Torus(count),
            TopologyKind.Random => [.. RandomRing(count, random), .. RandomRing(count, random)],
            _ => [],
        };
    }

    private static Link[] BothWays(int a, int b) => [new(a, b), new(b, a)];

    /// <summary>The squarest grid that the islands fill, joined at its edges.</summary>
    private static IEnumerable<Link> Torus(int count)
    {
        var columns = count / Enumerable.Range(1, (int)Math.Sqrt(count)).Last(rows => count % rows == 0);
        return Enumerable.Range(0, count).SelectMany(i =>
            BothWays(i, (i / columns * columns) + ((i + 1) % columns)).Concat(BothWays(i, (i + columns) % count)));
    }

    /// <summary>A ring in random order, so that every island is reached whatever is drawn.</summary>
    private static IEnumerable<Link> RandomRing(int count, RandomStream random)
    {
        var order = Enumerable.Range(0, count).ToArray();
        random.Shuffle(order, count);
        return order.Select((island, i) => new Link(island, order[(i + 1) % count]));
    }
}
