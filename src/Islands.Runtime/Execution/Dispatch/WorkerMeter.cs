using Islands.Runtime.Summaries;

namespace Islands.Runtime.Execution.Dispatch;

/// <summary>
/// Adds up the time that a run has workers, and the time that they evaluate. Each <c>now</c> is the run's own running time, and
/// a <c>work</c> is any object that stands for what one worker has in hand.
/// </summary>
/// <param name="earlier">The figures that the run was last stored with.</param>
internal sealed class WorkerMeter(WorkerUse? earlier)
{
    private readonly Dictionary<object, RunningWork> _running = new(ReferenceEqualityComparer.Instance);
    private IReadOnlyList<Host> _hosts = [];
    private double _busySeconds = earlier?.BusySeconds ?? 0;
    private double _workerSeconds = earlier?.WorkerSeconds ?? 0;
    private double _takenSeconds;
    private double _countedUntil;
    private int _present;
    private int _mostRunning;

    /// <summary>The workers that there are, or were last.</summary>
    public int Count { get; private set; } = earlier?.Count ?? 0;

    public bool IsInPlace { get; set; }

    /// <summary>The times of the calls in which no point failed or was ruled out.</summary>
    public EvaluationTimes Times { get; } = new();

    public void OnHosts(IReadOnlyList<Host> hosts, double now)
    {
        CountUntil(now);
        _hosts = hosts;
        var workers = hosts.Sum(host => host.Workers);
        Count = workers > 0 ? workers : Count;

        // The worker of a node that is leaving stays until its evaluation ends.
        _present = workers + _running.Values.Count(work => !hosts.Contains(work.Host));
    }

    public void OnStarted(object work, Host host, double now)
    {
        CountUntil(now);
        IsInPlace = false;
        _present += _hosts.Contains(host) ? 0 : 1;

        // Idle workers are used again before another is started.
        _running[work] = new RunningWork(host, now, IsWorkersFirst: _running.Count == _mostRunning);
        _mostRunning = Math.Max(_mostRunning, _running.Count);
    }

    /// <summary>The worker measured <paramref name="seconds"/> itself, so they leave out the way there and back.</summary>
    public void OnEvaluated(object work, double seconds, int points, bool isCutShort, double now)
    {
        var ended = Remove(work, now);
        _busySeconds += seconds;
        if (!isCutShort)
        {
            Times.Add(seconds, points, ended.IsWorkersFirst);
        }
    }

    /// <summary>Ends work that kept its worker busy throughout, as a whole run of a study does.</summary>
    public void OnEnded(object work, double now) => _busySeconds += now - Remove(work, now).Started;

    /// <summary>Work that was lost with its node counts as idle time.</summary>
    public void OnLost(object work, double now) => Remove(work, now);

    public void OnEvaluatedInPlace(double seconds)
    {
        _busySeconds += seconds;
        IsInPlace = _running.Count == 0;
    }

    /// <summary>The time for which workers have had work in hand since this meter was made.</summary>
    public double TakenSeconds(double now) => _takenSeconds + (_running.Count * (now - _countedUntil));

    /// <summary>The age of the oldest work that is running, or 0.</summary>
    public double LongestWait(double now) => now - _running.Values.Select(work => work.Started).DefaultIfEmpty(now).Min();

    public WorkerUse Read(double now)
    {
        var working = _running.Values.CountBy(work => work.Host).ToDictionary();
        var running = _running.Values.Sum(work => now - work.Started);
        return new WorkerUse(Count, _busySeconds + running, _workerSeconds + (_present * (now - _countedUntil)))
        {
            Nodes = [.. _hosts.Select(host => new NodeWorkers(host.Node.Address, host.Workers, working.GetValueOrDefault(host)))],
            IsInPlace = IsInPlace,
        };
    }

    private RunningWork Remove(object work, double now)
    {
        CountUntil(now);
        _running.Remove(work, out var ended);
        _present -= _hosts.Contains(ended.Host) ? 0 : 1;
        return ended;
    }

    private void CountUntil(double now)
    {
        _workerSeconds += _present * (now - _countedUntil);
        _takenSeconds = TakenSeconds(now);
        _countedUntil = now;
    }

    private readonly record struct RunningWork(Host Host, double Started, bool IsWorkersFirst);
}
