using System.Text;

namespace Islands.Problems.Programs;

/// <summary>The end of a program's error output, or of another log.</summary>
internal sealed class LogTail
{
    private const int MostLines = 12;

    private readonly byte[] _bytes = new byte[2000];
    private int _length;

    /// <summary>Gets all that is appended.</summary>
    public Action<ReadOnlySpan<byte>>? Copy { get; set; }

    public string Text => Encoding.UTF8.GetString(_bytes, 0, _length);

    public void Append(ReadOnlySpan<byte> bytes)
    {
        if (bytes.IsEmpty)
        {
            return;
        }

        Copy?.Invoke(bytes);
        bytes = bytes[Math.Max(0, bytes.Length - _bytes.Length)..];
        var kept = Math.Min(_length, _bytes.Length - bytes.Length);
        _bytes.AsSpan(_length - kept, kept).CopyTo(_bytes);
        bytes.CopyTo(_bytes.AsSpan(kept));
        _length = kept + bytes.Length;
    }

    /// <summary>The reason for a failure, followed by the last lines of error output if there are any.</summary>
    public string After(string reason) => Quote("Its error output") is { } quote ? $"{reason} {quote}" : reason;

    /// <summary>The last lines under a heading, or null if there are none.</summary>
    public string? Quote(string title)
    {
        string[] lines = [.. Text.Split('\r', '\n').Where(line => !string.IsNullOrWhiteSpace(line))];
        return lines.Length == 0 ? null : $"{title} ends with:\n  {string.Join("\n  ", lines.TakeLast(MostLines))}";
    }
}
