using Islands.Runtime.Execution.Dispatch;
using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Storage;
using Islands.Runtime.Summaries;

namespace Islands.Runtime.Tests.Execution;

public sealed class WorkerMeterTests
{
    private readonly Host _small = new(new Contact(new NodeId("small", 1), "host"), workers: 2);
    private readonly Host _large = new(new Contact(new NodeId("large", 1), "host"), workers: 6);
    private readonly WorkerMeter _meter = new(null);

    [Fact]
    public void A_running_evaluation_counts_with_its_age_and_an_ended_one_with_its_own_time()
    {
        _meter.OnHosts([_small], 1);
        _meter.OnStarted("ends", _small, 1);
        _meter.OnStarted("runs", _small, 2);
        _meter.OnEvaluated("ends", seconds: 3, points: 1, isCutShort: false, now: 5);

        var use = _meter.Read(11);

        Assert.Equal((2, 1, 0.6), (use.Count, use.Working, use.Busy));
    }

    [Fact]
    public void A_worker_counts_only_while_its_node_is_there_or_it_still_evaluates()
    {
        _meter.OnHosts([_small], 0);
        _meter.OnHosts([_small, _large], 10);
        _meter.OnStarted("outlasts", _large, 15);
        _meter.OnHosts([_small], 20);
        _meter.OnEvaluated("outlasts", 10, 1, false, 25);

        var use = _meter.Read(30);

        Assert.Equal((2, 10, (2 * 30) + (6 * 10) + 5), (use.Count, use.BusySeconds, use.WorkerSeconds));
    }

    [Fact]
    public void Work_that_is_lost_was_not_busy_time()
    {
        _meter.OnHosts([_small], 0);
        _meter.OnStarted("lost", _small, 0);
        _meter.OnLost("lost", 8);
        _meter.OnHosts([], 8);

        var use = _meter.Read(20);

        Assert.Equal((2, 0, 16), (use.Count, use.BusySeconds, use.WorkerSeconds));
    }

    [Fact]
    public void A_resume_adds_to_the_stored_figures()
    {
        var stored = StoredJson.Of(new RunSummary("id", RunStatus.Interrupted) { Workers = new WorkerUse(2, 20, 20) });
        var meter = new WorkerMeter(StoredJson.ReadSummary(stored).Workers);
        meter.OnHosts([_large], 10);
        meter.OnEvaluatedInPlace(20);

        var use = meter.Read(20);

        Assert.Equal((6, 0.5, true), (use.Count, use.Busy, use.IsInPlace));
    }

    [Fact]
    public void The_mean_time_leaves_out_failures_and_the_start_of_a_program()
    {
        _meter.OnHosts([_small], 0);
        foreach (var (seconds, hasFailed) in new[] { (30.0, false), (1, false), (0, true), (2, false), (3, false) })
        {
            _meter.OnStarted("work", _small, 0);
            _meter.OnEvaluated("work", seconds, 1, hasFailed, 0);
        }

        Assert.Equal((2, 30), (_meter.Times.Mean, _meter.Times.LongestCall));
    }
}
