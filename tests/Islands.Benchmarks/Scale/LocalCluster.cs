using System.Diagnostics;
using Islands.Benchmarks.Peers;
using Islands.Runtime.Cluster;
using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Jobs;
using Islands.Runtime.Storage;
using Islands.Runtime.Summaries;

namespace Islands.Benchmarks.Scale;

/// <summary>Node processes on loopback.</summary>
internal sealed class LocalCluster : IDisposable
{
    private const int FirstPort = 17_700;
    private static readonly TimeSpan WaitLimit = TimeSpan.FromMinutes(3);

    private readonly Bench _bench;
    private readonly string _folder;
    private readonly int _workersEach;
    private readonly ClusterClient _client;

    public LocalCluster(Bench bench, int nodes, int workersEach = 1)
    {
        _workersEach = workersEach;
        (_bench, _folder) = (bench, Path.Combine(bench.Folder, $"cluster-{Guid.NewGuid():N}"));
        Addresses = [.. Enumerable.Range(FirstPort, nodes).Select(port => $"127.0.0.1:{port}")];
        Certificates.Create(Path.Combine(_folder, "certs"));
        _client = new ClusterClient(
            Endpoint.ParseList(string.Join(',', Addresses), ""), Certificates.Load(Path.Combine(_folder, "certs")))
        {
            WhileAway = _ => { },
        };
        Array.ForEach(Addresses, Start);
    }

    public string[] Addresses { get; }

    public Dictionary<string, Process> Nodes { get; } = [];

    public static async Task Until(Func<Task<bool>> condition, string what)
    {
        var clock = Stopwatch.StartNew();
        while (!await condition().WaitAsync(WaitLimit))
        {
            await (clock.Elapsed < WaitLimit ? Task.Delay(50) : throw new BenchmarkException($"Gave up waiting until {what}."));
        }
    }

    public void Start(string address)
    {
        string[] words =
            [
                "node", "--listen", address, "--seeds", string.Join(',', Addresses), "--workers", $"{_workersEach}",
                "--data", DataOf(address), "--certs", "certs",
            ];
        Nodes[address] =
            Process.Start(new ProcessStartInfo(_bench.Tool, words) { WorkingDirectory = _folder, RedirectStandardError = true });
        Nodes[address].BeginErrorReadLine();
    }

    public void Kill(string address)
    {
        Nodes[address].Kill();
        Nodes[address].WaitForExit();
    }

    public Task UntilWhole() =>
        Until(async () => (await Members()).Count(node => node.Status == "up") == Addresses.Length, "all nodes are up");

    public async Task<string> Coordinator() => (await Members()).Single(node => node.IsCoordinator).Address;

    public async Task<string> Submit(string job)
    {
        using var store = RecordStore.InMemory();
        return (await ClusterRunner.SubmitAsync(
            _client, StoredRun.Create(store, JobReader.Read(_bench.Write("job.yaml", job)).Submission), null)).Id;
    }

    public Task<RunSummary> Look(string id) => ClusterRunner.SummaryAsync(_client, new GetSummary(id, IsFull: false));

    public Task<RunSummary> End(string id) => ClusterRunner.SummaryAsync(_client, new AwaitEnd(id));

    public async Task<RunSummary> Run(string job) => await End(await Submit(job));

    /// <summary>The size of a run's last snapshot times their count, which is the low half of its id.</summary>
    public async Task<double> SnapshotMegabytes(string id)
    {
        var newest = (await _client.CallAsync<Page>(new Fetch(id, new(RecordKind.Snapshot, 0, long.MaxValue)))).Records[^1];
        return (uint)newest.Id * (newest.Body.Length / 1048576.0);
    }

    public double CpuSeconds(string address) => Fresh(address).TotalProcessorTime.TotalSeconds;

    public double Megabytes(string address) => Fresh(address).WorkingSet64 / 1048576.0;

    public double DiskMegabytes(string address) =>
        new DirectoryInfo(DataOf(address)).GetFiles().Sum(file => file.Length) / 1048576.0;

    public void Dispose()
    {
        _client.Dispose();
        Array.ForEach(Addresses, Kill);
    }

    private string DataOf(string address) => Path.Combine(_folder, address.Split(':')[1]);

    private async Task<NodeStatus[]> Members() => (await _client.CallAsync<ClusterStatus>(new AskStatus())).Nodes;

    private Process Fresh(string address)
    {
        Nodes[address].Refresh();
        return Nodes[address];
    }
}
