using Islands.Core.Numerics;
using Islands.Runtime.Execution.Messages;

namespace Islands.Runtime.Execution.Hosting;

/// <summary>One call of a worker. Its outputs are marked beforehand, and those still marked are unanswered.</summary>
internal sealed class WatchedCall
{
    /// <summary>A NaN that no arithmetic and no parser gives.</summary>
    private const long Unwritten = 0x7FF8_0000_DEAD_0001;

    private readonly Block _points;
    private readonly int _first;
    private readonly int _count;
    private readonly Memory<double> _outputs;
    private double _since;
    private int? _answered;

    public WatchedCall(Block points, int first, int count, Memory<double> outputs, double now)
    {
        _points = points;
        _first = first;
        _count = count;
        _outputs = outputs;
        _since = now;
        outputs.Span.Fill(BitConverter.Int64BitsToDouble(Unwritten));
    }

    /// <summary>The point that the worker is on, and for how long it has been seen there. Null once all are answered.</summary>
    public StillEvaluating? Look(NodeId node, double now)
    {
        var width = _outputs.Length / _count;
        var answered = 0;
        while (answered < _count && BitConverter.DoubleToInt64Bits(_outputs.Span[answered * width]) != Unwritten)
        {
            answered++;
        }

        _since = answered > _answered ? now : _since;
        _answered = answered;
        return answered < _count ? new(node, _points.Values(_first + answered).ToArray(), now - _since, _count - answered) : null;
    }
}
