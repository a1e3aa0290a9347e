namespace Islands.Problems.Programs;

/// <summary>
/// What a program has printed and nobody has read yet, line by line. Its size stays bounded whatever the program does.
/// </summary>
internal sealed class LineBuffer
{
    public const int LongestLine = 1 << 20;

    private byte[] _bytes = [];
    private int _start;
    private int _end;

    public void Append(ReadOnlySpan<byte> bytes)
    {
        if (_end + bytes.Length > _bytes.Length)
        {
            var unread = _bytes.AsSpan(_start.._end);
            _bytes = unread.Length + bytes.Length > _bytes.Length ? new byte[2 * (unread.Length + bytes.Length)] : _bytes;
            unread.CopyTo(_bytes);
            (_start, _end) = (0, unread.Length);
        }

        bytes.CopyTo(_bytes.AsSpan(_end));
        _end += bytes.Length;
    }

    /// <summary>Takes whatever there is, which is valid until more is appended.</summary>
    public ReadOnlySpan<byte> TakeAll()
    {
        var all = _bytes.AsSpan(_start.._end);
        _start = _end;
        return all;
    }

    /// <summary>
    /// Takes the next line, which is valid until more is appended. One beyond the limit comes in pieces, the first too long.
    /// </summary>
    /// <param name="isFinal">Whether nothing more will come, so that the last line needs no line feed.</param>
    /// <param name="line">The line without its line feed.</param>
    public bool TryTake(bool isFinal, out ReadOnlySpan<byte> line)
    {
        line = _bytes.AsSpan(_start.._end);
        if (line.IndexOf((byte)'\n') is >= 0 and var length)
        {
            line = line[..length];
            _start += length + 1;
            return true;
        }

        if (line.Length > LongestLine || (isFinal && line.Length > 0))
        {
            _start = _end;
            return true;
        }

        return false;
    }
}
