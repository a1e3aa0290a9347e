using Islands.Core.Contracts;
using Islands.Core.Migration;
using Islands.Core.Objectives;
using Islands.Core.Search;

namespace Islands.Runtime.Execution.Messages;

// From a run's supervisor to a node's agent and to its host there.

/// <summary>Opens a run on a node, under the name <paramref name="Host"/>. The host of an earlier term is closed.</summary>
internal sealed record OpenRun(string Run, long Term, string Host, byte[] Submission, Contact Supervisor) : IMessage;

internal sealed record RunOpened(int Workers) : IMessage;

/// <summary>
/// Starts this node's islands in place of those it had. Every placement has a new name, and its actors are registered under
/// it, so that nothing from an island that was given up for lost can reach its successor.
/// </summary>
/// <param name="Placement">Its name.</param>
/// <param name="Places">Every island's node.</param>
/// <param name="Checkpoints">By island; null for those of other nodes, and at the start of a run.</param>
internal sealed record StartIslands(string Placement, NodeId[] Places, byte[]?[] Checkpoints) : IMessage;

/// <summary>Points in the user's units, one after another, for one worker.</summary>
internal sealed record Work(double[] Points) : IMessage
{
    /// <summary>For a program that is started for each point.</summary>
    public FolderOrder? Folders { get; init; }
}

/// <summary>The evaluations' names, and which of their folders to send back.</summary>
/// <param name="Names">One for each point.</param>
/// <param name="Bar">The folder of a point that is better than this is wanted.</param>
/// <param name="WantsFailed">Whether that of a failed point is.</param>
/// <param name="WantsAll">Whether that of any other point is.</param>
internal sealed record FolderOrder(string[] Names, Score Bar, bool WantsFailed, bool WantsAll);

internal sealed record Worked(double[] Outputs, string?[] Failures, double Seconds) : IMessage
{
    /// <summary>For each point, its folder as a ZIP archive if that was wanted.</summary>
    public byte[]?[]? Archives { get; init; }
}

/// <summary>The answer to <see cref="Work"/> of a cluster's node that cannot run the objective, though others may.</summary>
internal sealed record Unfit(string Reason) : IMessage
{
    /// <summary>
    /// Whether other nodes may be free of a fault. One of the job itself shows on all of them, and still ends the run.
    /// </summary>
    public static bool MayBeLocal(Exception fault) =>
        fault is IOException or UnauthorizedAccessException or OutOfMemoryException or ObjectiveException { SpoilsValues: false };
}

internal sealed record MakeRow(int Index) : IMessage;

internal sealed record Row(byte[] Body) : IMessage;

/// <summary>Answered once the host's islands and programs have ended.</summary>
internal sealed record CloseRun : IMessage;

// To an island.

internal sealed record Granted(Grant Grant) : IMessage;

internal sealed record Delivery(MigrantBatch Migrants) : IMessage;

/// <summary>Asks for a checkpoint as soon as that many epochs are complete.</summary>
internal sealed record SaveAt(int Epoch) : IMessage;

/// <summary>
/// The answer to <see cref="Evaluate"/>. If the objective is quick, the island is to evaluate in place from now on.
/// </summary>
internal sealed record Evaluated(double[] Outputs, string?[] Failures, bool[] IsEvaluated, bool IsQuick) : IMessage;

/// <summary>
/// Stops an island for good, with whatever was evaluated of the points it waits for. Answered with <see cref="Saved"/>.
/// </summary>
internal sealed record Halt(Evaluated? Part) : IMessage;

// To the supervisor.

/// <summary>Names the placement of the island that sent a message, so that those of earlier ones are dropped.</summary>
internal sealed record FromIsland(string Placement, IMessage Body) : IMessage;

internal sealed record Reported(EpochReport Report) : IMessage;

internal sealed record Saved(int Island, int Epoch, byte[] Checkpoint) : IMessage;

/// <summary>Points of a costly objective, the first of them being that island's evaluation <paramref name="Number"/>.</summary>
internal sealed record Evaluate(int Island, int Epoch, long Number, double[] Points) : IMessage
{
    public Grant Grant { get; init; }

    /// <summary>The island's evaluations in this epoch before these.</summary>
    public long SpentInEpoch { get; init; }

    public bool HasUnusedQuota { get; init; }

    /// <summary>
    /// With <c>parallel</c>, each point's own number. A point may be in several requests, under the same number.
    /// </summary>
    public long[]? Numbers { get; init; }

    /// <summary>With <c>parallel</c>, the points that the answer must have.</summary>
    public bool[]? IsAwaited { get; init; }
}

internal sealed record Warning(string Text) : IMessage;

/// <summary>Whole lines that a program printed on standard error.</summary>
internal sealed record ErrorOutput(byte[] Lines) : IMessage;

internal sealed record Fault(Refusal Cause) : IMessage;
