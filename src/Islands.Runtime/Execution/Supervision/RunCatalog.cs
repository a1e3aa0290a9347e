using System.Collections.Concurrent;
using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Storage;
using Islands.Runtime.Summaries;

namespace Islands.Runtime.Execution.Supervision;

/// <summary>
/// The stored runs as a list shows them. A summary is read once for as long as it is the newest, so thousands of ended runs cost
/// little. Its methods read the disk, and any thread may call them.
/// </summary>
internal sealed class RunCatalog(RecordStore store)
{
    private readonly ConcurrentDictionary<string, (long Id, RunSummary Summary)> _listed = new();

    /// <summary>Whether the run was going on when it was last stored.</summary>
    public bool IsRunning(CatalogEntry entry) => !entry.HasEnded && Listed(entry).Status == RunStatus.Running;

    public void Forget(string run) => _listed.TryRemove(run, out _);

    /// <summary>The runs that go on and the newest of the others, oldest first, and how many are left out.</summary>
    /// <param name="entries">All stored runs.</param>
    /// <param name="live">The summaries of those that go on.</param>
    /// <param name="unstored">Summaries that stand in for stored ones.</param>
    /// <param name="mostEnded">How many of the others to list.</param>
    /// <param name="copiesOf">Counts the nodes that hold a run.</param>
    public (Summary[] Runs, int Unlisted) List(
        IReadOnlyList<CatalogEntry> entries, Dictionary<string, Summary> live, Dictionary<string, RunSummary> unstored,
        int mostEnded, Func<string, int> copiesOf)
    {
        Summary Of(CatalogEntry entry)
        {
            var summary = unstored.TryGetValue(entry.Run, out var own) ? Shortened(own) : Listed(entry);
            return new Summary(StoredJson.Of(summary with { Copies = copiesOf(entry.Run) }));
        }

        var older = entries.Where(entry => !live.ContainsKey(entry.Run)).SkipLast(mostEnded).ToHashSet();
        return ([.. entries.Except(older).Select(entry => live.GetValueOrDefault(entry.Run) ?? Of(entry))], older.Count);
    }

    private RunSummary Listed(CatalogEntry entry)
    {
        if (!_listed.TryGetValue(entry.Run, out var known) || known.Id != entry.Summary)
        {
            _listed[entry.Run] = known = (entry.Summary, Read(entry.Run));
        }

        return known.Summary;
    }

    /// <summary>What a list shows of a run that has ended.</summary>
    private static RunSummary Shortened(RunSummary summary) => summary.InBrief() is var brief && brief.Outcome is { } outcome
        ? brief with
        {
            Events = [],
            Problem = brief.Problem is { } problem ? problem with { Variables = [] } : null,
            Outcome = outcome with { Failure = null, Best = outcome.Best is { } best ? best with { X = [] } : null },
        }
        : brief with { Events = [] };

    private RunSummary Read(string run)
    {
        try
        {
            return Shortened(new StoredRun(store, run).Summary ?? new RunSummary(run, RunStatus.Interrupted));
        }
        catch (Exception fault) when (fault is System.Text.Json.JsonException or RunFailedException)
        {
            // One damaged run must not keep the cluster from serving the others.
            return new RunSummary(run, RunStatus.Failed) { Error = fault.Message };
        }
    }
}
