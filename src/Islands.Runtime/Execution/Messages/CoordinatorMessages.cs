using Islands.Runtime.Summaries;

namespace Islands.Runtime.Execution.Messages;

/// <summary>
/// Starts or continues a stored run, with a larger budget if one is given. Answered with its <see cref="Summary"/>.
/// </summary>
internal sealed record Start(string Run, long? Budget) : IMessage;

/// <summary>Saves a run and ends it with that status. Answered with its <see cref="Summary"/> once it has ended.</summary>
internal sealed record Stop(string Run, RunStatus Status) : IMessage;

/// <summary>Asks for a run's summary; only a full one has the history.</summary>
internal sealed record GetSummary(string Run, bool IsFull) : IMessage;

/// <summary>Answered with the full summary when the run has ended.</summary>
internal sealed record AwaitEnd(string Run) : IMessage;

internal sealed record Summary(byte[] Json) : IMessage;

/// <summary>A node is about to leave. Answered once its work is safe elsewhere.</summary>
internal sealed record Leaving(NodeId Node) : IMessage;

/// <summary>Deletes an ended run from every node, also from those that are away.</summary>
internal sealed record RemoveRun(string Run) : IMessage;

/// <summary>A node that wants to join has found a reason not to.</summary>
internal sealed record StaysOut(string Address, string Reason) : IMessage;

/// <summary>Asks for the nodes, the runs that go on, and that many of the newest ended ones.</summary>
internal sealed record AskStatus(int MostEnded = int.MaxValue) : IMessage;

internal sealed record NodeStatus(string Address, string Status, bool IsCoordinator);

internal sealed record ClusterStatus(NodeStatus[] Nodes, Summary[] Runs) : IMessage
{
    /// <summary>How many older runs are left out.</summary>
    public int Unlisted { get; init; }

    /// <summary>What is wrong with the cluster at present.</summary>
    public string[] Warnings { get; init; } = [];
}
