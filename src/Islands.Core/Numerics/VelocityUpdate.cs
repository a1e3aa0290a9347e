using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Islands.Core.Numerics;

/// <summary>The move of a particle swarm: x + inertia · v + c1 · R1 · (own best - x) + c2 · R2 · (leader - x).</summary>
/// <param name="Inertia">The share of the velocity that is kept.</param>
/// <param name="C1">The greatest pull toward the particle's own best.</param>
/// <param name="C2">The greatest pull toward its leader.</param>
/// <param name="IsLinked">Whether all coordinates of a particle share one R1 and one R2.</param>
internal readonly record struct VelocityUpdate(double Inertia, double C1, double C2, bool IsLinked)
{
    /// <summary>Writes each particle's proposal. <paramref name="leaders"/> has, for each, an index into the bests.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Propose(
        Block positions, Block velocities, Block bests, ReadOnlySpan<int> leaders, Block proposals, RandomStream random)
    {
        var inertia = Lanes.All(Inertia);
        var c1 = Lanes.All(C1);
        var c2 = Lanes.All(C2);
        var isLinked = IsLinked;
        var generator = random.Generator;
        for (var p = 0; p < leaders.Length; p++)
        {
            var proposal = Lanes.Of(proposals[p]);
            var x = Lanes.Of(positions[p])[..proposal.Length];
            var v = Lanes.Of(velocities[p])[..proposal.Length];
            var best = Lanes.Of(bests[p])[..proposal.Length];
            var leader = Lanes.Of(bests[leaders[p]])[..proposal.Length];
            var bits = Vector512<ulong>.Zero;
            for (var k = 0; k < proposal.Length; k++)
            {
                if (k == 0 || !isLinked)
                {
                    bits = generator.NextBits();
                    bits = isLinked ? Vector512.Create(bits.ToScalar()) : bits;
                }

                // R1 comes from the upper half of each word, and R2 from the lower.
                var moved = Lanes.Fma(c1 * LaneGenerator.Uniform(bits), best[k] - x[k], Lanes.Fma(inertia, v[k], x[k]));
                proposal[k] = Lanes.Fma(c2 * LaneGenerator.Uniform(bits << 32), leader[k] - x[k], moved);
            }
        }

        random.Generator = generator;
    }
}
