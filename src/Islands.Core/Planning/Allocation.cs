using Islands.Core.Contracts;
using Islands.Core.State;

namespace Islands.Core.Planning;

/// <summary>
/// Shares an epoch's evaluations among the islands. It never sees the objective, the target or a known optimum.
/// </summary>
internal abstract class Allocation
{
    /// <summary>Raise it with any change to what <see cref="Persist"/> saves.</summary>
    public virtual int StateVersion => 1;

    /// <summary>
    /// No single best point tells how a set of optima or an unshared front is doing, so such runs share equally.
    /// </summary>
    public static Allocation For(RunSpec spec) => spec switch
    {
        { Solver.Allocation: AllocationKind.Equal } => new EqualAllocation(),
        { SharesFront: true } => new FrontAllocation(spec),
        { Space.Objectives: 1 } when !spec.Solver.Islands.Any(island => island.Options.FindsOptima) =>
            new AdaptiveAllocation(spec),
        _ => new EqualAllocation(),
    };

    /// <summary>Learns from one epoch's reports, in the islands' order. In free mode they come one at a time.</summary>
    public abstract void Observe(IReadOnlyList<EpochReport> reports);

    /// <summary>Gives each island a weight of at least zero for the next epoch.</summary>
    public abstract void Weigh(Span<double> weights, double progress);

    public abstract void Persist(StateCodec state);

    private sealed class EqualAllocation : Allocation
    {
        public override void Observe(IReadOnlyList<EpochReport> reports)
        {
        }

        public override void Weigh(Span<double> weights, double progress) => weights.Fill(1);

        public override void Persist(StateCodec state)
        {
        }
    }
}
