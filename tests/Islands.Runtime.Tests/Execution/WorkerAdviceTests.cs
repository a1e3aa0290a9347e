using Islands.Runtime.Execution.Dispatch;
using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Summaries;
using Islands.Runtime.Tests.Jobs;

namespace Islands.Runtime.Tests.Execution;

public sealed class WorkerAdviceTests : JobFiles
{
    private const string Budget = "stop: { evaluations: 5000 }";

    private readonly Host _host = new(new Contact(NodeId.Local, "host"), workers: 32);
    private readonly WorkerMeter _meter = new(null);
    private readonly List<RunEvent> _told = [];
    private WorkerAdvice _advice;
    private double _now;
    private int _evaluations;

    [Fact]
    public void Idle_workers_are_told_of_early_and_once_even_over_a_resume()
    {
        Begin(Budget);
        Evaluate(atOnce: 4, seconds: 0.25, rounds: 100);
        Begin(Budget);
        Evaluate(atOnce: 4, seconds: 0.25, rounds: 100);

        var advice = Assert.Single(_told);
        Assert.Contains("only 4 of 32", advice.Text);
        Assert.Contains("'parallel: 32'", advice.Text);
        Assert.InRange(advice.Seconds, 0, 3);
    }

    [Theory]
    [InlineData("parallel: 4", 4, 0.25)]
    [InlineData("parallel: auto", 4, 0.25)]
    [InlineData("", 30, 0.25)]
    [InlineData("", 4, 0.001)]
    public void No_line_is_advised_where_it_is_there_or_would_not_help(string parallel, int atOnce, double seconds)
    {
        Begin($"stop: {{ evaluations: 1e6 }}\n{parallel}");

        Evaluate(atOnce, seconds, rounds: (int)(12 / seconds));

        Assert.Empty(_told);
    }

    [Fact]
    public void Workers_that_wait_for_a_hung_evaluation_are_not_short_of_points()
    {
        Begin(Budget);
        Evaluate(atOnce: 32, seconds: 0.25, rounds: 8);

        Evaluate(atOnce: 1, seconds: 100, rounds: 1);

        Assert.Empty(_told);
    }

    [Fact]
    public void The_default_budget_is_forecast_from_the_first_evaluations()
    {
        Begin("parallel: 10");

        Evaluate(atOnce: 10, seconds: 2, rounds: 20);

        var advice = Assert.Single(_told);
        Assert.Contains("80,000 evaluations. At 2 s each, that will take about 4 h 26 min", advice.Text);
        Assert.InRange(advice.Seconds, 0, 5);
    }

    [Fact]
    public void The_forecast_does_not_wait_for_a_long_first_evaluation()
    {
        Begin("parallel: 10");

        Evaluate(atOnce: 10, seconds: 3600, rounds: 1);

        Assert.Contains("will take over 22 h", Assert.Single(_told).Text);
    }

    [Theory]
    [InlineData("stop: { evaluations: 80000 }", 2)]
    [InlineData("stop: { time: 100h }", 2)]
    [InlineData("", 0.001)]
    public void A_chosen_or_short_budget_gets_no_forecast_even_if_the_program_is_slow_to_start(string stop, double seconds)
    {
        Begin($"parallel: 10\n{stop}");

        Evaluate(atOnce: 10, seconds: 5, rounds: 1);
        Evaluate(atOnce: 10, seconds, rounds: 20);

        Assert.Empty(_told);
    }

    private void Begin(string keys)
    {
        var job = Read($"problem: {{ dimension: 8, bounds: [-5, 5], command: [sh] }}\nislands: [de]\n{keys}");
        _meter.OnHosts([_host], _now);
        _advice = new WorkerAdvice(job, job.Spec.Budget, _meter, _told, _now);
    }

    private void Evaluate(int atOnce, double seconds, int rounds)
    {
        var work = Enumerable.Range(0, atOnce).Select(_ => new object()).ToList();
        for (var round = 0; round < rounds; round++)
        {
            work.ForEach(item => _meter.OnStarted(item, _host, _now));
            for (var end = _now + seconds; _now < end;)
            {
                _now = Math.Min(end, _now + 0.5);
                _told.AddRange(_advice.Look(_evaluations, _now).Select(text => new RunEvent(_now, _evaluations, text)));
            }

            work.ForEach(item => _meter.OnEvaluated(item, seconds, 1, false, _now));
            _evaluations += atOnce;
        }
    }
}
