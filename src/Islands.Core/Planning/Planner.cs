using System.Runtime.InteropServices;
using Islands.Core.Contracts;
using Islands.Core.Evolution;
using Islands.Core.Migration;
using Islands.Core.State;

namespace Islands.Core.Planning;

/// <summary>
/// A pure function from the reports up to epoch e to each island's quota for epoch e + 2, or to a stop. Exact budgets, the
/// stop rules other than time, and the allocation live here. In free mode each report is answered at once instead.
/// </summary>
internal sealed class Planner
{
    private const int StateVersion = 2;
    private const int NotStopped = -1;
    private const int HopelessStop = -2;

    private readonly RunSpec _spec;
    private readonly EpochSchedule _schedule;
    private readonly Allocation _allocation;
    private readonly Dictionary<int, List<EpochReport>> _reports = [];
    private readonly List<Grant> _outstanding = [];
    private readonly bool[] _isDone;
    private long _budget;
    private long _granted;
    private int _nextEpoch;
    private int _stop = NotStopped;

    // For free mode alone. They are not saved, since a restored free run is planned afresh.
    private Queue<int> _idle = [];
    private (long[] Quotas, long Before, long Total) _round = ([], 0, 0);
    private int _reportsUntilSharing;
    private readonly bool[] _hasOpenPoints;

    public Planner(RunSpec spec)
    {
        _spec = spec;
        _schedule = new EpochSchedule(spec);
        _allocation = Allocation.For(spec);
        _isDone = new bool[spec.IslandCount];
        _hasOpenPoints = new bool[spec.IslandCount];
        _budget = spec.Budget ?? long.MaxValue;
        Log = new RunLog(spec);
        PlanAhead();
    }

    public RunLog Log { get; }

    /// <summary>The grants that have not been accounted for, in the order of their epochs.</summary>
    public IReadOnlyList<Grant> Outstanding => _outstanding;

    /// <summary>The number of epochs that are accounted for. It has no meaning in free mode.</summary>
    public int Epoch { get; private set; }

    /// <summary>The first epoch that no island has a grant for.</summary>
    public int NextEpoch => _nextEpoch;

    public long? Budget => _budget == long.MaxValue ? null : _budget;

    /// <summary>With <c>parallel: auto</c>, how many more points the workers want now. The next grant makes them up.</summary>
    public int Shortfall { get; set; }

    /// <summary>Whether any of the budget has been neither spent nor granted.</summary>
    public bool HasBudgetLeft => _stop == NotStopped && Unclaimed > 0;

    public bool IsFinished => _stop != NotStopped && _outstanding.Count == 0;

    public StopReason? StopReason => _stop >= 0 ? (StopReason)_stop : null;

    private bool IsFree => _spec.IsFree;

    private long Unclaimed => _budget - Log.Evaluations - _granted;

    /// <summary>Takes a report, in any order across islands, and returns the grants that follow from it.</summary>
    public IReadOnlyList<Grant> Receive(EpochReport report)
    {
        if (IsFree)
        {
            _outstanding.RemoveAll(grant => grant.Island == report.Island);
            Record([report]);
            _hasOpenPoints[report.Island] = report.OpenPoints > 0;
            _idle.Enqueue(report.Island);
            return GrantIdleIslands();
        }

        if (!_reports.TryGetValue(report.Epoch, out var reports))
        {
            _reports[report.Epoch] = reports = new List<EpochReport>(_spec.IslandCount);
        }

        reports.Add(report);
        if (reports.Count < _spec.IslandCount)
        {
            return [];
        }

        // Each island reports in order, so epochs are completed in order.
        _reports.Remove(Epoch++);
        reports.Sort((a, b) => a.Island.CompareTo(b.Island));
        _outstanding.RemoveRange(0, _spec.IslandCount);
        Record(reports);
        return _stop == NotStopped ? PlanEpoch() : [];
    }

    /// <summary>Lets a run go on to a larger total, also one that had spent its budget or stalled.</summary>
    public void Raise(long budget)
    {
        _budget = budget;
        if (StopReason is Contracts.StopReason.Evaluations or Contracts.StopReason.EvaluationsPerVariable
            or Contracts.StopReason.Stall)
        {
            _stop = NotStopped;
            Log.ForgiveStall();
            PlanAhead();
        }
    }

    /// <summary>
    /// In free mode islands are saved at different moments, so the counts are taken again from the restored islands.
    /// </summary>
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

