using System.Diagnostics;
using Akka.Actor;
using Islands.Runtime.Execution.Actors;
using Islands.Runtime.Execution.Dispatch;
using Islands.Runtime.Execution.Hosting;
using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Storage;
using Islands.Runtime.Summaries;

namespace Islands.Runtime.Execution.Supervision;

/// <summary>What a supervisor needs from the coordinator that starts it.</summary>
internal sealed record SupervisorContext(
    NodeServices Node, StoredRun Run, Replication Replication, MemberList Members, long? Budget, Action<RunSummary> Ended)
{
    /// <summary>False while the coordinator has no lease, or results cannot be stored. Any thread may call it.</summary>
    public required Func<bool> MayWork { get; init; }
}

/// <summary>Sees one run or study through to its end, on whichever nodes there are. It lives beside the coordinator.</summary>
internal abstract class Supervisor : FlowActor, IDispatchOwner
{
    private const int EventsKept = 200;
    private static readonly TimeSpan SummaryEvery = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan ClosingLimit = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan LookAgainEvery = TimeSpan.FromMilliseconds(200);

    private readonly Stopwatch _clock = new();
    private readonly SupervisorContext _context;
    private readonly List<RunEvent> _events = [];
    private RunSummary? _final;
    private bool _isEnding;
    private bool _isSpoilt;
    private MemberList _members;

    protected Supervisor(SupervisorContext context)
        : base(context.Node.Router)
    {
        (_context, _members) = (context, context.Members);
        Earlier = context.Run.Summary;
        _events.AddRange(Earlier?.Events ?? []);
        Meter = new WorkerMeter(Earlier?.Workers);
        Recorder = new Recorder(context.Run, context.Replication);
        Name = $"{context.Run.Id}-{Guid.NewGuid():N}"[..20];
        var order = new OpenRun(context.Run.Id, Recorder.Term, $"{Name}/host", StoredJson.Of(Run.Submission), Register(Name));
        HostSet = new HostSet(Router, order, Note, FollowHosts);
        Begin(LiveAsync);
    }

    public double Seconds => (Earlier?.Seconds ?? 0) + _clock.Elapsed.TotalSeconds;

    public WorkerMeter Meter { get; }

    public bool MayWork => _context.MayWork();

    /// <summary>Differs for each supervisor of a run.</summary>
    protected string Name { get; }

    protected StoredRun Run => _context.Run;

    /// <summary>The summary that the run was last stored with.</summary>
    protected RunSummary? Earlier { get; }

    private Recorder Recorder { get; }

    protected HostSet HostSet { get; }

    /// <summary>The status that the run was told to end with. Running means that another coordinator is to take it up.</summary>
    protected RunStatus? EndAs { get; private set; }

    protected string? Failure { get; private set; }

    protected bool MustEnd => EndAs is not null || Failure is not null || HostSet.IsHopeless;

    protected abstract long Evaluations { get; }

    /// <summary>Does the work until it is finished or <see cref="MustEnd"/>. Returns whether it was finished.</summary>
    protected abstract Task<bool> SuperviseAsync();

    protected abstract RunSummary Describe(RunSummary summary, bool isFull);

    /// <summary>Whether the run still has work on that node which is worth waiting for.</summary>
    protected virtual bool Needs(NodeId node) => false;

    /// <summary><see cref="MustEnd"/> has become true.</summary>
    protected virtual void OnMustEnd()
    {
    }

    protected virtual void OnHostsChanged()
    {
    }

    public void Fail(Refusal cause)
    {
        Failure ??= cause.Reason;
        _isSpoilt |= cause.Kind == RefusalKind.Spoilt;
        OnMustEnd();
    }

    /// <summary>No message tells of the change, so it looks again and again.</summary>
    public async Task UntilMayWorkAsync()
    {
        while (!MayWork)
        {
            await Until(() => MayWork, LookAgainEvery);
        }
    }

    public void Note(string text)
    {
        if (!_events.Exists(earlier => earlier.Text == text && Seconds - earlier.Seconds < 60))
        {
            _events.Add(new RunEvent(Seconds, Evaluations, text));
            _events.RemoveRange(0, Math.Max(0, _events.Count - EventsKept));
            _context.Node.Log($"Run {Run.Id}: {text}");
        }
    }

    /// <summary>
    /// Stores a record, and ends the run if that cannot be done. Completes when it is safe, or with all its copies.
    /// </summary>
    protected Task KeepAsync(RecordKind kind, long position, byte[] body, bool everywhere = false) =>
        WatchAsync(Recorder.StoreAsync(kind, position, body), everywhere);

    Task IDispatchOwner.StoreAsync(RecordKind kind, long position, byte[] body) => KeepAsync(kind, position, body);

