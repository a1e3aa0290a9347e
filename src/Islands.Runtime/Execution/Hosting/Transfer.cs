using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Storage;

namespace Islands.Runtime.Execution.Hosting;

/// <summary>A store, here or elsewhere.</summary>
internal delegate Task<IMessage> StoreLink(IStoreRequest request);

/// <summary>Copies runs between stores: from a folder to a cluster and back, and from node to node.</summary>
internal static class Transfer
{
    public static readonly Refusal Stalled = new(RefusalKind.Failed, "Its disk does not answer.");

    public static StoreLink With(RecordStore store) => request => Task.FromResult(Answer(store, request));

    /// <summary>A store's answer, or <see cref="Stalled"/>.</summary>
    public static async Task<IMessage> WithinAsync(TimeSpan limit, Task<IMessage> answer)
    {
        await ((Task)answer.WaitAsync(limit)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return answer.IsCompleted ? answer.Result : Stalled;
    }

    /// <summary>The runs of <paramref name="source"/> of which <paramref name="target"/> holds other records.</summary>
    public static async Task<List<string>> DifferingRunsAsync(StoreLink source, StoreLink target)
    {
        var offered = await FingerprintsAsync(source);
        return [.. offered.Except(await FingerprintsAsync(target)).Select(print => print.Run)];
    }

    /// <summary>Gives <paramref name="target"/> the records of a run that only <paramref name="source"/> has.</summary>
    public static async Task CopyAsync(string run, StoreLink source, StoreLink target)
    {
        var offered = Refusal.Unwrap<Inventory>(await source(new TakeInventory(run))).Ranges;
        var held = Refusal.Unwrap<Inventory>(await target(new TakeInventory(run))).Ranges;
        var batch = new List<Record>();
        long bytes = 0;

        // The submission makes a run known and the summary says that it has ended, so they go after all that they speak for.
        foreach (var missing in RecordRange.Missing(offered, held).OrderByDescending(range => range.Kind))
        {
            var range = missing;
            while (range.First <= range.Last
                && Refusal.Unwrap<Page>(await source(new Fetch(run, range))).Records is [.., var last] page)
            {
                batch.AddRange(page.Where(record => record.IsIntact));
                bytes += page.Sum(record => (long)record.Body.Length);
                range = range with { First = last.Id + 1 };
                if (bytes >= RecordStore.PageBytes)
                {
                    await PutAsync();
                }
            }
        }

        if (batch.Count > 0)
        {
            await PutAsync();
        }

        async Task PutAsync()
        {
            Refusal.Unwrap<Done>(await target(new PutRecords(run, [.. batch])));
            batch.Clear();
            bytes = 0;
        }
    }

    private static async Task<List<Fingerprint>> FingerprintsAsync(StoreLink store)
    {
        var prints = new List<Fingerprint>();
        while (Refusal.Unwrap<RunList>(await store(new ListRuns(prints is [.., var last] ? last.Run : ""))).Runs is [_, ..] page)
        {
            prints.AddRange(page);
        }

        return prints;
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
                return new RunList(store.Fingerprints(((ListRuns)request).After));
        }
    }
}
