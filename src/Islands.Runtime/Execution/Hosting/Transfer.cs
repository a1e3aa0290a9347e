using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Storage;

namespace Islands.Runtime.Execution.Hosting;

/// <summary>A store, here or elsewhere.</summary>
internal delegate Task<IMessage> StoreLink(IStoreRequest request);

/// <summary>Copies runs between stores: from a folder to a cluster and back, and from node to node.</summary>
internal static class Transfer
{
    public static StoreLink With(RecordStore store) => request => Task.FromResult(Answer(store, request));

    /// <summary>Gives <paramref name="target"/> the records of a run that only <paramref name="source"/> has.</summary>
    public static async Task CopyAsync(string run, StoreLink source, StoreLink target)
    {
        var offered = Refusal.Unwrap<Inventory>(await source(new TakeInventory(run))).Ranges;
        var held = Refusal.Unwrap<Inventory>(await target(new TakeInventory(run))).Ranges;

        // The submission makes a run known and the summary says that it has ended, so they go after all that they speak for.
        foreach (var missing in RecordRange.Missing(offered, held).OrderByDescending(range => range.Kind))
        {
            var range = missing;
            while (range.First <= range.Last
                && Refusal.Unwrap<Page>(await source(new Fetch(run, range))).Records is [.., var last] page)
            {
                Refusal.Unwrap<Done>(await target(new PutRecords(run, Array.FindAll(page, record => record.IsIntact))));
                range = range with { First = last.Id + 1 };
            }
        }
    }

    private static IMessage Answer(RecordStore store, IStoreRequest request)
    {
        switch (request)
        {
            case PutRecords keep:
                store.Put(keep.Run, keep.Records);
                return Done.Instance;
            case TakeInventory inventory:
                return new Inventory(store.Inventory(inventory.Run));
            case Fetch fetch:
                return new Page(store.Page(fetch.Run, fetch.Range));
            default:
                return new RunList([.. store.Runs()]);
        }
    }
}
