using System.Diagnostics;
using Islands.Runtime.Execution.Hosting;
using Islands.Runtime.Execution.Messages;

namespace Islands.Runtime.Execution.Supervision;

/// <summary>
/// A coordinator's right to work: the backing of a majority of the seeds, which runs out unless it is renewed. Its time counts
/// from before the asking, so it ends here before any seed backs a successor. Any thread may read it.
/// </summary>
internal sealed class CoordinatorLease(NodeServices node, ClusterRules rules)
{
    private readonly Lock _gate = new();
    private readonly Dictionary<NodeId, long> _backedAt = [];
    private readonly HashSet<NodeId> _asking = [];
    private bool _wasHeld;
    private bool _isReleased;

    public bool IsHeld => IsBackedBy(Needed);

    /// <summary>Whether it was held and has ended for now, so that another coordinator may be at work.</summary>
    public bool HasLapsed
    {
        get
        {
            lock (_gate)
            {
                return _wasHeld && HasRunOut;
            }
        }
    }

    /// <summary>Whether it has run out, and too few of the seeds that knew this coordinator are left to renew it.</summary>
    public bool IsLost
    {
        get
        {
            lock (_gate)
            {
                return _wasHeld && !_isReleased && HasRunOut && Seeds.Count(_backedAt.ContainsKey) < Needed;
            }
        }
    }

    /// <summary>With an even number of seeds, one that joins raises the number needed. That does not end the lease.</summary>
    private bool HasRunOut => !IsBackedBy(rules.Quorum.ToGoOn);

    private NodeId[] Seeds => [.. node.Members.Members.Where(member => member.IsSeed).Select(member => member.Id)];

    private int Needed => rules.Quorum.Among(node.Members.Working.Count(member => member.IsSeed));

    /// <summary>Asks every seed that has answered the last time.</summary>
    public void Renew()
    {
        lock (_gate)
        {
            foreach (var seed in Seeds.Where(seed => !_isReleased && _asking.Add(seed)))
            {
                _ = AskAsync(seed);
            }
        }
    }

    public void Release()
    {
        lock (_gate)
        {
            _isReleased = true;
        }

        Array.ForEach(Seeds, seed => node.Router.Ask(new Contact(seed, LeaseGrantor.Name), new ReleaseLease(node.Router.Self)));
    }

    private bool IsBackedBy(int seeds)
    {
        lock (_gate)
        {
            return !_isReleased && _backedAt.Values.Count(at => Stopwatch.GetElapsedTime(at) < rules.Lease) >= seeds;
        }
    }

    private async Task AskAsync(NodeId seed)
    {
        var asked = Stopwatch.GetTimestamp();
        var answer = await node.Router.Ask(new Contact(seed, LeaseGrantor.Name), new RenewLease(node.Router.Self))
            .ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        lock (_gate)
        {
            _asking.Remove(seed);

            // A seed that came after the lease ran out may have served another coordinator meanwhile, and forgotten it.
            if (answer is Done && (!_wasHeld || !HasRunOut || _backedAt.ContainsKey(seed)))
            {
                _backedAt[seed] = asked;
                _wasHeld |= IsHeld;
            }
        }
    }
}
