using System.Globalization;
using System.Text;
using Islands.Runtime;

namespace Islands.Cli.Serving;

/// <summary>One message of the batch protocol (docs/protocol.md).</summary>
internal readonly record struct ClientFrame(string Kind, long Id, byte[] Body);

/// <summary>Reads and writes frames: a line <c>KIND ID LENGTH</c>, then that many bytes. Any thread may write.</summary>
internal sealed class FrameStream(Stream input, Stream output)
{
    private const int LongestHeader = 64;
    private const int LongestBody = 1 << 30;

    private readonly byte[] _received = new byte[1 << 16];
    private readonly Lock _writing = new();
    private byte[] _sent = [];
    private int _start;
    private int _end;

    /// <summary>The next frame, or null once the input has ended. A frame that was cut short is dropped.</summary>
    /// <exception cref="InputException">The input is no frame.</exception>
    public ClientFrame? Read()
    {
        int lineLength;
        while ((lineLength = _received.AsSpan(_start.._end).IndexOf((byte)'\n')) < 0 && _end - _start < LongestHeader)
        {
            if (!Refill())
            {
                return null;
            }
        }

        var line =
            Encoding.ASCII.GetString(_received, _start, lineLength is >= 0 and < LongestHeader ? lineLength : LongestHeader);
        if (lineLength is < 0 or >= LongestHeader
            || line.TrimEnd('\r').Split(' ') is not [var kind, var idText, var lengthText]
            || !long.TryParse(idText, NumberStyles.None, CultureInfo.InvariantCulture, out var id)
            || !int.TryParse(lengthText, NumberStyles.None, CultureInfo.InvariantCulture, out var length) || length > LongestBody)
        {
            throw new InputException($"A frame begins with a line 'KIND ID LENGTH' and has at most 1 GB, but this is '{line}'.");
        }

        _start += lineLength + 1;
        var body = new byte[length];
        var held = Math.Min(length, _end - _start);
        _received.AsSpan(_start, held).CopyTo(body);
        _start += held;
        var isWhole = held == length || input.ReadAtLeast(body.AsSpan(held), length - held, false) == length - held;
        return isWhole ? new ClientFrame(kind, id, body) : null;
    }

    public void Write(string kind, string text) => Write(kind, 0, Encoding.UTF8.GetBytes(text));

    public void Write(string kind, long id, ReadOnlySpan<byte> body)
    {
        lock (_writing)
        {
            if (_sent.Length < LongestHeader + body.Length)
            {
                _sent = new byte[2 * (LongestHeader + body.Length)];
            }

            // In one piece, since each write wakes the client.
            var header =
                Encoding.ASCII.GetBytes(string.Create(CultureInfo.InvariantCulture, $"{kind} {id} {body.Length}\n"), _sent);
            body.CopyTo(_sent.AsSpan(header));
            output.Write(_sent, 0, header + body.Length);
            output.Flush();
        }
    }

    private bool Refill()
    {
        _received.AsSpan(_start.._end).CopyTo(_received);
        _end -= _start;
        _start = 0;
        var count = input.Read(_received, _end, _received.Length - _end);
        _end += count;
        return count > 0;
    }
}
