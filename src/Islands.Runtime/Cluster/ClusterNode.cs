using System.Collections.Concurrent;
using System.Diagnostics;
using Islands.Runtime.Execution.Actors;
using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Storage;

namespace Islands.Runtime.Cluster;

/// <summary>
/// The process behind <c>islands node</c>: a store, a listener, and one membership after another until it is stopped.
/// </summary>
internal sealed class ClusterNode : INodeServer, IDisposable
{
    public const string DatabaseName = "node.db";

    private static readonly TimeSpan ComplainEvery = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan LookAroundEvery = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan JoinLimit = TimeSpan.FromMinutes(1);

    private readonly Guid _process = Guid.NewGuid();
    private readonly ConcurrentDictionary<string, long> _complaints = new();
    private readonly NodeOptions _options;
    private readonly Action<string> _log;
    private readonly IDisposable _lock;
    private readonly RecordStore _store;
    private readonly ClusterBootstrap _bootstrap;
    private volatile Membership? _membership;
    private volatile bool _isLooking = true;

    public ClusterNode(NodeOptions options, Action<string> log)
    {
        (_options, _log) = (options, log);
        Directory.CreateDirectory(options.DataFolder);
        _lock = FolderLock.Take(options.DataFolder);
        _store = RecordStore.Open(Path.Combine(options.DataFolder, DatabaseName));
        _bootstrap = new ClusterBootstrap(options, OwnGreeting, Complain);
        ScratchFolder.Remove(Path.Combine(options.DataFolder, "scratch"));
    }

    public int InnerPort => _membership?.InnerPort ?? throw new IOException("The node is between two memberships.");

    public async Task RunAsync(CancellationToken stop)
    {
        using var listener =
            new NodeListener(_options.Listen, _options.Certificates, _options.Settings.HandshakeTimeout, this, Complain);
        _log(
            $"Listening on {_options.Listen} as {_options.Advertised}, "
            + $"with {_options.Workers} workers and its data in {_options.DataFolder}.");
        while (!stop.IsCancellationRequested)
        {
            var isSeed = await _bootstrap.IsSeedAsync();
            await using var membership = _membership = Start(isSeed);
            try
            {
                await LiveAsync(membership, isSeed, stop);
                _log("This node is no longer part of its cluster, and will rejoin.");
            }
            catch (OperationCanceledException) when (stop.IsCancellationRequested)
            {
                await membership.LeaveAsync();
            }

            _membership = null;
        }
    }

    public Handshake AnswerHandshake(Handshake caller) =>
        OwnGreeting() with { Founding = caller.Founding && _isLooking && _bootstrap.Promise(caller.Process) };

    public Task<IMessage> AskAsync(IMessage request) => _membership is { IsUp: true } membership
        ? membership.AskCoordinator(request)
        : Task.FromResult<IMessage>(
            new Refusal(RefusalKind.Unavailable, $"{_options.Advertised} is in no cluster yet: {_bootstrap.State}."));

    public void Dispose()
    {
        _store.Dispose();
        _lock.Dispose();
    }

    private Membership Start(bool isSeed)
    {
        try
        {
            return new Membership(_options, isSeed, _store, _log);
        }
        catch (Exception fault)
        {
            throw new RunFailedException(
                $"Akka.NET did not start; check the --config file, if there is one. {fault.GetBaseException().Message}", fault);
        }
    }

    private async Task LiveAsync(Membership membership, bool isSeed, CancellationToken stop)
    {
        _isLooking = true;
        var members = await _bootstrap.FindClusterAsync(isSeed, stop);
        _isLooking = false;
        if (members.Length == 0)
        {
            membership.Found(_bootstrap.Quorum);
        }
        else
        {
            membership.Join(members);
        }

        var joining = Stopwatch.StartNew();
        while (!await Within(LookAroundEvery, membership.Removed, stop))
        {
            var goesOn = membership.Up.IsCompleted
                ? !await _bootstrap.IsOutrankedAsync().WaitAsync(stop)
                : joining.Elapsed < JoinLimit
                    && (members.Length == 0 || (await _bootstrap.FindMembersAsync().WaitAsync(stop)).Length > 0);
            if (!goesOn)
            {
                return;
            }
        }
    }

    private static async Task<bool> Within(TimeSpan limit, Task task, CancellationToken stop)
    {
        await Task.WhenAny(task, Task.Delay(limit, stop));
        stop.ThrowIfCancellationRequested();
        return task.IsCompleted;
    }

    private Handshake OwnGreeting()
    {
        Member[] members = _membership is { IsUp: true } membership ? [.. membership.Node.Members.Members] : [];
        return new Handshake(Handshake.OwnVersion)
        {
            Address = _options.Advertised.ToString(),
            Process = _process,
            Members = [.. members.Select(member => member.Id.Address)],
            Seeds = members.Count(member => member.IsSeed),
        };
    }

    /// <summary>Logs what may recur many times a second, once a minute.</summary>
    private void Complain(string text)
    {
        foreach (var stale in _complaints.Where(complaint => Stopwatch.GetElapsedTime(complaint.Value) > ComplainEvery))
        {
            _complaints.TryRemove(stale);
        }

        if (_complaints.TryAdd(text, Stopwatch.GetTimestamp()))
        {
            _log(text);
        }
    }
}
