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
    /// <summary>The report is to list its points, and any repeat among them is answered from the record.</summary>
    public bool TracksPoints { get; init; }

    /// <summary>Points in the user's units, one after another, that the quota is for. The algorithm then rests.</summary>
    public double[]? Points { get; init; }

    public Grant Persist(StateCodec state)
    {
        var grant = new Grant(
            state.Synced(Island), state.Synced(Epoch), state.Synced(Quota), state.Synced(RunBefore), state.Synced(RunDuring));
        if (state.Version < 2)
        {
            return grant;
        }

        var points = Points ?? [];
        state.SyncArray(ref points);
        return grant with
        {
            Points = points.Length > 0 ? points : null,
            Width = state.Synced(Width),
            TracksPoints = state.Synced(TracksPoints),
        };
    }
}
