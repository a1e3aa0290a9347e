using Islands.Core.Contracts;
using Islands.Core.Evolution;

namespace Islands.Core.Planning;

/// <summary>
/// Planning for islands that never wait for each other. None of this state is saved, since a restored run is planned afresh.
/// </summary>
internal sealed partial class Planner
{
    private readonly bool[] _hasOpenPoints;
    private Queue<int> _idle = [];
    private (long[] Quotas, long Before, long Total) _round = ([], 0, 0);
    private int _reportsUntilSharing;

    /// <summary>With <c>parallel: auto</c>, how many more points the workers want now. The next grant makes them up.</summary>
    public int Shortfall { get; set; }

    /// <summary>Free islands are saved at different moments, so the counts are taken again from the restored islands.</summary>
    public void Rebase(IReadOnlyList<Island> islands)
    {
        Log.Rebase(islands);
        Array.Clear(_isDone);
        _outstanding.Clear();
        _granted = islands.Sum(island => island.OpenCount);
        foreach (var island in islands)
        {
            _hasOpenPoints[island.Index] = island.OpenCount > 0;
        }

        if (_remeasurement is { IsDone: false })
        {
            _remeasurement.Reset();
        }

        _stop = FindStop();
        PlanFreeAfresh();
    }

    private List<Grant> ReceiveFree(EpochReport report)
    {
        _outstanding.RemoveAll(grant => grant.Island == report.Island);
        Record([report]);
        _hasOpenPoints[report.Island] = report.OpenPoints > 0;
        _idle.Enqueue(report.Island);
        return GrantIdleIslands();
    }

    private void PlanFreeAfresh()
    {
        _idle = new(Enumerable.Range(0, _spec.IslandCount).Except(_outstanding.Select(grant => grant.Island)));
        _reportsUntilSharing = 0;
        GrantIdleIslands();
    }

    private List<Grant> GrantIdleIslands()
    {
        var grants = new List<Grant>();
        if (_idle.Count > 0 && GoesOn && PointsToAssign() is [_, ..] assigned)
        {
            Give(Assign(FreeGrant(_idle.Dequeue(), share: 0), assigned));
        }

        // Sharing out once a round, and not for every report, keeps a round's cost in proportion to the islands.
        if (_stop == NotStopped && --_reportsUntilSharing <= 0)
        {
            var before = Log.Evaluations + _granted;
            var quotas = Share(before, _nextEpoch++);
            _round = (quotas, before, quotas.Sum());
            _reportsUntilSharing = quotas.Length;
        }

        // Open points have been paid for, so their islands go on until they are counted. Only a met target abandons them.
        var mayHaveOpenPoints = _spec.Parallel.IsGiven && Log.TargetValue is null;
        for (var waiting = _idle.Count; waiting > 0 && (HasBudgetLeft || mayHaveOpenPoints); waiting--)
        {
            var island = _idle.Dequeue();
            if (HasBudgetLeft && !_isDone[island])
            {
                Give(FreeGrant(island, Math.Max(Math.Max(1, _round.Quotas[island]), Shortfall)));
            }
            else if (_hasOpenPoints[island])
            {
                Give(FreeGrant(island, share: 0));
            }
            else
            {
                _idle.Enqueue(island);
            }
        }

        return grants;

        void Give(Grant grant)
        {
            grants.Add(grant);
            _outstanding.Add(grant);
            _granted += grant.Quota;
            Shortfall = 0;
        }
    }

    private Grant FreeGrant(int island, long share)
    {
        var quota = Math.Min(share, Unclaimed);
        var width = _spec.Parallel switch
        {
            { IsAuto: true } => (int)Math.Min(Shortfall, quota),
            { IsGiven: true } => (int)quota,
            _ => 0,
        };
        return new Grant(island, Log.Islands[island].Epochs, quota, _round.Before, _round.Total, width)
        {
            TracksPoints = Tracks(quota),
        };
    }
}
