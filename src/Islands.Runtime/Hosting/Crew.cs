using Islands.Core.Objectives;

namespace Islands.Runtime.Hosting;

/// <summary>The workers of one run on one node. Each is started when first needed, and lent to one thread at a time.</summary>
internal sealed class Crew(string folder, Action<string> warn) : IDisposable
{
    private readonly CancellationTokenSource _closing = new();
    private readonly TaskCompletionSource _closed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Stack<Seat> _idle = new();
    private int _seats;

    /// <summary>Completes when, after disposal, every worker has ended.</summary>
    public Task Closed => _closed.Task;

    public CancellationToken Closing => _closing.Token;

    /// <exception cref="OperationCanceledException">The crew is closing.</exception>
    public T Use<T>(Func<Seat, T> work)
    {
        Seat? seat;
        lock (_idle)
        {
            Closing.ThrowIfCancellationRequested();
            if (!_idle.TryPop(out seat))
            {
                seat = new Seat(new WorkerSite(_seats, Path.Combine(folder, $"worker-{_seats++}"), warn));
            }
        }

        try
        {
            return work(seat);
        }
        finally
        {
            lock (_idle)
            {
                _idle.Push(seat);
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
            while (_idle.Count < _seats)
            {
                Monitor.Wait(_idle);
            }
        }

        Parallel.ForEach(_idle, seat => seat.End());
        Actors.Node.Remove(folder);
        _closed.SetResult();
    }

    internal sealed class Seat(WorkerSite site)
    {
        private IWorker? _worker;

        public WorkerSite Site => site;

        public IWorker WorkerFor(Objective objective) => _worker ??= objective.StartWorker(site);

        public void End() => _worker?.Dispose();
    }
}
