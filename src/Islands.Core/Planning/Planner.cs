using System.Runtime.InteropServices;
using Islands.Core.Contracts;
using Islands.Core.Migration;
using Islands.Core.State;

namespace Islands.Core.Planning;

/// <summary>
/// A pure function from the reports up to epoch e to each island's quota for epoch e + 2, or to a stop. Exact budgets, the
/// stop rules other than time, and the allocation live here. In free mode each report is answered at once instead.
/// </summary>
internal sealed partial class Planner
{
    private const int StateVersion = 2;
    private const int NotStopped = -1;
    private const int HopelessStop = -2;

    private readonly RunSpec _spec;
    private readonly EpochSchedule _schedule;
    private readonly Allocation _allocation;
    private readonly ConvergenceRule? _convergence;
    private readonly Remeasurement? _remeasurement;
    private readonly Dictionary<int, List<EpochReport>> _reports = [];
    private readonly List<Grant> _outstanding = [];
    private readonly bool[] _isDone;
    private long _budget;
    private long _granted;
    private int _nextEpoch;
    private int _stop = NotStopped;

    public Planner(RunSpec spec)
    {
        _spec = spec;
        _schedule = new EpochSchedule(spec);
        _allocation = Allocation.For(spec);
        _convergence = spec.Stop.Converged ? new ConvergenceRule(spec) : null;
        _remeasurement = spec.Problem is { IsNoisy: true, Objectives: 1 } ? new Remeasurement(spec) : null;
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

    /// <summary>Whether the search may have any more of the budget than it has been granted.</summary>
    public bool HasBudgetLeft => _stop == NotStopped && Unclaimed > 0;

    public bool IsFinished => !GoesOn && _outstanding.Count == 0;

    public StopReason? StopReason => _stop >= 0 ? (StopReason)_stop : null;

    /// <summary>The answer of a finished run whose objective is noisy.</summary>
    public MeasuredPoint? Measured => _remeasurement?.Result;

    /// <summary>
    /// Whether a long search for a first defined point is worth it. Whoever evaluates sets this to false if the objective is
    /// slow or seems broken. It only decides when a run that has nothing gives up.
    /// </summary>
    public bool IsPatient { get; set; } = true;

    /// <summary>After so many evaluations, a run ends if all have failed.</summary>
    public long FailuresTolerated =>
        _spec.Stop.Failures ?? (IsPatient ? StopOptions.UndefinedPointsTolerated : StopOptions.FailuresTolerated);

    private long Reserve => _remeasurement is null || Budget is null ? 0 : Remeasurement.ReserveOf(Budget);

    private long Unclaimed => Math.Max(0, _budget - Reserve - Log.Evaluations - _granted);

    private bool GoesOn => _stop == NotStopped || IsRemeasuring;

    private bool IsRemeasuring => _stop >= 0 && _remeasurement is { IsDone: false } && Log.TargetValue is null;

    /// <summary>Takes a report, in any order across islands, and returns the grants that follow from it.</summary>
    public IReadOnlyList<Grant> Receive(EpochReport report)
    {
        if (_spec.IsFree)
        {
            return ReceiveFree(report);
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
        return GoesOn ? PlanEpoch() : [];
    }

    /// <summary>Lets a run go on to a larger total, also one that had spent its budget, stalled or converged.</summary>
    public void Raise(long budget)
    {
        _budget = budget;
        if (StopReason is Contracts.StopReason.Evaluations or Contracts.StopReason.EvaluationsPerVariable
            or Contracts.StopReason.Stall or Contracts.StopReason.Converged)
        {
            _stop = NotStopped;
            Log.ForgiveStall();
            _convergence?.Reset(Log);
            _remeasurement?.Reset();
            PlanAhead();
        }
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
        _convergence?.Persist(state);
        _remeasurement?.Persist(state);
    }

    private void Record(List<EpochReport> reports)
    {
        foreach (var report in reports)
        {
            _granted -= report.Quota;
            _isDone[report.Island] = report.IsDone;
            _remeasurement?.Observe(report);
        }

        Log.Record(reports);
        _allocation.Observe(reports);
        _convergence?.Observe(reports, Log);
        if (_stop < 0 || Log.TargetValue is not null)
        {
            _stop = FindStop();
        }
    }

    private int FindStop()
    {
        if (RuleThatIsMet() is { } reason)
        {
            return (int)reason;
        }

        return Log.Best is null && Log.Evaluations >= FailuresTolerated ? HopelessStop : NotStopped;
    }

    private StopReason? RuleThatIsMet() => Log switch
    {
        { TargetValue: { } value } => _spec.TargetMetBy(value),
        { Points.IsExhausted: true } => Contracts.StopReason.Exhausted,
        _ when Log.Evaluations >= _budget - Reserve => BudgetKey(),
        _ when !_isDone.Contains(false) => Contracts.StopReason.Generations,
        _ when Log.EvaluationsSinceImprovement >= _spec.Stop.Stall => Contracts.StopReason.Stall,
        _ when _convergence?.IsMet(Log) == true => Contracts.StopReason.Converged,
        _ => null,
    };

    private StopReason BudgetKey() =>
        _budget == _spec.Stop.EvaluationsPerVariable * _spec.Space.Dimension && _budget != _spec.Stop.Evaluations
            ? Contracts.StopReason.EvaluationsPerVariable
            : Contracts.StopReason.Evaluations;

    private void PlanAhead()
    {
        if (_spec.IsFree)
        {
            PlanFreeAfresh();
        }

        while (!_spec.IsFree && _nextEpoch < Epoch + MigrantBatch.Lag)
        {
            PlanEpoch();
        }
    }

    private Grant[] PlanEpoch()
    {
        var before = Log.Evaluations + _granted;
        var assigned = PointsToAssign();
        var quotas = assigned is null ? Share(before, _nextEpoch) : new long[_spec.IslandCount];
        var total = quotas.Sum();
        var grants = new Grant[quotas.Length];
        for (var i = 0; i < grants.Length; i++)
        {
            grants[i] = new Grant(i, _nextEpoch, quotas[i], before, total) { TracksPoints = Tracks(total) };
        }

        if (assigned is not null)
        {
            var island = Log.BestIsland;
            grants[island] = Assign(grants[island], assigned);
        }
        else if (_spec.Parallel.IsGiven)
        {
            Quotas.Widen(grants, _spec.Parallel.Workers, Unclaimed - total);
        }

        _nextEpoch++;
        _granted += grants.Sum(grant => grant.Quota);
        _outstanding.AddRange(grants);
        return grants;
    }

    private bool Tracks(long quota) => Log.Points.IsTracking && quota <= PaidPoints.Capacity;

    /// <summary>The points that the planner itself wants evaluated, or null if the islands are to search.</summary>
    private double[]? PointsToAssign()
    {
        if (!IsRemeasuring)
        {
            return Log.Points.IsSearchStuck ? Log.Points.Untried(
                Math.Min(_schedule.EpochSize(Log.Evaluations), Unclaimed)) : null;
        }

        if (_granted > 0)
        {
            return [];
        }

        if (!_remeasurement!.HasBegun)
        {
            _remeasurement.Begin(Math.Min(Remeasurement.ReserveOf(Budget), _budget - Log.Evaluations));
        }

        return _remeasurement.IsDone ? [] : _remeasurement.NextRound();
    }

    private Grant Assign(Grant grant, double[] points)
    {
        var count = points.Length / _spec.Problem.Variables.Count;
        return count == 0 ? grant : grant with { Quota = count, RunDuring = count, Points = points };
    }

    private long[] Share(long before, int epoch)
    {
        var startPoints = before == 0 && epoch < MigrantBatch.Lag ? Math.Min(_spec.Space.Start.Count, Unclaimed) : 0;
        var weights = new double[_spec.IslandCount];
        _allocation.Weigh(weights, Math.Min(1, before / (double)_spec.ScheduledBudget));
        var quotas = Quotas.Share(Math.Min(_schedule.EpochSize(before), Unclaimed - startPoints), weights, _isDone, epoch);
        quotas[0] += startPoints;
        return quotas;
    }
}
