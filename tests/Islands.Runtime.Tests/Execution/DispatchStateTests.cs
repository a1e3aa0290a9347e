using Islands.Runtime.Execution.Dispatch;
using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Tests.Jobs;

namespace Islands.Runtime.Tests.Execution;

public sealed class DispatchStateTests : JobFiles
{
    private const string Line = "problem: { builtin: sphere, dimension: 1 }\nislands: [de, de]\n";

    private readonly Host _first = new(new Contact(new NodeId("first", 1), "host"), workers: 1);
    private readonly Host _second = new(new Contact(new NodeId("second", 1), "host"), workers: 1);

    [Fact]
    public void An_island_is_answered_in_the_order_of_its_points_whichever_ends_first()
    {
        var state = Dispatching(Line, _first, _second);
        var work = WorkIn(state.OnRequest(new Evaluate(0, 0, 0, [1, 2])));

        Assert.Empty(state.OnWorked(work[1], Took(1, 4)).OfType<AnswerIsland>());
        Assert.Equal([1.0, 4], AnswerIn(state.OnWorked(work[0], Took(1, 1))).Outputs);
    }

    [Theory]
    [InlineData(1e-5, "Queued")]
    [InlineData(0.05, "SentAhead")]
    [InlineData(60, "Replicated")]
    public void A_worker_is_held_until_its_value_is_as_safe_as_its_cost_warrants(double seconds, string durability)
    {
        var state = Dispatching(Line, _first);
        var work = Assert.Single(WorkIn(state.OnRequest(new Evaluate(0, 0, 0, [1, 2]))));

        var store = Assert.IsType<StoreValues>(Assert.Single(state.OnWorked(work, Took(seconds, 1))));

        Assert.Equal(durability, store.Durability.ToString());
        Assert.Equal([2.0], Assert.Single(WorkIn(state.OnStored(work))).Points);
    }

    [Fact]
    public void Workers_wait_again_while_several_values_that_were_sent_ahead_are_unconfirmed()
    {
        var state = Dispatching(Line, _first);
        var work = Assert.Single(WorkIn(state.OnRequest(new Evaluate(0, 0, 0, [1, 2, 3, 4, 5, 6, 7]))));

        Assert.All(Enumerable.Range(0, 4), _ => Assert.Equal(Durability.SentAhead, Finish()));
        Assert.Equal(Durability.Replicated, Finish());
        state.OnSentAheadReplicated();
        Assert.Equal(Durability.SentAhead, Finish());

        Durability Finish()
        {
            var store = Assert.Single(state.OnWorked(work, Took(0.05, 1)).OfType<StoreValues>());
            work = Assert.Single(WorkIn(state.OnStored(work)));
            return store.Durability;
        }
    }

    [Fact]
    public void A_point_lost_with_its_node_goes_to_another()
    {
        var state = Dispatching(Line, _first, _second);
        var lost = Assert.Single(WorkIn(state.OnRequest(new Evaluate(0, 0, 0, [3]))));

        var again = Assert.Single(WorkIn(state.OnLost(lost)));

        Assert.NotSame(lost.Host, again.Host);
        Assert.Equal(lost.Keys, again.Keys);
    }

    [Fact]
    public void A_replay_pays_neither_for_finished_points_nor_for_running_ones()
    {
        var state = Dispatching(Line, _first, _second);
        var request = new Evaluate(1, 0, 0, [1, 2]);
        var work = WorkIn(state.OnRequest(request));
        state.OnWorked(work[0], Took(1, 1));
        state.OnStored(work[0]);

        state.ForgetIslands();

        Assert.Empty(state.OnRequest(request));
        Assert.Equal([1.0, 4], AnswerIn(state.OnWorked(work[1], Took(1, 4))).Outputs);
    }

    [Fact]
    public void Points_after_one_that_meets_the_target_are_not_evaluated()
    {
        var state = Dispatching(Line + "stop: { target: 0.5 }", _first);
        var work = Assert.Single(WorkIn(state.OnRequest(new Evaluate(0, 0, 0, [0, 1, 2]))));

        Assert.Equal(0, AnswerIn(state.OnWorked(work, Took(1, 0))).Outputs[0]);
        Assert.Empty(state.OnStored(work));
    }

    [Fact]
    public void A_node_that_joins_gets_waiting_points_at_once()
    {
        var state = Dispatching(Line, _first);
        state.OnRequest(new Evaluate(0, 0, 0, [1, 2]));

        Assert.Same(_second, Assert.Single(WorkIn(state.OnHosts([_first, _second]))).Host);
    }

    private static Worked Took(double seconds, double value) => new([value], [null], seconds);

    private static Assignment[] WorkIn(List<DispatchCommand> commands) =>
        [.. commands.OfType<SendWork>().Select(send => send.Assignment)];

    private static Evaluated AnswerIn(List<DispatchCommand> commands) =>
        (Evaluated)Assert.Single(commands.OfType<AnswerIsland>()).Answer;

    private DispatchState Dispatching(string job, params Host[] hosts)
    {
        var state = new DispatchState(Read(job), new Journal());
        state.OnHosts(hosts);
        return state;
    }
}
