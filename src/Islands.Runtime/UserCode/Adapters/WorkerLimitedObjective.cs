using System.Collections.Concurrent;
using Islands.Core.Numerics;
using Islands.Core.Objectives;

namespace Islands.Runtime.UserCode.Adapters;

/// <summary>
/// Holds an objective to a number of workers. Without it, islands that evaluate in place would come on top of the shared
/// workers, and code that is not thread-safe could not rely on having only one.
/// </summary>
/// <param name="objective">What evaluates.</param>
/// <param name="workers">The most that exist, and so the most calls at once.</param>
/// <param name="caller">Interrupts the run. The user's code may be watching it too.</param>
internal sealed class WorkerLimitedObjective(Objective objective, int workers, CancellationToken caller) : Objective, IDisposable
{
    private readonly SemaphoreSlim _free = new(workers);
    private readonly ConcurrentStack<IWorker> _idle = [];

    public Objective Inner => objective;

    public override bool PrefersBatches => objective.PrefersBatches;

    public override string? FindObstacle() => objective.FindObstacle();

    public override IWorker StartWorker(WorkerSite site) => new Borrower(this, site);

    public void Dispose()
    {
        Parallel.ForEach(_idle, worker => worker.Dispose());
        _free.Dispose();
    }

    private void Evaluate(
        WorkerSite site, Block points, int first, Span<double> outputs, Span<string?> failures, CancellationToken cancellation)
    {
        _free.Wait(cancellation);
        IWorker? worker = null;
        try
        {
            worker = _idle.TryPop(out var idle) ? idle : objective.StartWorker(site);
            worker.Evaluate(points, first, outputs, failures, cancellation);
        }
        finally
        {
            if (worker is not null)
            {
                _idle.Push(worker);
            }

            _free.Release();
        }

        // Code that throws at the caller's token has not failed, and must not be journalled as if it had.
        if (caller.IsCancellationRequested && failures.ContainsAnyExcept(default(string)))
        {
            cancellation.WaitHandle.WaitOne();
            cancellation.ThrowIfCancellationRequested();
        }
    }

    private sealed class Borrower(WorkerLimitedObjective lender, WorkerSite site) : IWorker
    {
        public void Evaluate(
            Block points, int first, Span<double> outputs, Span<string?> failures, CancellationToken cancellation) =>
            lender.Evaluate(site, points, first, outputs, failures, cancellation);

        public void Dispose()
        {
        }
    }
}
