using System.Collections.Concurrent;
using System.Diagnostics;
using Islands.Runtime.Execution.Actors;
using Islands.Runtime.Execution.Hosting;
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
    private static readonly TimeSpan JoinLimit = TimeSpan.FromSeconds(30);

    /// <summary>A membership that ends sooner than this is a sign of a lasting fault.</summary>
    private static readonly TimeSpan ShortLife = TimeSpan.FromSeconds(45);

    private readonly Guid _process = Guid.NewGuid();
    private readonly ConcurrentDictionary<string, long> _complaints = new();
    private readonly NodeOptions _options;
    private readonly Action<string> _log;
    private readonly IDisposable _lock;
    private readonly RecordStore _store;
    private readonly ClusterBootstrap _bootstrap;
    private readonly LinkCheck _links;
    private readonly LeaseGrantor _grantor;
    private volatile bool _usesIPv6;
    private volatile Membership? _membership;
    private volatile bool _isLooking = true;

    public ClusterNode(NodeOptions options, Action<string> log)
    {
        (_options, _log) = (options, log);
        Directory.CreateDirectory(options.DataFolder);
        var wasKilled = FolderLock.WasLeftIn(options.DataFolder);
        _lock = FolderLock.Take(options.DataFolder);
        _store = RecordStore.Open(Path.Combine(options.DataFolder, DatabaseName));
        _links = new LinkCheck(options, OwnGreeting);
        _bootstrap = new ClusterBootstrap(options, OwnGreeting, _links, Complain);
        _grantor = new LeaseGrantor(options.Settings.Lease, mayHavePromised: wasKilled && options.Seeds.Count > 1);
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
        if (_options.Listen.Host == "0.0.0.0" && await HostNames.LacksAsync(_options.Advertised, inIPv6: false))
        {
            throw new InputException(
                $"{_options.Advertised.Host} has only an IPv6 address, so the node must listen on [::]:{_options.Listen.Port}.");
        }

        var shortLives = 0;
        for (var isFirst = true; !stop.IsCancellationRequested; isFirst = false)
        {
            var isSeed = await _bootstrap.IsSeedAsync();
            _usesIPv6 = _options.Settings.UsesIPv6 || await HostNames.NeedIPv6Async([_options.Advertised, .. _options.Seeds]);
            await using var membership = _membership = Start(isSeed, stop);
            try
            {
                await Task.Delay(isFirst ? TimeSpan.Zero : RestBeforeRejoining(isSeed, shortLives), stop);
                var life = await LiveAsync(membership, isSeed, isWary: !isFirst, stop);
                shortLives = life < ShortLife ? shortLives + 1 : 0;
                _log("This node is no longer part of its cluster, and will rejoin.");
            }
            catch (OperationCanceledException) when (stop.IsCancellationRequested)
            {
                await membership.LeaveAsync();
            }

            _membership = null;
        }
    }

    public async Task<Handshake> AnswerHandshakeAsync(Handshake caller)
    {
        if (caller.Obstacle is { } obstacle && caller.Process != _process)
        {
            Complain($"Node {caller.Address} stays out of the cluster: {obstacle}.");
            _ = AskAsync(new StaysOut(caller.Address, obstacle));
        }

        var fault = caller.AsksCallBack ? await _links.CallBackAsync(caller) : null;
        var isPromised = caller.Founding && _isLooking && _bootstrap.Promise(caller.Process);
        return OwnGreeting() with { Founding = isPromised, CallBackFault = fault };
    }

    public Task<IMessage> AskAsync(IMessage request) => _membership is { IsUp: true } membership
        ? membership.AskCoordinator(request)
        : Task.FromResult<IMessage>(
            new Refusal(RefusalKind.Unavailable, $"{_options.Advertised} is in no cluster yet: {_bootstrap.State}."));

    public void Dispose()
    {
        _store.Dispose();
        _lock.Dispose();
    }

    /// <summary>
    /// Both ends of a broken link are downed together. They come back at different times, seeds first, so that the later one
    /// finds the other a member and stays out. A node that is downed again and again rests ever longer.
    /// </summary>
    private static TimeSpan RestBeforeRejoining(bool isSeed, int shortLives)
    {
        const double Longest = 60, AfterSeeds = 3;
        var backOff = shortLives < 2 ? 0 : Math.Min(Longest, Math.Pow(2, shortLives)) * Random.Shared.NextDouble();
        return TimeSpan.FromSeconds(backOff + (isSeed ? 0 : AfterSeeds));
    }

    private Membership Start(bool isSeed, CancellationToken stop)
    {
        try
        {
            return new Membership(_options, new MembershipContext(isSeed, _usesIPv6, _store, _grantor, _log, stop));
        }
        catch (Exception fault)
        {
            throw new RunFailedException(
                $"Akka.NET did not start; check the --config file, if there is one. {fault.GetBaseException().Message}", fault);
        }
    }

    /// <summary>Returns how long the node was, or tried to be, a member.</summary>
    private async Task<TimeSpan> LiveAsync(Membership membership, bool isSeed, bool isWary, CancellationToken stop)
    {
        _isLooking = true;
        var members = await _bootstrap.FindClusterAsync(isSeed, isWary, stop);
        _isLooking = false;
        if (members.Length == 0)
        {
            membership.Found();
        }
        else
        {
            membership.Join(members);
        }

        var life = Stopwatch.StartNew();
        while (!await Within(LookAroundEvery, membership.Removed, stop))
        {
            if (!membership.HasHadMajority && life.Elapsed > JoinLimit + _options.Settings.HandshakeTimeout)
            {
                _log(membership.Up.IsCompleted ? "Too few seeds have joined." : "The cluster has not taken this node in.");
                break;
            }

            var goesOn = membership.Up.IsCompleted
                ? !await _bootstrap.IsOutrankedAsync().WaitAsync(stop)
                : members.Length == 0 || (await _bootstrap.FindMembersAsync().WaitAsync(stop)).Length > 0;
            if (!goesOn)
            {
                break;
            }
        }

        return life.Elapsed;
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
            UsesIPv6 = _usesIPv6,
            Obstacle = _bootstrap.Obstacle,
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
