using System.IO.Hashing;

namespace Islands.Runtime.Storage;

/// <summary>The numbers are stored, so they never change.</summary>
internal enum RecordKind
{
    Submission = 1,
    Summary = 2,
    Snapshot = 3,

    /// <summary>The islands as a halt left them. It shows their populations, but nothing resumes from it.</summary>
    Ending = 4,

    /// <summary>Evaluations that are kept for good.</summary>
    Evaluations = 5,

    /// <summary>Evaluations that are kept only while a snapshot may have to replay them.</summary>
    Journal = 6,
    StudyRow = 7,

    /// <summary>The folder of one of the best points. Its position is its rank, and only the first few are kept.</summary>
    LeadingFolder = 8,

    /// <summary>The folder of an evaluation that is kept for good. Its position is 1 if that failed, and otherwise 0.</summary>
    Folder = 9,

    /// <summary>Lines that programs printed on standard error.</summary>
    ErrorOutput = 10,

    /// <summary>On a cluster: the run was removed, or has been handed in again since. Its position says which.</summary>
    Removal = 11,
}

/// <summary>
/// One immutable piece of a stored run. A run is a set of records, so that copying it between folders and nodes is a union.
/// The position is an epoch or the index of a study's row, unless the kind says otherwise.
/// </summary>
internal sealed record Record(RecordKind Kind, long Id, long Position, byte[] Body, long Hash)
{
    /// <summary>The position of a summary of a run that no coordinator is to take up.</summary>
    public const long Ended = 1;

    /// <summary>The position of a removal that is in force.</summary>
    public const long Removed = 1;

    public bool IsIntact => Hash == HashOf(Kind, Id, Position, Body);

    public static Record Of(RecordKind kind, long id, long position, byte[] body) =>
        new(kind, id, position, body, HashOf(kind, id, position, body));

    /// <summary>How many of the newest records of a kind are kept, if not all.</summary>
    public static int? Kept(RecordKind kind) => kind switch
    {
        RecordKind.Summary or RecordKind.Snapshot => 2,
        RecordKind.Submission or RecordKind.Ending or RecordKind.Removal => 1,
        _ => null,
    };

    private static long HashOf(RecordKind kind, long id, long position, byte[] body) =>
        (long)XxHash3.HashToUInt64(body, (long)kind ^ id ^ (position << 8));
}
