using Islands.Core.Contracts;
using Islands.Core.Evolution;
using Islands.Core.Migration;
using Islands.Core.Planning;
using Islands.Core.Results;
using Islands.Runtime.Execution.Dispatch;
using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Jobs;
using Islands.Runtime.Storage;

namespace Islands.Runtime.Tests.Execution;

/// <summary>
/// The real islands, planner and dispatch state on a simulated clock, with no actors and messages that take no time.
/// </summary>
internal sealed class SimulatedRun(Job job, int workers, Func<double[], double[]> objective, Func<Random, double> seconds)
{
    private readonly Random _clock = new(workers);
    private readonly DispatchState _dispatch = new(job, new Journal());
    private readonly Planner _planner = new(job.Spec);
    private readonly PriorityQueue<Action, (double Time, long Order)> _events = new();
    private readonly Slot[] _slots = [.. Enumerable.Range(0, job.Spec.IslandCount).Select(i => new Slot(job.Spec, i))];
    private double _now;
    private double _busy;
    private long _order;

    /// <summary>Every point that a worker got.</summary>
    public List<double[]> Calls { get; } = [];

    public List<RecordedEvaluation> Stored { get; } = [];

    public List<string> Warnings { get; } = [];

    public double BusyShare => _busy / (workers * _now);

    public static double Uniform(Random random) => 0.25 + (1.5 * random.NextDouble());

    /// <summary>Its deviation equals its mean.</summary>
    public static double LogNormal(Random random) =>
        MathNet.Numerics.Distributions.LogNormal.Sample(random, -Math.Log(2) / 2, Math.Sqrt(Math.Log(2)));

    public Outcome Run()
    {
        Do(_dispatch.OnHosts([new Host(new Contact(NodeId.Local, "host"), workers)]));
        Grant(_planner.Outstanding);
        while (!_planner.IsFinished)
        {
            if (!_events.TryDequeue(out var action, out var at))
            {
                throw new InvalidOperationException("The run is stuck.");
            }

            _now = at.Time;
            action();
        }

        return Outcome.Of(job.Spec, _planner, [.. _slots.Select(slot => slot.Island)]);
    }

    private void After(double delay, Action action) => _events.Enqueue(action, (_now + delay, _order++));

    private void Grant(IEnumerable<Grant> grants)
    {
        foreach (var grant in grants)
        {
            _slots[grant.Island].Grants.Enqueue(grant);
            After(0, () => TryBegin(_slots[grant.Island]));
        }
    }

    private void TryBegin(Slot slot)
    {
        if (!slot.IsInEpoch && slot.Grants.TryPeek(out var grant) && slot.Inbox.IsReadyFor(grant.Epoch))
        {
            slot.IsInEpoch = true;
            slot.Island.Begin(grant, slot.Inbox.Take(grant.Epoch));
            Advance(slot);
        }
    }

    private void Advance(Slot slot)
    {
        if (slot.Island.TryAsk(out slot.Pending))
        {
            Do(_dispatch.OnRequest(slot.Island.RequestFor(slot.Grants.Peek(), slot.Pending)));
            return;
        }

        var (report, migrants) = slot.Island.End();
        slot.Grants.Dequeue();
        slot.IsInEpoch = false;
        Array.ForEach(job.Spec.Topology.ReceiversOf(report.Island), to => _slots[to].Inbox.Add(migrants));

        // As with the actors, an island that has its next grant goes on before its report has reached anybody.
        After(0, () => TryBegin(slot));
        _planner.Shortfall = _dispatch.ShortfallFor(report);
        Grant(_planner.Receive(report));
        _dispatch.HasBudgetLeft = _planner.HasBudgetLeft;
        After(0, () => Array.ForEach(_slots, TryBegin));
    }

    private void Do(List<DispatchCommand> commands)
    {
        foreach (var command in commands)
        {
            switch (command)
            {
                case SendWork(var assignment):
                    Work(assignment);
                    break;
                case StoreValues store:
                    Stored.AddRange(store.Values);
                    After(0, () => Do(_dispatch.OnStored(store.Assignment)));
                    break;
                case AnswerIsland(var island, Evaluated answer):
                    After(0, () => Tell(_slots[island], answer));
                    break;
                case WarnUser warning:
                    Warnings.Add(warning.Text);
                    break;
            }
        }
    }

    private void Work(Assignment assignment)
    {
        var time = seconds(_clock);
        Calls.Add(assignment.Points);
        After(time, () =>
        {
            _busy += time;
            Do(_dispatch.OnWorked(assignment, new Worked(objective(assignment.Points), [null], time)));
        });
    }

    private void Tell(Slot slot, Evaluated answer)
    {
        slot.Island.TellAnswer(slot.Pending, answer, job.Spec.Parallel.IsAuto);
        Advance(slot);
    }

    private sealed class Slot(RunSpec spec, int index)
    {
        public PendingPoints Pending;

        public Island Island { get; } = new(spec, index);

        public Inbox Inbox { get; } = spec.CreateInbox(index);

        public Queue<Grant> Grants { get; } = new();

        public bool IsInEpoch { get; set; }
    }
}
