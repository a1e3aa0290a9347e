using Islands.Runtime.Execution;
using Islands.Runtime.Execution.Hosting;
using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Storage;
using Islands.Runtime.Summaries;

namespace Islands.Runtime.Cluster;

/// <summary>Follows a cluster's run to its end, and then fetches it. The run does not depend on being followed.</summary>
internal sealed class ClusterRunner : IRunner
{
    private readonly ClusterClient _client;
    private readonly StoredRun _copy;

    public ClusterRunner(ClusterClient client, StoredRun copy)
    {
        (_client, _copy) = (client, copy);
        Completion = FollowAsync();
    }

    public Task<RunSummary> Completion { get; }

    /// <summary>Sends the cluster whatever it lacks of a run, and starts or continues it there.</summary>
    public static async Task<RunSummary> SubmitAsync(ClusterClient client, StoredRun run, long? budget)
    {
        await Transfer.CopyAsync(run.Id, Transfer.With(run.Store), client.AskAsync);
        return await SummaryAsync(client, new Start(run.Id, budget));
    }

    public static async Task<RunSummary> SummaryAsync(ClusterClient client, IMessage request) =>
        StoredJson.ReadSummary((await client.CallAsync<Summary>(request)).Json);

    public Task<RunSummary> GetSummaryAsync(bool isFull) => SummaryAsync(_client, new GetSummary(_copy.Id, isFull));

    private async Task<RunSummary> FollowAsync()
    {
        while (true)
        {
            var summary = await SummaryAsync(_client, new AwaitEnd(_copy.Id));
            if (summary.Status != RunStatus.Running)
            {
                await Transfer.CopyAsync(_copy.Id, _client.AskAsync, Transfer.With(_copy.Store));
                return summary;
            }

            // It is being handed to another coordinator.
            await Task.Delay(300);
        }
    }
}
