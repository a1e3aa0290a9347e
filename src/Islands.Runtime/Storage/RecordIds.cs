namespace Islands.Runtime.Storage;

/// <summary>
/// Hands out ids that are larger than any that were seen. The high half is a term, which follows the clock so that two writers
/// who never heard of each other do not share it; the low half counts within each kind, so that ids form long ranges.
/// </summary>
internal sealed class RecordIds(long largestSeen)
{
    private static readonly DateTime Origin = new(2026, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    private readonly Dictionary<RecordKind, uint> _counts = [];

    public long Term { get; } = Math.Max((largestSeen >> 32) + 1, (long)(DateTime.UtcNow - Origin).TotalSeconds);

    public Record Next(RecordKind kind, long position, byte[] body) =>
        Record.Of(kind, (Term << 32) | (_counts[kind] = _counts.GetValueOrDefault(kind) + 1), position, body);
}
