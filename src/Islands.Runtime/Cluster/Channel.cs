using System.Buffers.Binary;
using Islands.Runtime.Execution.Messages;

namespace Islands.Runtime.Cluster;

/// <summary>
/// A reliable, ordered stream of messages of any size between two nodes, over frames that Akka may drop and must keep small.
/// Small messages share frames; only a window of frames is under way at once, so that heartbeats never queue behind a snapshot.
/// </summary>
internal sealed class Channel(NodeId self, NodeId peer, Action<Frame> transmit)
{
    private const int FrameBytes = 60_000;
    private const int WindowBytes = 16 * FrameBytes;
    private const int FirstPatience = 5;
    private const int LongestPatience = 40;

    private readonly Queue<ReadOnlyMemory<byte>> _unsent = new();
    private readonly Queue<(long Offset, byte[] Bytes)> _unacknowledged = new();
    private readonly byte[] _header = new byte[sizeof(int)];
    private ReadOnlyMemory<byte> _sending;
    private long _queued;
    private long _due;
    private long _sent;
    private long _acknowledged;
    private long _received;
    private long _toldReceived;
    private byte[]? _arriving;
    private int _filled;
    private int _quietTicks;
    private int _patience = FirstPatience;

    public bool IsBusy => _sent < _queued || _unacknowledged.Count > 0 || _toldReceived < _received;

    /// <summary>Frames have gone unanswered for the longest that a resend waits.</summary>
    public bool IsSilent => _patience == LongestPatience;

    /// <summary>A message that may wait leaves with the next one that may not, or at the next tick.</summary>
    public void Enqueue(byte[] message, bool mayWait)
    {
        var header = new byte[sizeof(int)];
        BinaryPrimitives.WriteInt32LittleEndian(header, message.Length);
        _unsent.Enqueue(header);
        _unsent.Enqueue(message);
        _queued += header.Length + message.Length;
        _due = mayWait ? _due : _queued;
    }

    public void Flush()
    {
        while (_sent < _due && _sent - _acknowledged < WindowBytes)
        {
            var bytes = new byte[Math.Min(FrameBytes, _queued - _sent)];
            for (var at = 0; at < bytes.Length;)
            {
                _sending = _sending.IsEmpty ? _unsent.Dequeue() : _sending;
                var count = Math.Min(_sending.Length, bytes.Length - at);
                _sending[..count].CopyTo(bytes.AsMemory(at));
                _sending = count == _sending.Length ? default : _sending[count..];
                at += count;
            }

            _unacknowledged.Enqueue((_sent, bytes));
            Transmit(_sent, bytes);
            _sent += bytes.Length;
        }

        if (_received - _toldReceived >= WindowBytes / 4)
        {
            Transmit(_sent, []);
        }
    }

    /// <summary>Called a few times a second while busy: sends what waits or seems lost, and acknowledges what came.</summary>
    public void Tick()
    {
        if (_unacknowledged.Count > 0 && ++_quietTicks >= _patience)
        {
            (_quietTicks, _patience) = (0, Math.Min(2 * _patience, LongestPatience));
            foreach (var (offset, bytes) in _unacknowledged)
            {
                Transmit(offset, bytes);
            }
        }

        _due = _queued;
        Flush();
        if (_toldReceived < _received)
        {
            Transmit(_sent, []);
        }
    }

    /// <summary>The messages that this frame completes.</summary>
    public List<byte[]> Receive(Frame frame)
    {
        while (_unacknowledged.TryPeek(out var oldest) && oldest.Offset < frame.Acknowledged)
        {
            _unacknowledged.Dequeue();
            (_acknowledged, _quietTicks, _patience) = (frame.Acknowledged, 0, FirstPatience);
        }

        var messages = new List<byte[]>();
        if (frame.Offset != _received)
        {
            // A repeat means that our acknowledgement was lost.
            if (frame.Bytes.Length > 0)
            {
                _toldReceived = Math.Min(_toldReceived, _received - 1);
            }

            return messages;
        }

        _received += frame.Bytes.Length;
        for (var bytes = frame.Bytes.AsSpan(); !bytes.IsEmpty;)
        {
            var target = _arriving ?? _header;
            var count = Math.Min(bytes.Length, target.Length - _filled);
            bytes[..count].CopyTo(target.AsSpan(_filled));
            bytes = bytes[count..];
            _filled += count;
            if (_filled == target.Length)
            {
                if (_arriving is null)
                {
                    _arriving = new byte[BinaryPrimitives.ReadInt32LittleEndian(_header)];
                }
                else
                {
                    messages.Add(_arriving);
                    _arriving = null;
                }

                _filled = 0;
            }
        }

        return messages;
    }

    private void Transmit(long offset, byte[] bytes)
    {
        transmit(new Frame(self, peer.Incarnation, offset, bytes, _received));
        _toldReceived = _received;
    }
}
