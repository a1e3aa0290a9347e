using System.Diagnostics;
using Islands.Core.Numerics;
using Islands.Core.Objectives;

namespace Islands.Runtime.Studies;

/// <summary>Judges from its recent calls whether a run's objective is worth sending to other workers.</summary>
internal sealed class CallCost
{
    /// <summary>A quicker point costs little more than sending it to another worker.</summary>
    private const double SlowSeconds = 2e-3;

    /// <summary>One slow call may be the start of a program, so it takes a second one, unless it was this long.</summary>
    private const double SurelySlowSeconds = 2;

    private double _recentSeconds;
    private int _slowCalls;

    public bool IsQuick => _recentSeconds is > 0 and < SlowSeconds;

    public bool IsSlow => _slowCalls >= 2;

    public void Add(double secondsEach)
    {
        // It falls by halves, so that a few points that fail at once do not make the objective look quick.
        _recentSeconds = Math.Max(secondsEach, _recentSeconds / 2);
        _slowCalls = secondsEach < SlowSeconds ? 0 : _slowCalls + (secondsEach < SurelySlowSeconds ? 1 : 2);
    }

    /// <summary>A worker whose calls are added here. It does not own <paramref name="worker"/>.</summary>
    public IWorker Timing(IWorker worker) => new TimedWorker(this, worker);

    private sealed class TimedWorker(CallCost cost, IWorker worker) : IWorker
    {
        public void Evaluate(
            Block points, int first, Span<double> outputs, Span<string?> failures, CancellationToken cancellation)
        {
            var started = Stopwatch.GetTimestamp();
            worker.Evaluate(points, first, outputs, failures, cancellation);
            cost.Add(Stopwatch.GetElapsedTime(started).TotalSeconds / failures.Length);
        }

        public void Dispose()
        {
        }
    }
}