    (Task OnOwnDisk, Task Replicated) IDispatchOwner.SendAhead(RecordKind kind, long position, byte[] body, NodeId? firstCopy)
    {
        var write = Recorder.SendAhead(kind, position, body, firstCopy);
        var replicated = WatchAsync(write.Replicated, everywhere: false);
        return (Task.WhenAny(write.OnOwnDisk), replicated);
    }

    void IDispatchOwner.Forget(Host host) => HostSet.Forget(host);

    private void FollowHosts()
    {
        Meter.OnHosts(HostSet.Hosts, Seconds);
        if (HostSet.IsHopeless)
        {
            OnMustEnd();
        }

        OnHostsChanged();
    }

    private async Task WatchAsync(Task<Task> storing, bool everywhere)
    {
        try
        {
            var copying = await storing;
            await (everywhere ? copying : Task.CompletedTask);
        }
        catch (UnavailableException)
        {
            // This node is shutting down. That is no failure of the run, and the record must not pass for safe.
            await Until(() => false);
        }
        catch (Exception fault)
        {
            Fail(Refusal.Of(fault));
        }
    }

    protected Task KeepSummaryAsync(bool everywhere = false) =>
        KeepAsync(RecordKind.Summary, 0, StoredJson.Of(Summarise(RunStatus.Running, isFull: false)), everywhere);

    protected override void OnMessage(object message)
    {
        switch (message)
        {
            case MemberList members:
                HostSet.Follow(_members = members);
                break;
            case Warning warning:
                Note(warning.Text);
                break;
            case ErrorOutput output:
                _ = KeepAsync(RecordKind.ErrorOutput, 0, output.Lines);
                break;
            case Fault fault:
                Fail(fault.Cause);
                break;
        }
    }

    protected override async Task<IMessage> AnswerAsync(IMessage request)
    {
        switch (request)
        {
            case GetSummary query:
                return new Summary(StoredJson.Of(_final ?? Summarise(RunStatus.Running, query.IsFull)));
            case Start:
                if (!_isEnding)
                {
                    await KeepSummaryAsync();
                }

                return Done.Instance;
            case Leaving leaving:
                await Until(() => _final is not null || !Needs(leaving.Node));
                return Done.Instance;
            default:
                EndAs ??= ((Stop)request).Status;
                OnMustEnd();
                return Done.Instance;
        }
    }

    private RunSummary Summarise(RunStatus status, bool isFull)
    {
        var summary = new RunSummary(Run.Id, status)
        {
            Seconds = Seconds,
            Events = [.. _events],
            Workers = Meter.Count > 0 ? Meter.Read(Seconds) : null,
            Error = Failure,
            Copies = _context.Replication.CopiesOf(Run.Id),
        };
        return Describe(summary, isFull);
    }

    private async Task LiveAsync()
    {
        _clock.Start();
        HostSet.Follow(_members);
        _ = KeepSummariesAsync();
        var isFinished = false;
        try
        {
            isFinished = await SuperviseAsync();
        }
        catch (Exception fault)
        {
            Fail(Refusal.Of(fault));
        }

        _clock.Stop();
        _isEnding = true;
        if (!isFinished && HostSet.IsHopeless)
        {
            Fail(new Refusal(RefusalKind.Failed, HostSet.Obstacle!));
        }

        var closing = HostSet.CloseAsync();
        var summary = SummariseEnding(Failure is not null ? RunStatus.Failed : isFinished ? RunStatus.Finished : EndAs!.Value);
        summary = summary with
        {
            IsHandedOver = summary.Status == RunStatus.Running,
            IsSpoilt = _isSpoilt,
            Outcome = _isSpoilt && summary.Outcome is { } outcome ? outcome with { Best = null } : summary.Outcome,
        };
        await KeepAsync(RecordKind.Summary, summary.IsHandedOver ? 0 : Record.Ended, StoredJson.Of(summary));
        await Task.WhenAny(closing, Task.Delay(ClosingLimit));
        _final = Failure is null ? summary : summary with { Status = RunStatus.Failed, Error = Failure };
        _context.Ended(_final);
        Self.Tell(PoisonPill.Instance);
    }

    /// <summary>Never throws, since everyone who waits for the run would then wait for ever.</summary>
    private RunSummary SummariseEnding(RunStatus status)
    {
        try
        {
            return Summarise(status, isFull: true);
        }
        catch (Exception fault)
        {
            Fail(Refusal.Of(fault));
            return (Earlier ?? new RunSummary(Run.Id, status)) with { Status = RunStatus.Failed, Error = Failure };
        }
    }

    private async Task KeepSummariesAsync()
    {
        while (!await Until(() => _isEnding, SummaryEvery))
        {
            HostSet.AskRefusersAgain();
            await KeepSummaryAsync(everywhere: true);
        }
    }
}
