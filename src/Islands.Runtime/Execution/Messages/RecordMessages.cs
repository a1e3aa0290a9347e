using Islands.Runtime.Storage;

namespace Islands.Runtime.Execution.Messages;

/// <summary>A request that a store can answer.</summary>
internal interface IStoreRequest : IMessage;

/// <summary>Answered with <see cref="Done"/> once the records are on disk.</summary>
internal sealed record PutRecords(string Run, Record[] Records) : IStoreRequest;

/// <summary>Asks for the next few hundred runs, in the order of their ids.</summary>
internal sealed record ListRuns(string After) : IStoreRequest;

internal sealed record RunList(Fingerprint[] Runs) : IMessage;

internal sealed record TakeInventory(string Run) : IStoreRequest;

internal sealed record Inventory(RecordRange[] Ranges) : IMessage;

internal sealed record Fetch(string Run, RecordRange Range) : IStoreRequest;

/// <summary>The start of the range that was fetched; empty at its end.</summary>
internal sealed record Page(Record[] Records) : IMessage;
