using Islands.Core.State;

namespace Islands.Core.Contracts;

/// <summary>The evaluations that an island may spend in one epoch.</summary>
/// <param name="Island">The island's index.</param>
/// <param name="Epoch">Counted from 0.</param>
/// <param name="Quota">May be zero; the island still reports and sends its migrant batch.</param>
/// <param name="RunBefore">Evaluations of the whole run that were spent or granted before this epoch.</param>
/// <param name="RunDuring">The quotas of all islands in this epoch.</param>
/// <param name="Width">With <c>parallel</c>, the part of the quota that the island must hand out at once.</param>
internal readonly record struct Grant(int Island, int Epoch, long Quota, long RunBefore, long RunDuring, int Width = 0)
{
    public Grant Persist(StateCodec state) => new(
        state.Synced(Island), state.Synced(Epoch), state.Synced(Quota), state.Synced(RunBefore), state.Synced(RunDuring),
        state.Version >= 2 ? state.Synced(Width) : 0);
}
