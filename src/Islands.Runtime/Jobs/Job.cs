using Islands.Core.Contracts;
using Islands.Core.Objectives;

namespace Islands.Runtime.Jobs;

/// <summary>Which evaluations are kept for export.</summary>
internal enum RecordMode
{
    Auto,
    All,
    None,
}

/// <summary>A checked job, ready to run.</summary>
internal sealed record Job(RunSpec Spec, Objective Objective, Submission Submission)
{
    public static readonly TimeSpan DefaultCheckpointEvery = TimeSpan.FromSeconds(10);

    public TimeSpan CheckpointEvery { get; init; } = DefaultCheckpointEvery;

    public RecordMode Record { get; init; }

    /// <summary>What the user should hear of before it runs.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}
