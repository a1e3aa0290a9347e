namespace Islands.Core.Migration;

/// <summary>Holds an island's parcels until the epoch that admits them.</summary>
internal sealed class Inbox(int senders, MigrationMode mode)
{
    private readonly Dictionary<int, SortedList<int, Parcel>> _byEpoch = [];

    public void Add(Parcel parcel)
    {
        var due = DueIn(parcel.Epoch + Parcel.Lag);
        if (!_byEpoch.TryGetValue(due, out var parcels))
        {
            _byEpoch[due] = parcels = [];
        }

        parcels[parcel.From] = parcel;
    }

    public bool IsReadyFor(int epoch) =>
        mode == MigrationMode.Free || epoch < Parcel.Lag || (_byEpoch.GetValueOrDefault(epoch)?.Count ?? 0) == senders;

    /// <summary>The parcels that this epoch admits, in the senders' order.</summary>
    public IList<Parcel> Take(int epoch) => _byEpoch.Remove(DueIn(epoch), out var parcels) ? parcels.Values : [];

    // A free island takes each sender's newest parcel, whenever it was sent.
    private int DueIn(int epoch) => mode == MigrationMode.Free ? 0 : epoch;
}
