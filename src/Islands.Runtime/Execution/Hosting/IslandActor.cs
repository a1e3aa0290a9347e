using Islands.Core.Contracts;
using Islands.Core.Evolution;
using Islands.Core.Migration;
using Islands.Core.Objectives;
using Islands.Core.State;
using Islands.Runtime.Execution.Actors;
using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Jobs;

namespace Islands.Runtime.Execution.Hosting;

/// <summary>Where an island runs, and whom it talks to.</summary>
internal sealed record IslandSite(
    NodeServices Node, Job Job, WorkerPool Workers, string Name, string Placement, Contact Supervisor, Contact[] Neighbours);

/// <summary>
/// Carries one island's messages. It starts an epoch when the grant and the migrant batches are in, on the evolution threads.
/// </summary>
internal sealed class IslandActor : FlowActor, IDisposable
{
    /// <summary>Mean seconds of an evaluation above which an objective that was quick goes back to being shared out.</summary>
    private const double NoLongerQuick = 1e-3;

    private readonly IslandSite _site;
    private readonly Island _island;
    private readonly Inbox _inbox;
    private readonly IEvaluator? _evaluator;
    private readonly InPlaceTimer _timer;
    private readonly Queue<Grant> _grants = new();
    private readonly CancellationTokenSource _halt = new();
    private readonly Task _life;
    private EvaluationWatch? _watch;
    private int? _saveAt;
    private Evaluated? _answer;
    private Halt? _haltOrder;
    private bool _isQuick;

    public IslandActor(IslandSite site, Island island)
        : base(site.Node.Router)
    {
        (_site, _island) = (site, island);
        var spec = site.Job.Spec;
        _inbox = spec.CreateInbox(island.Index);
        _timer = new InPlaceTimer(seconds => Router.Send(site.Supervisor, new EvaluatedInPlace(seconds)));
        _evaluator = EvaluatesInPlace(site.Job) ? _timer.Timing(((CheapObjective)site.Job.Objective).CreateEvaluator()) : null;
        Register(site.Name);
        var ended = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        _life = ended.Task;
        Begin(async () =>
        {
            await LiveAsync();
            ended.SetResult();
        });
    }

    private bool IsHalted => _halt.IsCancellationRequested;

    private bool IsSaveDue => _island.Epoch >= _saveAt;

    private bool CanStartEpoch => _grants.TryPeek(out var grant) && _inbox.IsReadyFor(grant.Epoch);

    public static Contact ContactOf(string placement, NodeId[] places, int island) =>
        new(places[island], $"{placement}/{island}");

    /// <summary>Whether a job's islands never need the shared workers.</summary>
    public static bool EvaluatesInPlace(Job job) => job is { Objective: CheapObjective, Record: not RecordMode.All };

    public void Dispose()
    {
        _halt.Cancel();
        _watch?.Dispose();
    }

    protected override void OnMessage(object message)
    {
        switch (message)
        {
            case Granted granted:
                _grants.Enqueue(granted.Grant);
                break;
            case Delivery delivery:
                _inbox.Add(delivery.Migrants);
                break;
            case SaveAt save:
                _saveAt = save.Epoch;
                break;
            case Evaluated answer:
                _answer = answer;
                break;
        }
    }

    protected override async Task<IMessage> AnswerAsync(IMessage request)
    {
        _haltOrder = (Halt)request;
        Dispose();
        await _life;
        return await Task.Run(Save);
    }

    protected override void PostStop()
    {
        base.PostStop();
        Dispose();
    }

    private async Task LiveAsync()
    {
        try
        {
            // The first word from the supervisor means that every neighbour is in place.
            await Until(() => IsHalted || _grants.Count > 0 || _saveAt is not null);
            foreach (var batch in _island.Migration.Sent)
            {
                Send(batch);
            }

            while (await Until(() => IsHalted || IsSaveDue || CanStartEpoch) && !IsHalted)
            {
                if (IsSaveDue)
                {
                    _saveAt = null;
                    Tell(await _site.Node.Evolution.Run(Save));
                }
                else
                {
                    await RunEpochAsync(_grants.Dequeue());
                }
            }
        }
        catch (OperationCanceledException)
        {
            // Halted in the middle of an evaluation, which does not count.
        }
        catch (Exception fault)
        {
            Router.Send(_site.Supervisor, new Fault(Refusal.Of(fault)));
        }
    }

    private async Task RunEpochAsync(Grant grant)
    {
        var batches = _inbox.Take(grant.Epoch);
        var pending = await Advance(() => _island.Begin(grant, batches));
        while (pending is { } points)
        {
            Tell(_island.RequestFor(grant, points));
            await Until(() => _answer is not null || IsHalted);
            if (_answer is not { } answer)
            {
                if (_haltOrder?.Part is { } part)
                {
                    _island.TellAnswer(points, part, takesAll: true);
                }

                return;
            }

            (_answer, _isQuick) = (null, answer.IsQuick);
            _watch ??= _isQuick && !IsHalted ? new EvaluationWatch(Router, _site.Supervisor) : null;
            pending = await Advance(() => _island.TellAnswer(points, answer, _site.Job.Spec.Parallel.IsAuto));
        }
    }

    /// <summary>
    /// Takes a step, then goes on until the epoch ends, a halt comes, or there are points for the shared workers.
    /// </summary>
    private Task<PendingPoints?> Advance(Action step) => _site.Node.Evolution.Run<PendingPoints?>(() =>
    {
        step();
        if (_evaluator is not null)
        {
            _island.Evolve(_evaluator, _halt.Token);
        }
        else if (_isQuick)
        {
            _isQuick = TryEvolveInPlace();
        }

        if (IsHalted)
        {
            return null;
        }

        if (_island.TryAsk(out var pending))
        {
            return pending;
        }

        var (report, batch) = _island.End();
        Send(batch);
        Tell(new Reported(report));
        return null;
    });

    private bool TryEvolveInPlace()
    {
        try
        {
            return _site.Workers.Use(EvolveWhileQuick);
        }
        catch (Exception fault) when (Router.Self != NodeId.Local && Unfit.MayBeLocal(fault))
        {
            // The points go to the shared workers, where a node that is at fault is benched.
            return false;
        }
    }

    private bool EvolveWhileQuick(WorkerPool.WorkerSlot slot)
    {
        var worker = slot.WorkerFor(_site.Job.Objective);
        string?[] failures = [];
        while (!IsHalted && _island.TryAsk(out var pending))
        {
            failures = failures.Length < pending.Count ? new string?[pending.Count] : failures;
            var reasons = failures.AsSpan(0, pending.Count);
            reasons.Clear();
            var outputs = pending.Buffer.AsMemory(0, pending.Outputs.Length);
            var seconds = _watch!.Evaluate(worker, pending.Points, pending.First, outputs, reasons, _halt.Token);
            _timer.Add(seconds);
            _island.Tell(pending, reasons);
            if (seconds > NoLongerQuick * Math.Max(pending.Count, 20))
            {
                return false;
            }
        }

        return true;
    }

    private Saved Save()
    {
        // Every run ends with a save, so its workers' figure misses nothing.
        _timer.Flush();
        return new Saved(_island.Index, _island.Epoch, StateCodec.Save(_island.Persist));
    }

    private void Tell(IMessage message) => Router.Send(_site.Supervisor, new FromIsland(_site.Placement, message));

    private void Send(MigrantBatch batch)
    {
        var delivery = new Delivery(batch);
        foreach (var neighbour in _site.Neighbours)
        {
            Router.Send(neighbour, delivery);
        }
    }
}
