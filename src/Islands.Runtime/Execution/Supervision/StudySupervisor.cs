using Islands.Runtime.Execution.Dispatch;
using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Storage;
using Islands.Runtime.Summaries;

namespace Islands.Runtime.Execution.Supervision;

/// <summary>Hands a study's unfinished runs to free workers, and stores each row once.</summary>
internal sealed class StudySupervisor(SupervisorContext context, int total) : Supervisor(context)
{
    private readonly Queue<int> _waiting = new();
    private int _done;

    protected override long Evaluations => 0;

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
        while (await Until(() => MustEnd || _done == total || (_waiting.Count > 0 && HostSet.Free > 0))
            && !MustEnd && _done < total)
        {
            while (_waiting.Count > 0 && Host.Freest(HostSet.Hosts) is { } host)
            {
                _ = MakeRowAsync(_waiting.Dequeue(), host);
            }
        }

        return _done == total;
    }

    protected override RunSummary Describe(RunSummary summary, bool isFull) =>
        summary with { Study = new StudyProgress(Math.Max(_done, Earlier?.Study?.Done ?? 0), total) };

    private async Task MakeRowAsync(int index, Host host)
    {
        host.Free--;
        var answer = await Router.Ask(host.Contact, new MakeRow(index));
        host.Free++;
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
                HostSet.Forget(host);
                _waiting.Enqueue(index);
                break;
        }
    }
}
