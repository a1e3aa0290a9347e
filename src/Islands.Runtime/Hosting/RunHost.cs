using System.Diagnostics;
using Akka.Actor;
using Islands.Core.Numerics;
using Islands.Runtime.Actors;
using Islands.Runtime.Jobs;
using Islands.Runtime.Messages;
using Islands.Runtime.Storage;

namespace Islands.Runtime.Hosting;

/// <summary>One run on one node: its opened job, its workers, and the islands that are placed here.</summary>
internal sealed class RunHost : FlowActor, IDisposable
{
    private readonly Node _node;
    private readonly Contact _supervisor;
    private readonly string _folder;
    private readonly Crew _crew;
    private Workload _workload = new(null, null);

    public RunHost(Node node, string name, Contact supervisor)
        : base(node.Post)
    {
        (_node, _supervisor, _folder) = (node, supervisor, node.NewFolder());
        _crew = new Crew(_folder, text => Post.Send(supervisor, new Warning(text)));
        Register(name);
    }

    private Job Job => _workload.Job!;

    public void Dispose() => _crew.Dispose();

    protected override async Task<IMessage> AnswerAsync(IMessage request)
    {
        try
        {
            return request switch
            {
                Prepare order => await PrepareAsync(order),
                Settle settle => await SettleAsync(settle),
                Work work => await _node.Evaluation.Run(() => _crew.Use(seat => Evaluate(work, seat))),
                MakeRow row => await _node.Evaluation.Run(() => _crew.Use(seat => RunRow(row.Index, seat))),
                _ => await DismissAsync(),
            };
        }
        catch (OperationCanceledException)
        {
            // Our own shutdown is not the objective's failure: the supervisor tries the work elsewhere.
            return Request.Unanswered;
        }
    }

    protected override void PostStop()
    {
        base.PostStop();
        Dispose();
    }

    private async Task<Prepared> PrepareAsync(Prepare order)
    {
        _workload = await _node.OpenAsync(() => StoredJson.ReadSubmission(order.Submission), Path.Combine(_folder, "job"));
        return _workload.FindObstacle() is { } obstacle ? throw new RunFailedException(obstacle) : new Prepared(_node.Workers);
    }

    private async Task<Done> SettleAsync(Settle settle)
    {
        StopIslands();
        Contact ContactOf(int island) => IslandActor.ContactOf(settle.Placement, settle.Places, island);
        var spec = Job.Spec;
        var own = Enumerable.Range(0, spec.IslandCount).Where(index => settle.Places[index] == Post.Self).ToArray();
        var islands = await Task.Run(() => Array.ConvertAll(own, index =>
            settle.Checkpoints[index] is { } checkpoint ? Snapshot.RestoreIsland(spec, index, checkpoint) : new(spec, index)));
        foreach (var island in islands)
        {
            Contact[] neighbours = [.. spec.Topology.ReceiversOf(island.Index).Select(ContactOf)];
            var name = ContactOf(island.Index).Name;
            var site = new IslandSite(_node, Job, _crew, name, settle.Placement, _supervisor, neighbours);
            Post.Register(site.Name, Context.ActorOf(Producer.Of(() => new IslandActor(site, island))));
        }

        return Done.Instance;
    }

    private async Task<Done> DismissAsync()
    {
        StopIslands();
        Dispose();
        await _crew.Closed;
        Self.Tell(PoisonPill.Instance);
        return Done.Instance;
    }

    private static void StopIslands()
    {
        foreach (var island in Context.GetChildren())
        {
            Context.Stop(island);
        }
    }

    private Row RunRow(int index, Crew.Seat seat) => new(_workload.Study!.Run(index, seat.Site, _crew.Closing));

    private Worked Evaluate(Work work, Crew.Seat seat)
    {
        var problem = Job.Spec.Problem;
        var width = problem.Variables.Count;
        var points = new Block(work.Points.Length / width, width);
        var failures = new string?[work.Points.Length / width];
        for (var i = 0; i < failures.Length; i++)
        {
            work.Points.AsSpan(i * width, width).CopyTo(points[i]);
        }

        var outputs = new double[failures.Length * problem.Outputs];
        var worker = seat.WorkerFor(Job.Objective);
        var started = Stopwatch.GetTimestamp();
        worker.Evaluate(points, 0, outputs, failures, _crew.Closing);
        return new Worked(outputs, failures, Stopwatch.GetElapsedTime(started).TotalSeconds);
    }
}
