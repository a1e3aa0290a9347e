namespace Islands.Runtime.Execution.Messages;

/// <summary>
/// The next piece of the byte stream from one node to another, and how much of the opposite stream has arrived.
/// </summary>
internal sealed record Frame(NodeId From, long ToIncarnation, long Offset, byte[] Bytes, long Acknowledged) : IMessage;

/// <summary>A message within that stream. A request has a ticket, which its answer bears with no recipient.</summary>
internal sealed record StreamMessage(string? Recipient, long Ticket, IMessage Body, bool AnswerMayWait = false) : IMessage;
