namespace Islands.Runtime.Execution.Messages;

/// <summary>
/// Asks a seed to back this coordinator, and no other, for the time of a lease. Answered with <see cref="Done"/>.
/// </summary>
internal sealed record RenewLease(NodeId Coordinator) : IMessage;

/// <summary>The coordinator has stopped working, so the next one need not wait for its lease to run out.</summary>
internal sealed record ReleaseLease(NodeId Coordinator) : IMessage;
