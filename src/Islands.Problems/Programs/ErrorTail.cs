using System.Text;

namespace Islands.Problems.Programs;

/// <summary>The end of a program's error output.</summary>
internal sealed class ErrorTail
{
    private const int MostLines = 12;

    private readonly byte[] _bytes = new byte[2000];
    private int _length;

    public void Append(ReadOnlySpan<byte> bytes)
    {
        bytes = bytes[Math.Max(0, bytes.Length - _bytes.Length)..];
        var kept = Math.Min(_length, _bytes.Length - bytes.Length);
        _bytes.AsSpan(_length - kept, kept).CopyTo(_bytes);
        bytes.CopyTo(_bytes.AsSpan(kept));
        _length = kept + bytes.Length;
    }

    /// <summary>The reason for a failure, followed by the last lines of error output if there are any.</summary>
    public string After(string reason)
    {
        var lines = Encoding.UTF8.GetString(_bytes, 0, _length).Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
        return lines.Length == 0
            ? reason
            : $"{reason} Its error output ends with:\n  {string.Join("\n  ", lines.TakeLast(MostLines))}";
    }
}
