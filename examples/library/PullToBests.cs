using Islands;

namespace LibraryExample;

/// <summary>
/// An LNR rule with one term and no b: each point is drawn around a place between its own best and the swarm's.
/// </summary>
internal sealed class PullToBests : LnrRule
{
    public override void DrawA(Random random, Span<double> a) => a[0] = 1.9 * random.NextDouble();

    public override void WriteC(LnrSwarm swarm, int point, Span<double> c)
    {
        var share = swarm.Random.NextDouble();
        for (var j = 0; j < c.Length; j++)
        {
            c[j] = (share * swarm.PersonalBest(point)[j]) + ((1 - share) * swarm.GlobalBest[j]);
        }
    }
}