        _stop = NotStopped;
        _stop = FindStop();
        PlanAhead();
    }

    /// <summary>Reports of an epoch that is not yet whole are left out: they come again when the islands repeat it.</summary>
    public void Persist(StateCodec state) => state.Part(StateVersion, PersistPlan);

    private void PersistPlan(StateCodec state)
    {
        Epoch = state.Synced(Epoch);
        state.Sync(ref _nextEpoch);
        state.Sync(ref _budget);
        state.Sync(ref _granted);
        state.Sync(ref _stop);
        state.Sync(_isDone.AsSpan());
        CollectionsMarshal.SetCount(_outstanding, state.SyncCount(_outstanding.Count));
        foreach (ref var grant in CollectionsMarshal.AsSpan(_outstanding))
        {
            grant = grant.Persist(state);
        }

        Log.Persist(state);
        state.Part(_allocation.StateVersion, _allocation.Persist);
    }

    private void Record(List<EpochReport> reports)
    {
        foreach (var report in reports)
        {
            _granted -= report.Quota;
            _isDone[report.Island] = report.IsDone;
        }

        Log.Record(reports);
        _allocation.Observe(reports);
        if (_stop < 0 || Log.TargetValue is not null)
        {
            _stop = FindStop();
        }
    }

    private int FindStop()
    {
        var reason = Log.TargetValue is { } value ? _spec.TargetMetBy(value)
            : Log.Evaluations >= _budget ? BudgetKey()
            : !_isDone.Contains(false) ? Contracts.StopReason.Generations
            : Log.EvaluationsSinceImprovement >= _spec.Stop.Stall ? Contracts.StopReason.Stall
            : null;
        return (int?)reason ?? (Log.Best is null && Log.Evaluations >= StopOptions.FailuresTolerated ? HopelessStop : NotStopped);
    }

    private StopReason? BudgetKey() =>
        _budget == _spec.Stop.EvaluationsPerVariable * _spec.Space.Dimension && _budget != _spec.Stop.Evaluations
            ? Contracts.StopReason.EvaluationsPerVariable
            : Contracts.StopReason.Evaluations;

    private void PlanAhead()
    {
        if (IsFree)
        {
            _idle = new(Enumerable.Range(0, _spec.IslandCount).Except(_outstanding.Select(grant => grant.Island)));
            _reportsUntilSharing = 0;
            GrantIdleIslands();
        }

        while (!IsFree && _nextEpoch < Epoch + MigrantBatch.Lag)
        {
            PlanEpoch();
        }
    }

    private Grant[] PlanEpoch()
    {
        var before = Log.Evaluations + _granted;
        var quotas = Share(before, _nextEpoch);
        var total = quotas.Sum();
        var grants = new Grant[quotas.Length];
        for (var i = 0; i < grants.Length; i++)
        {
            grants[i] = new Grant(i, _nextEpoch, quotas[i], before, total);
        }

        if (_spec.Parallel.IsGiven)
        {
            total += Widen(grants, Unclaimed - total);
        }

        _nextEpoch++;
        _granted += total;
        _outstanding.AddRange(grants);
        return grants;
    }

    /// <summary>
    /// Has each island hand out its whole quota. The other islands keep the workers busy while one waits for the last points of
    /// its batch; an island that has most of the epoch gets more quota to do that itself. Returns how much more.
    /// </summary>
    private long Widen(Grant[] grants, long unclaimed)
    {
        var added = 0L;
        foreach (ref var grant in grants.AsSpan())
        {
            var cover = Math.Clamp(_spec.Parallel.Workers - (grant.RunDuring - grant.Quota), 0, unclaimed - added);
            cover = Math.Min(cover, grant.Quota);
            grant = grant with { Width = (int)grant.Quota, Quota = grant.Quota + cover };
            added += cover;
        }

        return added;
    }

    private List<Grant> GrantIdleIslands()
    {
        var grants = new List<Grant>();
        if (_stop != NotStopped)
        {
            return grants;
        }

        // Sharing out once a round, and not for every report, keeps a round's cost in proportion to the islands.
        if (--_reportsUntilSharing <= 0)
        {
            var before = Log.Evaluations + _granted;
            var quotas = Share(before, _nextEpoch++);
            (_round, _reportsUntilSharing) = ((quotas, before, quotas.Sum()), quotas.Length);
        }

        for (var waiting = _idle.Count; waiting > 0 && (Unclaimed > 0 || _spec.Parallel.IsGiven); waiting--)
        {
            var island = _idle.Dequeue();
            if (Unclaimed <= 0 && !_hasOpenPoints[island])
            {
                _idle.Enqueue(island);
            }
            else if (!_isDone[island] || _hasOpenPoints[island])
            {
                grants.Add(FreeGrant(island));
                _granted += grants[^1].Quota;
            }
        }

        _outstanding.AddRange(grants);
        return grants;
    }

    private Grant FreeGrant(int island)
    {
        var share = Math.Max(1, _round.Quotas[island]);
        var quota = Math.Min(Math.Max(share, Shortfall), Math.Max(0, Unclaimed));
        var width = _spec.Parallel switch
        {
            { IsAuto: true } => (int)Math.Min(Shortfall, quota),
            { IsGiven: true } => (int)quota,
            _ => 0,
        };
        Shortfall = 0;
        return new Grant(island, Log.Islands[island].Epochs, quota, _round.Before, _round.Total, width);
    }

    /// <summary>Whole quotas in proportion to the allocation's weights, adding up to exactly the epoch's size.</summary>
    private long[] Share(long before, int epoch)
    {
        var quotas = new long[_spec.IslandCount];
        var startPoints = before == 0 ? Math.Min(_spec.Space.Start.Count, Unclaimed) : 0;
        var size = Math.Min(_schedule.EpochSize(before), Unclaimed - startPoints);
        var weights = new double[quotas.Length];
        _allocation.Weigh(weights, Math.Min(1, before / (double)_spec.ScheduledBudget));
        var active = Enumerable.Range(0, quotas.Length).Where(i => !_isDone[i]).ToArray();
        var total = active.Sum(i => weights[i]);
        var (reached, given) = (0.0, 0L);
        for (var k = 0; k < active.Length; k++)
        {
            // The turn moves on with the epoch, so that rounding favours no island for long.
            var island = active[(k + epoch) % active.Length];
            reached += total > 0 ? weights[island] / total : 1.0 / active.Length;
            var upTo = k == active.Length - 1 ? size : Math.Clamp((long)Math.Round(reached * size), given, size);
            (quotas[island], given) = (upTo - given, upTo);
        }

        quotas[0] += startPoints;
        return quotas;
    }
}
