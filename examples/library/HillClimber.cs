using Islands;

namespace LibraryExample;

/// <summary>Samples around its best point, with a step that grows after a success and shrinks otherwise.</summary>
internal sealed class HillClimber(IslandContext island) : IIslandAlgorithm
{
    private ScoredPoint _best = new(island.Lower.ToArray(), double.PositiveInfinity, double.PositiveInfinity);
    private double _step = 0.3;

    public IReadOnlyList<double[]> Ask() => [.. Enumerable.Range(0, island.Population).Select(_ => Neighbour())];

    public void Tell(IReadOnlyList<ScoredPoint> points) =>
        _step *= Admit(points.MinBy(point => (point.Violation, point.Value))!) ? 1.1 : 0.6;

    public bool Admit(ScoredPoint migrant)
    {
        var isBetter = migrant.IsBetterThan(_best);
        _best = isBetter ? migrant : _best;
        return isBetter;
    }

    public void Save(BinaryWriter writer) => Array.ForEach([_step, _best.Value, _best.Violation, .. _best.X], writer.Write);

    public void Restore(BinaryReader reader)
    {
        var saved = Enumerable.Range(0, 3 + island.Dimension).Select(_ => reader.ReadDouble()).ToArray();
        (_step, _best) = (saved[0], new(saved[3..], saved[1], saved[2]));
    }

    private double[] Neighbour() =>
        [.. _best.X.Select((x, j) => x + (_step * (island.Upper[j] - island.Lower[j]) * island.NextNormal()))];
}
