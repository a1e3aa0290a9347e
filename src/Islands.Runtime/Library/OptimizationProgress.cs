using Islands.Runtime.Summaries;

namespace Islands;

/// <summary>How far a run has come.</summary>
public sealed class OptimizationProgress
{
    internal OptimizationProgress(RunSummary summary)
    {
        (Evaluations, Budget) = (summary.Outcome?.Evaluations ?? 0, summary.Outcome?.Budget);
        (Elapsed, Best) = (TimeSpan.FromSeconds(summary.Seconds), Solution.BestOf(summary));
        Events = summary.Events;
    }

    /// <summary>The evaluations so far, over all resumes.</summary>
    public long Evaluations { get; }

    /// <summary>The evaluations at which the run ends, if any do.</summary>
    public long? Budget { get; }

    /// <summary>The running time, over all resumes.</summary>
    public TimeSpan Elapsed { get; }

    /// <summary>The best point that the islands have reported. Null at first, and with several objectives.</summary>
    public Solution? Best { get; }

    internal IReadOnlyList<RunEvent> Events { get; }
}
