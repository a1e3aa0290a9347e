namespace Islands.Runtime.Execution.Dispatch;

/// <summary>How long the calls of an objective have taken. A worker's first call includes the start of its program.</summary>
internal sealed class EvaluationTimes
{
    private const int EnoughLaterCalls = 3;

    private (long Calls, long Points, double Seconds) _first;
    private (long Calls, long Points, double Seconds) _later;

    public long Calls => _first.Calls + _later.Calls;

    public double LongestCall { get; private set; }

    /// <summary>Whether <see cref="Mean"/> is free of the time that programs take to start.</summary>
    public bool IsSettled => _later.Calls >= EnoughLaterCalls;

    /// <summary>The seconds of one point, or 0 if no call has ended.</summary>
    public double Mean => IsSettled
        ? _later.Seconds / _later.Points
        : (_first.Seconds + _later.Seconds) / Math.Max(1, _first.Points + _later.Points);

    public void Add(double seconds, int points, bool isWorkersFirst)
    {
        ref var sum = ref isWorkersFirst ? ref _first : ref _later;
        sum = (sum.Calls + 1, sum.Points + points, sum.Seconds + seconds);
        LongestCall = Math.Max(LongestCall, seconds);
    }
}
