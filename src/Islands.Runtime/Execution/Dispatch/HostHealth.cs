namespace Islands.Runtime.Execution.Dispatch;

/// <summary>How a node has fared with one run's evaluations.</summary>
internal sealed class HostHealth
{
    private const int TimesKept = 20;
    private const double FirstRest = 30;
    private const double LongestRest = 3600;

    private readonly Queue<double> _times = new();
    private int _benchings;

    /// <summary>Whether it has given a value, and has not failed unexplained since.</summary>
    public bool IsProven { get; set; }

    public int FailuresInARow { get; set; }

    /// <summary>Its failures that still wait for another node's word.</summary>
    public int Doubts { get; set; }

    /// <summary>The points in a row that failed here and then succeeded elsewhere.</summary>
    public int Strikes { get; set; }

    public int SlowCallsInARow { get; set; }

    /// <summary>If it is benched, when it may try one point again.</summary>
    public double? BenchedUntil { get; private set; }

    public bool IsBenched => BenchedUntil is not null;

    /// <summary>The seconds of a point in each of its latest successful calls.</summary>
    public IReadOnlyCollection<double> Times => _times;

    public void AddTime(double seconds)
    {
        _times.Enqueue(seconds);
        if (_times.Count > TimesKept)
        {
            _times.Dequeue();
        }
    }

    /// <summary>The rest doubles each time, so a node that stays broken costs ever less.</summary>
    public void Bench(double now, double leastRest = 0) =>
        BenchedUntil = now + Math.Max(leastRest, Math.Min(LongestRest, FirstRest * Math.Pow(2, _benchings++)));

    public void Reinstate() => (BenchedUntil, SlowCallsInARow) = (null, 0);
}
