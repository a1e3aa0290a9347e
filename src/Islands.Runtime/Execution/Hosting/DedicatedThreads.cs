namespace Islands.Runtime.Execution.Hosting;

/// <summary>
/// Dedicated threads that take work in the order of its arrival, started as they are needed. Computing on the actors' own
/// threads would delay heartbeats, and get a healthy node marked unreachable.
/// </summary>
internal sealed class DedicatedThreads(string name, int size) : IDisposable
{
    private readonly Queue<Action> _queue = new();
    private int _threads;
    private int _idle;
    private bool _isClosed;

    public Task<T> Run<T>(Func<T> work)
    {
        var done = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        Enqueue(() =>
        {
            try
            {
                done.SetResult(work());
            }
            catch (Exception fault)
            {
                done.SetException(fault);
            }
        });
        return done.Task;
    }

    /// <summary>The threads end once the queue is empty.</summary>
    public void Dispose()
    {
        lock (_queue)
        {
            _isClosed = true;
            Monitor.PulseAll(_queue);
        }
    }

    /// <summary>The work must not throw.</summary>
    public void Enqueue(Action work)
    {
        lock (_queue)
        {
            _queue.Enqueue(work);
            if (_queue.Count > _idle && _threads < size)
            {
                new Thread(Serve) { IsBackground = true, Name = $"{name}-{++_threads}" }.UnsafeStart();
            }

            Monitor.Pulse(_queue);
        }
    }

    private void Serve()
    {
        while (Next() is { } work)
        {
            work();
        }
    }

    private Action? Next()
    {
        lock (_queue)
        {
            while (_queue.Count == 0 && !_isClosed)
            {
                _idle++;
                Monitor.Wait(_queue);
                _idle--;
            }

            if (_queue.TryDequeue(out var work))
            {
                return work;
            }

            _threads--;
            return null;
        }
    }
}
