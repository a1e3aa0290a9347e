using Islands.Runtime.Execution.Messages;

namespace Islands.Runtime.Execution.Dispatch;

/// <summary>The tries at one assignment's points, on one node or on several.</summary>
internal sealed class Attempts(Assignment first)
{
    public Assignment First => first;

    /// <summary>Those that are under way, with the time at which each began.</summary>
    public List<(Assignment Assignment, double Since)> Running { get; } = [];

    /// <summary>The nodes on which the points failed, or that could not run the objective, and what each said.</summary>
    public List<(Host Host, string Reason)> Failures { get; } = [];

    /// <summary>The latest failed answer. It counts if the points fail elsewhere too.</summary>
    public (Assignment Assignment, Worked Worked)? Held { get; set; }

    /// <summary>An answer has counted, so any later one is dropped.</summary>
    public bool IsSettled { get; set; }

    public bool IsDuplicated { get; set; }

    public bool HasTried(Host host) =>
        Failures.Exists(failure => failure.Host == host) || Running.Exists(run => run.Assignment.Host == host);
}
