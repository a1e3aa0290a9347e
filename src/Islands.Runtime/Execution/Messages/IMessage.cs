using Islands.Core.Objectives;

namespace Islands.Runtime.Execution.Messages;

/// <summary>
/// Marks what may cross the wire. These types, and the types of their fields, are the whole allow-list. Any change to them
/// needs a new protocol version, since Hyperion cannot read a changed type.
/// </summary>
internal interface IMessage;

/// <summary>One life of a node. A node that rejoins has the same address and a new incarnation.</summary>
internal sealed record NodeId(string Address, long Incarnation)
{
    public static readonly NodeId Local = new("local", 0);
}

/// <summary>An actor, by the name that it is registered under on its node.</summary>
internal sealed record Contact(NodeId Node, string Name);

internal sealed record Done : IMessage
{
    public static readonly Done Instance = new();
}

internal enum RefusalKind
{
    Failed,
    BadInput,

    /// <summary>Failed, and the objective's earlier values cannot be trusted.</summary>
    Spoilt,

    /// <summary>Nobody is there to answer. Asking again, or elsewhere, may work.</summary>
    Unavailable,
}

/// <summary>The answer to a request that could not be met. The caller sees it as an exception.</summary>
internal sealed record Refusal(RefusalKind Kind, string Reason) : IMessage
{
    public static Refusal Of(Exception fault) => fault switch
    {
        ObjectiveException { SpoilsValues: true } => new(RefusalKind.Spoilt, fault.Message),
        InputException => new(RefusalKind.BadInput, fault.Message),
        UnavailableException => new(RefusalKind.Unavailable, fault.Message),
        RunFailedException or InvalidDataException or ObjectiveException
            or IOException or UnauthorizedAccessException =>
            new(RefusalKind.Failed, fault.Message),
        OutOfMemoryException => new(RefusalKind.Failed, "The machine ran out of memory."),
        _ => new(RefusalKind.Failed, $"An internal fault: {fault}"),
    };

    public static T Unwrap<T>(IMessage answer) => answer switch
    {
        Refusal { Kind: RefusalKind.BadInput } refusal => throw new InputException(refusal.Reason),
        Refusal { Kind: RefusalKind.Unavailable } refusal => throw new UnavailableException(refusal.Reason),
        Refusal refusal => throw new RunFailedException(refusal.Reason),
        _ => (T)answer,
    };
}

/// <summary>The node or the actor that was asked is gone.</summary>
internal sealed class UnavailableException(string message) : Exception(message);
