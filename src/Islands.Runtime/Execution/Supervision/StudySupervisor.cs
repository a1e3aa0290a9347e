using Islands.Runtime.Execution.Actors;
using Islands.Runtime.Execution.Dispatch;
using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Storage;
using Islands.Runtime.Summaries;

namespace Islands.Runtime.Execution.Supervision;

/// <summary>
/// Hands a study's unfinished runs to free workers, and stores each row once. When no run is left to hand out, the slow runs give
/// up their own workers and send their points here, to be shared among all.
/// </summary>
internal sealed class StudySupervisor(SupervisorContext context, int total) : Supervisor(context)
{
    private readonly Queue<int> _waiting = new();
    private readonly Dictionary<int, MakeRow> _orders = [];
    private readonly Dictionary<int, Host> _ownWorkers = [];
    private readonly List<(RowWork Work, TaskCompletionSource<IMessage> Answer)> _points = [];
    private readonly HashSet<Host> _toldOfSpares = [];
    private int _done;

    protected override long Evaluations => 0;

    private bool HasWorkToDeal => HostSet.Free > 0
        && (_waiting.Count > 0 || _points.Count > 0 || !HostSet.Hosts.All(_toldOfSpares.Contains));

    protected override async Task<bool> SuperviseAsync()
    {
        var finished =
            await Task.Run(() => Run.Store.All(Run.Id, RecordKind.StudyRow).Select(row => (int)row.Position).ToHashSet());
        _done = finished.Count;
        foreach (var index in Enumerable.Range(0, total).Where(index => !finished.Contains(index)))
        {
            _waiting.Enqueue(index);
        }

        await KeepSummaryAsync(everywhere: true);
        while (await Until(() => MustEnd || _done == total || HasWorkToDeal) && !MustEnd && _done < total)
        {
            await UntilMayWorkAsync();
            Deal();
        }

        return _done == total;
    }

    protected override RunSummary Describe(RunSummary summary, bool isFull) =>
        summary with { Study = new StudyProgress(Math.Max(_done, Earlier?.Study?.Done ?? 0), total) };

    protected override Task<IMessage> AnswerAsync(IMessage request)
    {
        if (request is not RowWork work)
        {
            return base.AnswerAsync(request);
        }

        if (!_orders.ContainsKey(work.Row))
        {
            return Task.FromResult<IMessage>(Request.Unanswered);
        }

        ReleaseOwnWorker(work.Row, isLost: false);
        var answer = new TaskCompletionSource<IMessage>(TaskCreationOptions.RunContinuationsAsynchronously);
        _points.Add((work, answer));
        return answer.Task;
    }

    private void Deal()
    {
        while (_waiting.Count + _points.Count > 0 && Host.Freest(HostSet.Hosts) is { } host)
        {
            _ = _waiting.Count > 0 ? MakeRowAsync(_waiting.Dequeue(), host) : EvaluateAsync(0, host);
        }

        foreach (var host in HostSet.Hosts.Where(host => HostSet.Free > 0 && _toldOfSpares.Add(host)))
        {
            _ = Router.Ask(host.Contact, new WorkersAreSpare());
        }
    }

    private async Task EvaluateAsync(int place, Host host)
    {
        var (work, answer) = _points[place];
        _points.RemoveAt(place);
        host.Free--;
        Meter.OnStarted(work, host, Seconds);
        var reply = await Router.Ask(host.Contact, work)
            .ConfigureAwait(ConfigureAwaitOptions.ContinueOnCapturedContext | ConfigureAwaitOptions.ForceYielding);
        host.Free++;
        if (reply is Worked worked)
        {
            Meter.OnEvaluated(work, worked.Seconds, worked.Failures.Length, isCutShort: false, Seconds);
            answer.SetResult(worked);

            // A worker keeps to its problem while it can, since another means starting another program.
            var next = _points.FindIndex(point => point.Work.Problem == work.Problem);
            if (next >= 0 && _waiting.Count == 0 && !MustEnd && MayWork && HostSet.Hosts.Contains(host))
            {
                _ = EvaluateAsync(next, host);
            }

            return;
        }

        Meter.OnLost(work, Seconds);
        if (reply is Refusal { Kind: not RefusalKind.Unavailable } refusal)
        {
            Fail(refusal);
            return;
        }

        Dismiss(host, reply);
        _points.Insert(0, (work, answer));
    }

    /// <summary>The host is lost, or cannot run an objective that others may.</summary>
    private void Dismiss(Host host, IMessage answer)
    {
        HostSet.Forget(host);
        if (answer is Unfit unfit)
        {
            _ = ReportUnfitAsync(host.Node, unfit.Reason);
        }
    }

    /// <summary>The first node to open the study may fail before the others have opened it, so they are waited for.</summary>
    private async Task ReportUnfitAsync(NodeId node, string reason)
    {
        await Until(() => HostSet.Hosts.Count > 0 || HostSet.HaveAllAnswered);
        if (HostSet.Hosts.Count == 0)
        {
            Fail(new Refusal(RefusalKind.Failed, $"On node {node.Address}: {reason}"));
        }
        else
        {
            Note($"Node {node.Address} takes no further part in this study: {reason}");
        }
    }

    private void ReleaseOwnWorker(int row, bool isLost)
    {
        if (!_ownWorkers.Remove(row, out var host))
        {
            return;
        }

        host.Free++;
        if (isLost)
        {
            Meter.OnLost(_orders[row], Seconds);
        }
        else
        {
            Meter.OnEnded(_orders[row], Seconds);
        }
    }

    /// <summary>A run that met its target, or was lost, may have offered points that nobody waits for.</summary>
    private void DropPointsOf(int row)
    {
        _points.FindAll(point => point.Work.Row == row).ForEach(point => point.Answer.SetResult(Request.Unanswered));
        _points.RemoveAll(point => point.Work.Row == row);
    }

    private async Task MakeRowAsync(int index, Host host)
    {
        var order = _orders[index] = new MakeRow(index);
        _ownWorkers[index] = host;
        host.Free--;
        Meter.OnStarted(order, host, Seconds);
        var answer = await Router.Ask(host.Contact, order);
        ReleaseOwnWorker(index, isLost: answer is not Row);
        _orders.Remove(index);
        DropPointsOf(index);
        switch (answer)
        {
            case Row row:
                await KeepAsync(RecordKind.StudyRow, index, row.Body);
                if (Failure is null)
                {
                    _done++;
                }

                break;
            case Refusal { Kind: not RefusalKind.Unavailable } refusal:
                Fail(refusal);
                break;
            default:
                Dismiss(host, answer);
                _waiting.Enqueue(index);
                break;
        }
    }
}
