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

internal sealed record AskStatus : IMessage;

internal sealed record NodeStatus(string Address, string Status, bool IsCoordinator);

internal sealed record ClusterStatus(NodeStatus[] Nodes, Summary[] Runs) : IMessage;
