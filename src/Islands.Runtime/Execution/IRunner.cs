using Islands.Runtime.Summaries;

namespace Islands.Runtime.Execution;

/// <summary>A run that is under way, here or on a cluster.</summary>
internal interface IRunner
{
    /// <summary>The full summary, once the run has ended.</summary>
    Task<RunSummary> Completion { get; }

    /// <summary>The summary now; only a full one has the history.</summary>
    Task<RunSummary> GetSummaryAsync(bool isFull);
}
