using System.Diagnostics;
using Islands.Core.Numerics;
using Islands.Core.Objectives;

namespace Islands.Runtime.Execution.Hosting;

/// <summary>Adds up the time that one island spends on evaluating in place, and tells of it in portions.</summary>
internal sealed class InPlaceTimer(Action<double> tell)
{
    private const double PortionSeconds = 0.05;

    private double _seconds;

    public void Add(double seconds)
    {
        _seconds += seconds;
        if (_seconds >= PortionSeconds)
        {
            Flush();
        }
    }

    public void Flush()
    {
        if (_seconds > 0)
        {
            tell(_seconds);
            _seconds = 0;
        }
    }

    public IEvaluator Timing(IEvaluator evaluator) => new TimedEvaluator(evaluator, this);

    /// <summary>Reading the clock costs as much as a cheap point, so a short call stands for the next few.</summary>
    private sealed class TimedEvaluator(IEvaluator evaluator, InPlaceTimer timer) : IEvaluator
    {
        private const double ShortCallSeconds = 1e-5;
        private const int CallsStoodFor = 16;

        private double _secondsEach;
        private int _untimedLeft;

        public void Evaluate(Block points, int first, int count, Span<double> outputs)
        {
            if (_untimedLeft > 0)
            {
                _untimedLeft--;
                evaluator.Evaluate(points, first, count, outputs);
                timer.Add(count * _secondsEach);
                return;
            }

            var started = Stopwatch.GetTimestamp();
            evaluator.Evaluate(points, first, count, outputs);
            var seconds = (Stopwatch.GetTimestamp() - started) / (double)Stopwatch.Frequency;
            timer.Add(seconds);
            _secondsEach = seconds / Math.Max(1, count);
            _untimedLeft = seconds < ShortCallSeconds ? CallsStoodFor : 0;
        }
    }
}
