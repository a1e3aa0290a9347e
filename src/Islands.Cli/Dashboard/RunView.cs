using System.Collections.Concurrent;
using Islands.Cli.Reports;
using Islands.Cli.Reports.Markup;
using Islands.Cli.Reports.Runs;
using Islands.Runtime.Execution;
using Islands.Runtime.Execution.Hosting;
using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Storage;
using Islands.Runtime.Studies;
using Islands.Runtime.Studies.Comparing;
using Islands.Runtime.Summaries;

namespace Islands.Cli.Dashboard;

/// <summary>Draws one run or study as it is now, here or on a cluster.</summary>
internal sealed class RunView(
    string id, Func<Task<RunSummary>> query, Func<Task<NodeStatus[]>> nodes, StoreLink store, NodeTable board)
{
    private readonly ConcurrentDictionary<long, StudyRow> _rows = new();
    private RecordRange[] _fetched = [];

    public static RunView Here(StoredRun run, IRunner runner) =>
        new(
            run.Id,
            () => LookAsync(runner),
            () => Task.FromResult(NodeTable.ThisMachine),
            Transfer.With(run.Store),
            new NodeTable());

    public static RunView OnCluster(string id, Func<IMessage, Task<IMessage>> ask, NodeTable board) => new(
        id,
        async () => StoredJson.ReadSummary(Refusal.Unwrap<Summary>(await ask(new GetSummary(id, IsFull: true))).Json),
        async () => Refusal.Unwrap<ClusterStatus>(await ask(new AskStatus(MostEnded: 0))).Nodes,
        request => ask(request),
        board);

    public async Task<WebPage> DrawAsync()
    {
        var summary = await query();
        var card = board.Card(await nodes(), [summary]);
        if (summary.Study is null)
        {
            return RunReport.Of(summary, card);
        }

        await FetchNewRowsAsync();
        return new StudyReport(summary, StudyResults.Of(_rows.Values)).ToPage(card);
    }

    // A runner that has ended answers no more.
    private static async Task<RunSummary> LookAsync(IRunner runner) =>
        await (runner.Completion.IsCompleted
            ? runner.Completion
            : await Task.WhenAny(runner.Completion, runner.GetSummaryAsync(isFull: true)));

    private async Task FetchNewRowsAsync()
    {
        var offered = Array.FindAll(
            Refusal.Unwrap<Inventory>(await store(new TakeInventory(id))).Ranges, range => range.Kind == RecordKind.StudyRow);
        await Transfer.CopyAsync(
            id, request => request is TakeInventory ? Reply(new Inventory(offered)) : store(request), Receive);
        _fetched = offered;
    }

    /// <summary>Stands in for a store, so that each row is fetched and decoded once.</summary>
    private Task<IMessage> Receive(IStoreRequest request)
    {
        if (request is not PutRecords keep)
        {
            return Reply(new Inventory(_fetched));
        }

        Array.ForEach(keep.Records, record => _rows.TryAdd(record.Position, StoredRow.Decode(record.Body)));
        return Reply(Done.Instance);
    }

    private static Task<IMessage> Reply(IMessage answer) => Task.FromResult(answer);
}
