using System.Collections.Concurrent;
using System.Diagnostics;
using Islands.Runtime.Execution.Supervision;

namespace Islands.Runtime.Cluster;

/// <summary>
/// Finds the cluster, or founds it. Akka alone would wait for the first seed; here any majority of the seeds will do. Each seed
/// promises itself to one founder at a time, so two majorities cannot found two clusters.
/// </summary>
internal sealed class ClusterBootstrap(NodeOptions options, Func<Handshake> own, LinkCheck links, Action<string> complain)
{
    private const int QuietRefusals = 1;
    private const int LongestRestSeconds = 10;
    private static readonly TimeSpan PromiseLasts = TimeSpan.FromSeconds(5);

    private readonly Lock _gate = new();
    private readonly ConcurrentDictionary<Endpoint, string> _faults = new();
    private Guid _promisedTo;
    private long _promisedAt;

    public Quorum Quorum { get; } = options.Settings.QuorumOf(options.Seeds.Count);

    /// <summary>Why the node is not yet in a cluster.</summary>
    public string State { get; private set; } = "it is starting";

    /// <summary>Why it stays out of a cluster that it has found. Its handshakes tell the seeds.</summary>
    public string? Obstacle { get; private set; }

    public bool Promise(Guid founder)
    {
        lock (_gate)
        {
            if (_promisedTo != founder && _promisedTo != Guid.Empty && Stopwatch.GetElapsedTime(_promisedAt) < PromiseLasts)
            {
                return false;
            }

            (_promisedTo, _promisedAt) = (founder, Stopwatch.GetTimestamp());
            return true;
        }
    }

    /// <summary>Whether this node is one of the seeds, under its own name or another.</summary>
    public async Task<bool> IsSeedAsync() =>
        options.Seeds.Contains(options.Advertised)
            || (await ShakeHandsAsync(options.Seeds, own())).Any(seed => seed.Process == own().Process);

    /// <summary>The addresses of seeds that are up in a cluster.</summary>
    public async Task<string[]> FindMembersAsync() => MembersOf(await ShakeHandsAsync(options.Seeds, own()));

    /// <summary>
    /// Waits until there is a cluster to join, and gives its seeds; or gives none, if this node is to found it.
    /// </summary>
    /// <param name="isSeed">Whether this node is a seed.</param>
    /// <param name="isWary">Whether its last membership went wrong, so that its links are tried both ways.</param>
    /// <param name="stop">Ends the wait.</param>
    public async Task<string[]> FindClusterAsync(bool isSeed, bool isWary, CancellationToken stop)
    {
        var refusals = 0;
        while (true)
        {
            var seeds = await ShakeHandsAsync(options.Seeds, own(), mayGiveUp: !isSeed).WaitAsync(stop);
            if (MembersOf(seeds) is [_, ..] members)
            {
                var all = Array.Find(seeds, seed => seed.Address == members[0])!.Members;
                var others = all.Select(member => Endpoint.Parse(member, "--advertise"));
                if (await links.FindObstacleAsync(others, isWary).WaitAsync(stop) is not { } obstacle)
                {
                    (State, Obstacle) = ("it is joining", null);
                    return members;
                }

                // A member that has just died is soon given up, so the first refusals are no news.
                State = obstacle;
                if (++refusals > QuietRefusals)
                {
                    Obstacle = obstacle;
                    complain($"Staying out of the cluster: {obstacle}.");
                    await FindMembersAsync().WaitAsync(stop);
                }

                await Task.Delay(TimeSpan.FromSeconds(Math.Min(refusals, LongestRestSeconds)), stop);
                continue;
            }

            (refusals, Obstacle) = (0, null);

            var isFirst = seeds.Length >= Quorum.Needed
                && seeds.MinBy(seed => seed.Address, StringComparer.Ordinal)!.Process == own().Process;
            if (isFirst && await WinPromisesAsync(seeds).WaitAsync(stop))
            {
                return [];
            }

            if (seeds.Length < Quorum.Needed)
            {
                State = $"{seeds.Length} of its {Quorum.Seeds} seeds answer, and it takes {Quorum.Needed} to form the cluster";
                var causes =
                    options.Seeds.Where(_faults.ContainsKey).Select(seed => $" {seed}: {_faults.GetValueOrDefault(seed)}.");
                complain($"Waiting: {State}.{string.Concat(causes)}");
            }

            await Task.Delay(300, stop);
        }
    }

