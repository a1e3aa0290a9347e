using Islands.Runtime.Execution.Messages;
using Islands.Runtime.Storage;

namespace Islands.Runtime.Execution.Dispatch;

/// <summary>Points of one island that one worker has in hand.</summary>
internal sealed record Assignment(Host Host, int Epoch, EvaluationKey[] Keys, double[] Points)
{
    /// <summary>Each point's place in the order of the run.</summary>
    public (int Epoch, double Share)[] Places { get; init; } = [];
}

/// <summary>How safe a value must be before its worker takes another point.</summary>
internal enum Durability
{
    /// <summary>The worker goes on at once.</summary>
    Queued,

    /// <summary>Sent to every replica ahead of the next point, and so on the disk of the worker's node before it.</summary>
    SentAhead,

    /// <summary>On two disks, where there are two, and on a majority of the seeds.</summary>
    Replicated,
}

/// <summary>Something that <see cref="DispatchState"/> has decided, for the <see cref="Dispatcher"/> to do.</summary>
internal abstract record DispatchCommand;

internal sealed record SendWork(Assignment Assignment) : DispatchCommand;

/// <summary>Stores values. The worker stays taken until they are as safe as asked.</summary>
internal sealed record StoreValues(
    Assignment Assignment, RecordKind Kind, int Epoch, RecordedEvaluation[] Values, Durability Durability) : DispatchCommand
{
    /// <summary>The answer that the values are from.</summary>
    public required Worked Worked { get; init; }
}

internal sealed record AnswerIsland(int Island, IMessage Answer) : DispatchCommand;

internal sealed record WarnUser(string Text) : DispatchCommand;

internal sealed record FailRun(string Reason) : DispatchCommand;
