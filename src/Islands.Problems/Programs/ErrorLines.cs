using System.Buffers;
using System.Text;

namespace Islands.Problems.Programs;

/// <summary>Passes error output on in whole lines, each marked with its source, so that workers can share a file.</summary>
internal sealed class ErrorLines(Action<byte[]> save)
{
    private readonly LineBuffer _unsent = new();
    private readonly ArrayBufferWriter<byte> _marked = new();
    private byte[] _mark = [];

    public void Begin(string source)
    {
        Flush();
        _mark = Encoding.UTF8.GetBytes($"[{source}] ");
    }

    public void Append(ReadOnlySpan<byte> bytes)
    {
        _unsent.Append(bytes);
        Send(isFinal: false);
    }

    public void Flush() => Send(isFinal: true);

    private void Send(bool isFinal)
    {
        _marked.ResetWrittenCount();
        while (_unsent.TryTake(isFinal, out var line))
        {
            _marked.Write(_mark);
            _marked.Write(line);
            _marked.Write("\n"u8);
        }

        if (_marked.WrittenCount > 0)
        {
            save(_marked.WrittenSpan.ToArray());
        }
    }
}