    /// <summary>Whether the seeds that are missing here have a cluster of their own, with the better claim to go on.</summary>
    public async Task<bool> IsOutrankedAsync()
    {
        var ours = own();
        if (2 * ours.Seeds > Quorum.Seeds || ours.Members is not [var oldest, ..])
        {
            return false;
        }

        var absent = await ShakeHandsAsync(options.Seeds.Where(seed => !ours.Members.Contains(seed.ToString())), ours);
        return Array.Exists(absent, theirs => theirs.Members is [var theirOldest, ..]
            && !theirs.Members.Intersect(own().Members).Any()
            && (theirs.Seeds > ours.Seeds || (theirs.Seeds == ours.Seeds && string.CompareOrdinal(theirOldest, oldest) < 0)));
    }

    private static string[] MembersOf(Handshake[] seeds)
    {
        var clusters = seeds.Where(seed => seed.Members.Length > 0).GroupBy(seed => seed.Members[0]);
        return [.. clusters.MaxBy(cluster => cluster.First().Seeds)?.Select(seed => seed.Address) ?? []];
    }

    private async Task<bool> WinPromisesAsync(Handshake[] seeds)
    {
        var asked = Stopwatch.GetTimestamp();
        var answers =
            await ShakeHandsAsync(
                seeds.Select(seed => Endpoint.Parse(seed.Address, "--advertise")), own() with { Founding = true });
        return MembersOf(answers).Length == 0 && answers.Count(seed => seed.Founding) >= Quorum.Needed
            && Stopwatch.GetElapsedTime(asked) < PromiseLasts / 2 && Promise(own().Process);
    }

    private async Task<Handshake[]> ShakeHandsAsync(IEnumerable<Endpoint> seeds, Handshake handshake, bool mayGiveUp = false)
    {
        var calls = seeds.Select(seed => CallAsync(seed, handshake)).ToList();
        var answers = new List<(Handshake? Handshake, string? Mismatch)>();
        Task grace = new TaskCompletionSource().Task;
        while (calls.Count > 0 && await Task.WhenAny([.. calls, grace]) is Task<(Handshake? Handshake, string? Mismatch)> call)
        {
            calls.Remove(call);
            answers.Add(await call);

            // With enough answers in, a seed that hangs is not worth its whole timeout.
            if (answers.Count(answer => answer.Handshake is not null) == Quorum.Needed && answers[^1].Handshake is not null)
            {
                grace = Task.Delay(1000);
            }
        }

        // A seed outlasts a stranger at another seed's address; any other node has simply been pointed at the wrong cluster.
        var mismatches = answers.Select(answer => answer.Mismatch).OfType<string>().ToList();
        if (mayGiveUp && answers.TrueForAll(answer => answer.Handshake is null) && mismatches is [var cause, ..])
        {
            throw new RunFailedException(cause);
        }

        mismatches.ForEach(complain);
        return [.. answers.Select(answer => answer.Handshake).OfType<Handshake>().DistinctBy(seed => seed.Process)];
    }

    private async Task<(Handshake? Handshake, string? Mismatch)> CallAsync(Endpoint seed, Handshake handshake)
    {
        try
        {
            // A node may be unable to reach itself at the address that it advertises.
            var address = seed == options.Advertised ? options.OwnDoor : seed;
            using var session =
                await ClientSession.OpenAsync(address, options.Certificates, handshake, options.Settings.HandshakeTimeout);
            _faults.TryRemove(seed, out _);
            return (session.Peer, null);
        }
        catch (MismatchException mismatch)
        {
            return (null, mismatch.Message);
        }
        catch (Exception fault) when (ClientSession.IsBreak(fault))
        {
            _faults[seed] = ClientSession.Describe(fault);
            return (null, null);
        }
    }
}
