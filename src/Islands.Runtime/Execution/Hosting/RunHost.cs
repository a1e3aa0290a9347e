using Akka.Actor;
using Islands.Core.Contracts;
using Islands.Core.Numerics;
using Islands.Core.Objectives;
using Islands.Problems.Fitting;
using Islands.Problems.Programs;
using Islands.Runtime.Execution.Actors;
using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Jobs;
using Islands.Runtime.Storage;

namespace Islands.Runtime.Execution.Hosting;

/// <summary>One run on one node: its opened job, its workers, and the islands that are placed here.</summary>
internal sealed class RunHost : FlowActor, IDisposable
{
    private readonly NodeServices _node;
    private readonly Contact _supervisor;
    private readonly string _folder;
    private readonly WorkerPool _workers;
    private readonly FolderPacker _packer;
    private readonly EvaluationWatch _watch;
    private Workload _workload = new(null, null);
    private StudyHost? _study;

    public RunHost(NodeServices node, string name, Contact supervisor)
        : base(node.Router)
    {
        (_node, _supervisor, _folder) = (node, supervisor, node.NewFolder());
        var errorOutput = new ErrorOutputQuota(lines => Router.Send(supervisor, new ErrorOutput(lines)));
        _workers = new WorkerPool(_folder, Warn, errorOutput.Add);
        _packer = new FolderPacker(Warn);
        _watch = new EvaluationWatch(Router, supervisor);
        Register(name);
    }

    private Job Job => _workload.Job!;

    private StudyHost Study => _study ??= new StudyHost(_node, _workload.Study!, _workers, _supervisor);

    public void Dispose()
    {
        _watch.Dispose();
        _workers.Dispose();
    }

    protected override async Task<IMessage> AnswerAsync(IMessage request)
    {
        try
        {
            return request switch
            {
                OpenRun order => await OpenAsync(order),
                StartIslands start => await StartIslandsAsync(start),
                Work work => await _node.Evaluation.Run(() => _workers.Use(slot => Evaluate(work, slot))),
                MakeRow or RowWork or WorkersAreSpare => await Study.AnswerAsync(request),
                _ => await CloseAsync(),
            };
        }
        catch (OperationCanceledException)
        {
            // Our own shutdown is not the objective's failure: the supervisor tries the work elsewhere.
            return Request.Unanswered;
        }
        catch (Exception fault)
            when (request is Work or MakeRow or RowWork && Router.Self != NodeId.Local && Unfit.MayBeLocal(fault))
        {
            return new Unfit(Refusal.Of(fault).Reason);
        }
    }

    protected override void PostStop()
    {
        base.PostStop();
        Dispose();
    }

    private void Warn(string text) => Router.Send(_supervisor, new Warning(text));

    private async Task<RunOpened> OpenAsync(OpenRun order)
    {
        _workload = await _node.OpenAsync(() => StoredJson.ReadSubmission(order.Submission), Path.Combine(_folder, "job"));
        _node.Log($"Run {order.Run} works in {_folder}, for the coordinator {_supervisor.Node.Address}.");
        var objectives = _workload.Study?.Problems.Select(problem => problem.Objective).OfType<ProgramObjective>();
        if (objectives?.Any(program => program.Options.Keep.HasFlag(Keep.Failed)) == true)
        {
            Warn("A study keeps no folders, whatever 'keep' says. Run the problem as a job to see them.");
        }

        return await Task.Run(_workload.FindObstacle) is { } obstacle
            ? throw new RunFailedException(obstacle)
            : new RunOpened(_node.Workers);
    }

    private async Task<Done> StartIslandsAsync(StartIslands start)
    {
        StopIslands();
        Contact ContactOf(int island) => IslandActor.ContactOf(start.Placement, start.Places, island);
        var spec = Job.Spec;
        var own = Enumerable.Range(0, spec.IslandCount).Where(index => start.Places[index] == Router.Self).ToArray();
        var islands = await Task.Run(() => Array.ConvertAll(own, index =>
            start.Checkpoints[index] is { } checkpoint ? Snapshot.RestoreIsland(spec, index, checkpoint) : new(spec, index)));
        foreach (var island in islands)
        {
            if (island.RestoreWarning is { } warning)
            {
                Warn(warning);
            }

            Contact[] neighbours = [.. spec.Topology.ReceiversOf(island.Index).Select(ContactOf)];
            var name = ContactOf(island.Index).Name;
            var site = new IslandSite(_node, Job, _workers, name, start.Placement, _supervisor, neighbours);
            Router.Register(site.Name, Context.ActorOf(Producer.Of(() => new IslandActor(site, island))));
        }

        return Done.Instance;
    }

    private async Task<Done> CloseAsync()
    {
        StopIslands();
        Dispose();
        await _workers.Closed;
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

    private Worked Evaluate(Work work, WorkerPool.WorkerSlot slot)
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
        var worker = slot.WorkerFor(Job.Objective);
        var worked = work.Folders is { } order && ResidualObjective.SourceOf(worker) is SimulatorWorker
            ? EvaluateEach(worker, points, outputs, failures, order)
            : new Worked(outputs, failures, _watch.Evaluate(worker, points, 0, outputs, failures, _workers.Closing));

        // A scheduler, or a machine that shuts down, signals the programs along with the node.
        if (Array.Exists(failures, failure => failure is not null))
        {
            _node.Stopping.ThrowIfCancellationRequested();
        }

        return worked;
    }

    /// <summary>One point at a time, since each has a name, and its folder lasts only until the next.</summary>
    private Worked EvaluateEach(IWorker worker, Block points, double[] outputs, string?[] failures, FolderOrder order)
    {
        var simulator = (SimulatorWorker)ResidualObjective.SourceOf(worker);
        var width = Job.Spec.Problem.Outputs;
        var archives = new byte[]?[failures.Length];
        var seconds = 0.0;
        for (var i = 0; i < failures.Length; i++)
        {
            var answer = outputs.AsMemory(i * width, width);
            simulator.EvaluationName = order.Names[i];
            seconds += _watch.Evaluate(worker, points, i, answer, failures.AsSpan(i, 1), _workers.Closing);
            if (simulator.Folder is { } folder)
            {
                var evaluation = new Evaluation(points.Values(i).ToArray(), answer.ToArray(), failures[i] ?? "");
                archives[i] = _packer.Pack(Job.Spec.Problem, folder, order.Names[i], evaluation, order);
            }
        }

        return new Worked(outputs, failures, seconds) { Archives = archives };
    }
}
