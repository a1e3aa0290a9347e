using System.Diagnostics;
using Islands.Core.Numerics;
using Islands.Core.Objectives;
using Islands.Runtime.Execution.Actors;
using Islands.Runtime.Execution.Messages;

namespace Islands.Runtime.Execution.Hosting;

/// <summary>Watches the calls of workers from another thread, and tells the supervisor of the points that take longest.</summary>
internal sealed class EvaluationWatch : IDisposable
{
    private const double LongSeconds = 10;
    private const int MostTold = 3;
    private static readonly TimeSpan LookEvery = TimeSpan.FromSeconds(1);

    private readonly HashSet<WatchedCall> _calls = [];
    private readonly long _origin = Stopwatch.GetTimestamp();
    private readonly MessageRouter _router;
    private readonly Contact _supervisor;
    private readonly Timer _timer;

    public EvaluationWatch(MessageRouter router, Contact supervisor)
    {
        _router = router;
        _supervisor = supervisor;
        _timer = new Timer(_ => Look(), null, LookEvery, LookEvery);
    }

    private double Now => Stopwatch.GetElapsedTime(_origin).TotalSeconds;

    /// <summary>Calls <see cref="IWorker.Evaluate"/>, and returns the seconds that it took.</summary>
    public double Evaluate(
        IWorker worker, Block points, int first, Memory<double> outputs, Span<string?> failures, CancellationToken cancellation)
    {
        var started = Now;
        var call = new WatchedCall(points, first, failures.Length, outputs, started);
        lock (_calls)
        {
            _calls.Add(call);
        }

        try
        {
            worker.Evaluate(points, first, outputs.Span, failures, cancellation);
            return Now - started;
        }
        finally
        {
            lock (_calls)
            {
                _calls.Remove(call);
            }
        }
    }

    public void Dispose() => _timer.Dispose();

    private void Look()
    {
        lock (_calls)
        {
            var now = Now;
            var waits = _calls.Select(call => call.Look(_router.Self, now)).OfType<StillEvaluating>();
            foreach (var wait in waits.Where(wait => wait.Seconds >= LongSeconds).OrderBy(wait => -wait.Seconds).Take(MostTold))
            {
                _router.Send(_supervisor, wait);
            }
        }
    }
}
