using System.Text;

namespace Islands.Runtime.Execution.Hosting;

/// <summary>Passes on the error output of one node's programs until the cap is reached, and then says so.</summary>
internal sealed class ErrorOutputQuota(Action<byte[]> send)
{
    private const int Bytes = 1 << 20;

    /// <summary>Each piece becomes a record, which takes about this much beside its text.</summary>
    private const int LeastCharge = 100;

    private readonly Lock _gate = new();
    private int _left = Bytes;

    public void Add(byte[] lines)
    {
        lock (_gate)
        {
            if (_left <= 0)
            {
                return;
            }

            send(lines[..Math.Min(lines.Length, _left)]);
            _left -= Math.Max(lines.Length, LeastCharge);
            if (_left <= 0)
            {
                send(Encoding.UTF8.GetBytes($"\n[islands] This node has reached the cap of {Bytes >> 20} MB.\n"));
            }
        }
    }
}
