using Islands.Core.Numerics;
using Islands.Runtime.Execution.Dispatch;
using Islands.Runtime.Execution.Hosting;
using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Tests.Jobs;

namespace Islands.Runtime.Tests.Execution;

public sealed class OverdueEvaluationTests : JobFiles
{
    private static readonly NodeId Beta = new("beta:7700", 1);

    [Fact]
    public void A_late_evaluation_is_named_once_and_listed_until_its_node_falls_silent()
    {
        var overdue = After("", 2, 3, 4);

        Assert.Null(overdue.Hear(Running(29), 100));
        var warning = overdue.Hear(Running(31), 102);
        Assert.Null(overdue.Hear(Running(32), 103));

        Assert.Contains("running for 31 s on node beta:7700, while the others took 3 s", warning);
        Assert.Contains("input: a = 0.25", warning);
        Assert.Contains("'timeout: 31s'", warning);
        Assert.Equal(33, Assert.Single(overdue.Read(104)).Seconds);
        Assert.Empty(overdue.Read(110));
    }

    [Fact]
    public void Nothing_is_late_without_others_to_compare_it_with() => Assert.Null(After("", 1).Hear(Running(1000), 1000));

    [Fact]
    public void Nothing_is_late_if_another_took_nearly_as_long() =>
        Assert.Null(After("", [.. Enumerable.Repeat(1.0, 100), 50]).Hear(Running(100), 1000));

    [Fact]
    public void A_timeout_that_is_set_is_not_suggested() =>
        Assert.Contains("the job's 'timeout' of 5 min", After(", timeout: 5m", 1, 1, 1).Hear(Running(20), 30));

    [Fact]
    public void A_call_of_several_points_is_blamed_on_the_first_without_an_answer()
    {
        var points = new Block(4, 1);
        points[3][0] = 0.75;
        var outputs = new double[6];
        var call = new WatchedCall(points, first: 1, count: 3, outputs, now: 0);

        outputs[0] = 1;
        Assert.Equal(2, call.Look(Beta, 1).Unanswered);
        outputs[2] = double.NaN;
        call.Look(Beta, 2);
        var wait = call.Look(Beta, 12);

        Assert.Equal((0.75, 10, 1), (wait.X[0], wait.Seconds, wait.Unanswered));
        outputs[4] = 1;
        Assert.Null(call.Look(Beta, 13));
    }

    private static StillEvaluating Running(double seconds) => new(Beta, [0.25], seconds, Unanswered: 1);

    private OverdueEvaluations After(string keys, params double[] seconds)
    {
        var times = new EvaluationTimes();
        Array.ForEach(seconds, time => times.Add(time, 1, isWorkersFirst: false));
        return new OverdueEvaluations(Read($"problem: {{ variables: {{ a: [0, 1] }}, command: [sh]{keys} }}"), times);
    }
}
