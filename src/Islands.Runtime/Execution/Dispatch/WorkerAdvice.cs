using System.Globalization;
using Islands.Runtime.Jobs;
using Islands.Runtime.Summaries;

namespace Islands.Runtime.Execution.Dispatch;

/// <summary>Tells the user, early and once each, of a default budget that will take long and of idle workers.</summary>
internal sealed class WorkerAdvice
{
    private const string BudgetOpening = "No budget is set";
    private const string IdleOpening = "Many workers are idle";

    /// <summary>After this long, calls count as slow even if they may include the start of a program.</summary>
    private const double StartUpSeconds = 10;

    private const double ShortestWindow = 1;
    private const double LongRunSeconds = 300;

    /// <summary>With quicker evaluations, workers wait for messages, and a wider search would not help.</summary>
    private const double WorthWideningSeconds = 5e-3;

    private const double IdleBelowShare = 0.7;
    private const double FewestIdle = 2;

    /// <summary>Workers that wait for an evaluation this many times the mean are not short of points.</summary>
    private const double StalledFactor = 10;

    private readonly WorkerMeter _meter;
    private readonly long? _budget;
    private readonly double _started;
    private (double Start, double Taken, long Calls, int Workers) _window;
    private bool _wasIdle;
    private bool _mayTellBudget;
    private bool _mayTellIdle;

    /// <param name="job">The job.</param>
    /// <param name="budget">The run's budget, which a resume may have raised.</param>
    /// <param name="meter">The run's workers.</param>
    /// <param name="told">What the user was told before a resume.</param>
    /// <param name="now">The running time.</param>
    public WorkerAdvice(Job job, long? budget, WorkerMeter meter, IEnumerable<RunEvent> told, double now)
    {
        _meter = meter;
        _budget = budget;
        _started = now;
        StartWindow(now);
        var hasDefaultBudget = job.Spec.Stop is { Evaluations: null, EvaluationsPerVariable: null } && budget == job.Spec.Budget;
        _mayTellBudget = hasDefaultBudget && IsNews(BudgetOpening);
        _mayTellIdle = !job.Spec.Parallel.IsGiven && !job.Objective.PrefersBatches && IsNews(IdleOpening);

        bool IsNews(string opening) => !told.Any(news => news.Text.StartsWith(opening, StringComparison.Ordinal));
    }

    /// <summary>What is newly worth saying after that many evaluations.</summary>
    public List<string> Look(long evaluations, double now)
    {
        var advice = new List<string>();
        var isTimeKnown = _meter.Times.IsSettled || now - _started >= StartUpSeconds;
        if (_meter.IsInPlace || !isTimeKnown)
        {
            return advice;
        }

        if (_mayTellBudget && _budget is { } budget && LongBudget(budget, evaluations, now) is { } forecast)
        {
            _mayTellBudget = false;
            advice.Add(forecast);
        }

        if (_mayTellIdle && IdleWorkers(_budget - evaluations ?? long.MaxValue, now) is { } idle)
        {
            _mayTellIdle = false;
            advice.Add(idle);
        }

        return advice;
    }

    private string? LongBudget(long budget, long evaluations, double now)
    {
        var isTimed = _meter.Times.Calls > 0;
        var each = isTimed ? _meter.Times.Mean : _meter.LongestWait(now);
        var atOnce = Math.Max(1, _meter.TakenSeconds(now) / (now - _started));
        var seconds = (budget - evaluations) * each / atOnce;
        if (seconds < LongRunSeconds)
        {
            return null;
        }

        var pace = isTimed
            ? $"At {TimeText.OfEvaluation(each)} each, that will take about"
            : $"The first has taken {TimeText.Of(each)} so far, and at that pace they will take over";
        return string.Create(
            CultureInfo.InvariantCulture,
            $"{BudgetOpening}, so the run may make {budget:N0} evaluations. {pace} {TimeText.Of(seconds)}. "
            + $"To set a budget, add a line such as 'stop: {{ evaluations: 500 }}' or 'stop: {{ time: 1h }}' to the job.");
    }

    private string? IdleWorkers(long evaluationsLeft, double now)
    {
        var (times, workers) = (_meter.Times, _meter.Count);
        var isStalled = times.Calls > 0 && _meter.LongestWait(now) > Math.Max(ShortestWindow, StalledFactor * times.Mean);
        if (isStalled || workers != _window.Workers)
        {
            _wasIdle = false;
            StartWindow(now);
        }

        if (now - _window.Start < Math.Max(ShortestWindow, 2 * times.Mean))
        {
            return null;
        }

        var taken = (_meter.TakenSeconds(now) - _window.Taken) / (now - _window.Start);
        var isIdle = taken < IdleBelowShare * workers && workers - taken >= FewestIdle;

        // A narrow search leaves workers idle again and again while its evaluations go on ending. A hang does not.
        var isNarrow = isIdle && _wasIdle && (times.Calls == 0 || times.Calls > _window.Calls);
        var isSlow = times.Calls > 0 ? times.Mean >= WorthWideningSeconds : _meter.LongestWait(now) >= StartUpSeconds / 2;
        _wasIdle = isIdle;
        StartWindow(now);
        if (!isNarrow || !isSlow || evaluationsLeft < workers)
        {
            return null;
        }

        return $"{IdleOpening}: the search keeps only {Math.Max(1, (int)Math.Round(taken))} of {workers} busy. "
            + $"To use them all, add the line '{ParallelKey.Name}: {workers}' to the job and start it again.";
    }

    private void StartWindow(double now) => _window = (now, _meter.TakenSeconds(now), _meter.Times.Calls, _meter.Count);
}
