using Islands.Core.Objectives;

namespace Islands.Runtime.Execution.Hosting;

/// <summary>The workers of one run on one node. Each is started when first needed, and lent to one thread at a time.</summary>
internal sealed class WorkerPool(string folder, Action<string> warn, Action<byte[]>? saveErrorOutput = null) : IDisposable
{
    private readonly CancellationTokenSource _closing = new();
    private readonly TaskCompletionSource _closed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Stack<WorkerSlot> _idle = new();
    private int _slots;

    /// <summary>Completes when, after disposal, every worker has ended.</summary>
    public Task Closed => _closed.Task;

    public CancellationToken Closing => _closing.Token;

    /// <exception cref="OperationCanceledException">The pool is closing.</exception>
    public T Use<T>(Func<WorkerSlot, T> work)
    {
        WorkerSlot? slot;
        lock (_idle)
        {
            Closing.ThrowIfCancellationRequested();
            if (!_idle.TryPop(out slot))
            {
                var site = new WorkerSite(_slots, Path.Combine(folder, $"worker-{_slots++}"), warn);
                slot = new WorkerSlot(site with { SaveErrorOutput = saveErrorOutput });
            }
        }

        try
        {
            return work(slot);
        }
        finally
        {
            lock (_idle)
            {
                _idle.Push(slot);
                Monitor.PulseAll(_idle);
            }
        }
    }

    public void Dispose()
    {
        if (!_closing.IsCancellationRequested)
        {
            _closing.Cancel();
            new Thread(EndWorkers) { IsBackground = true }.UnsafeStart();
        }
    }

    private void EndWorkers()
    {
        lock (_idle)
        {
            while (_idle.Count < _slots)
            {
                Monitor.Wait(_idle);
            }
        }

        Parallel.ForEach(_idle, slot => slot.End());
        ScratchFolder.Remove(folder);
        _closed.SetResult();
    }

    internal sealed class WorkerSlot(WorkerSite site)
    {
        private IWorker? _worker;
        private Objective? _objective;

        public WorkerSite Site => site;

        /// <summary>In a study, the worker of another problem makes way.</summary>
        public IWorker WorkerFor(Objective objective)
        {
            if (objective != _objective)
            {
                End();
                _objective = objective;
            }

            return _worker ??= objective.StartWorker(site);
        }

        public void End()
        {
            _worker?.Dispose();
            _worker = null;
        }
    }
}
