using System.Net.NetworkInformation;
using System.Text.Json.Nodes;
using Islands.Runtime;
using Islands.Runtime.Cluster;
using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Summaries;

namespace Islands.Cluster.Tests;

/// <summary>Real node processes on loopback, each with its own data folder and one worker.</summary>
internal sealed class TestCluster : IDisposable
{
    private static int _lastPort = 10_000 + (Environment.ProcessId % 200 * 100);

    private readonly Dictionary<string, ToolProcess> _nodes = [];
    private readonly List<(string Address, ToolProcess Process)> _started = [];
    private readonly string[] _extraWords;

    private TestCluster(int seeds, string[] extraWords)
    {
        _extraWords = extraWords;
        Seeds = [.. Enumerable.Range(0, seeds).Select(_ => FreeAddress())];
        Certificates.Create(Folder["certs"]);
        Client = new ClusterClient([.. Seeds.Select(seed => Endpoint.Parse(seed, ""))], Certificates.Load(Folder["certs"]));
    }

    public TempFolder Folder { get; } = new();

    public string[] Seeds { get; }

    public ClusterClient Client { get; }

    public string[] ClusterWords => ["--cluster", string.Join(',', Seeds), "--certs", Folder["certs"]];

    public ToolProcess this[string address] => _nodes[address];

    /// <summary>A cluster whose nodes have not been started yet.</summary>
    public static TestCluster Prepare(int seeds, params string[] extraWords) => new(seeds, extraWords);

    public static async Task<TestCluster> Start(int seeds, params string[] extraWords)
    {
        var cluster = new TestCluster(seeds, extraWords);
        try
        {
            Array.ForEach(cluster.Seeds, seed => cluster.StartNode(seed));
            await cluster.WaitForNodes(seeds);
            return cluster;
        }
        catch
        {
            cluster.Dispose();
            throw;
        }
    }

    public static string FreeAddress() => $"127.0.0.1:{FreePorts(1)}";

    /// <summary>
    /// The first of some ports below those that the system hands out, so that each stays free while its node is down.
    /// </summary>
    public static int FreePorts(int count)
    {
        var first = Interlocked.Add(ref _lastPort, count) - count + 1;
        var taken = IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners();
        return Array.Exists(taken, listener => listener.Port >= first && listener.Port < first + count)
            ? FreePorts(count)
            : first;
    }

    public string DataOf(string address) => Folder[$"node-{address.Split(':')[1]}"];

    public ToolProcess StartNode(string address, string? certs = null, Dictionary<string, string>? environment = null)
    {
        string[] words =
        [
            "node", "--listen", address, "--seeds", string.Join(',', Seeds), "--data", DataOf(address), "--workers", "1",
            "--certs", certs ?? Folder["certs"], .. _extraWords,
        ];
        _nodes[address] = ToolProcess.Start(Folder.Root, words, environment: environment);
        _started.Add((address, _nodes[address]));
        return _nodes[address];
    }

    /// <summary>Starts the seeds that were killed again, on their old data, and clears the last test's files and logs.</summary>
    public async Task Reset()
    {
        var killed = Array.FindAll(Seeds, seed => _nodes[seed].HasExited);
        await WaitForNodes(Seeds.Length - killed.Length);
        Array.ForEach(killed, seed => StartNode(seed));
        await WaitForNodes(Seeds.Length);

        _started.RemoveAll(node => node.Process.HasExited);
        _started.ForEach(node => node.Process.ClearError());
        Array.ForEach(Directory.GetFiles(Folder.Root), File.Delete);
        foreach (var folder in Directory.GetDirectories(Folder.Root).Except([Folder["certs"], .. Seeds.Select(DataOf)]))
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    public Task<ToolProcess> Run(params string[] words) => ToolProcess.Run(Folder.Root, [.. words, .. ClusterWords]);

    public async Task<string> Submit(string job) => (string)(await Run("run", job, "--detach", "--json")).Json["id"]!;

    public async Task<JsonNode> Attach(string id) => (await Run("attach", id, "--out", $"fetched-{id}", "--json")).Json;

    public async Task<NodeStatus[]> Nodes() =>
        (await Try(() => Client.CallAsync<ClusterStatus>(new AskStatus(MostEnded: 0))))?.Nodes ?? [];

    public async Task<string> Coordinator() => (await Nodes()).Single(node => node.IsCoordinator).Address;

    public async Task<string> Worker() => (await Nodes()).First(node => !node.IsCoordinator).Address;

    public Task WaitForNodes(int count) => Wait.Until(
        async () => await Nodes() is var nodes && nodes.Length == count && nodes.All(node => node.Status == "up"),
        $"{count} nodes are up");

    /// <summary>
    /// Waits for a state of a run that is still going on. A run that ends first would test nothing, so that fails.
    /// </summary>
    public async Task<RunSummary> WaitFor(string id, Func<RunSummary, bool> condition, string what)
    {
        RunSummary? summary = null;
        await Wait.Until(
            async () =>
            {
                summary = await Try(() => ClusterRunner.SummaryAsync(Client, new GetSummary(id, IsFull: false)));
                Assert.True(
                    summary is null or { Status: RunStatus.Running },
                    $"The run is {summary?.Status} before {what}. {summary?.Error}");
                return summary is not null && condition(summary);
            },
            what);
        return summary!;
    }

    public Task<RunSummary> WaitForEvaluations(string id, long count) =>
        WaitFor(id, run => run.Outcome?.Evaluations >= count, $"{count} evaluations are made");

    public void Dispose()
    {
        Client.Dispose();
        foreach (var (address, process) in _started)
        {
            process.Dispose();
            TestContext.Current.TestOutputHelper?.WriteLine($"--- {address}\n{process.Error}");
        }

        Folder.Dispose();
    }

    private static async Task<T?> Try<T>(Func<Task<T>> call)
        where T : class
    {
        try
        {
            return await call();
        }
        catch (RunFailedException)
        {
            return null;
        }
    }
}
