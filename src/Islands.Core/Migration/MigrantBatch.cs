using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Migration;

/// <summary>The migrants and archive members that an island sends after an epoch, packed.</summary>
internal sealed record MigrantBatch(int From, int Epoch, byte[] Contents)
{
    /// <summary>Epochs from sending to admission. The lag keeps islands from waiting on the network.</summary>
    public const int Lag = 2;

    /// <summary>With shared evaluations, those of the epoch: packed populations with their outputs, one after another.</summary>
    public byte[] Evaluations { get; init; } = [];

    public static MigrantBatch Pack(int from, int epoch, Population migrants, Population archive) =>
        new(from, epoch, StateCodec.Save(state => Persist(state, migrants, archive)));

    public static void Persist(StateCodec state, List<MigrantBatch> batches)
    {
        var count = state.SyncCount(batches.Count);
        for (var i = 0; i < count; i++)
        {
            var (from, epoch, contents) = state.IsRestoring ? new MigrantBatch(0, 0, []) : batches[i];
            state.Sync(ref from);
            state.Sync(ref epoch);
            var evaluations = state.IsRestoring ? [] : batches[i].Evaluations;
            state.SyncArray(ref contents);
            if (state.Version >= 2)
            {
                state.SyncArray(ref evaluations);
            }

            if (state.IsRestoring)
            {
                batches.Add(new MigrantBatch(from, epoch, contents) { Evaluations = evaluations });
            }
        }
    }

    public void Unpack(Population migrants, Population archive) =>
        StateCodec.Restore(Contents, state => Persist(state, migrants, archive));

    private static void Persist(StateCodec state, Population migrants, Population archive)
    {
        migrants.Persist(state);
        archive.Persist(state);
    }
}
