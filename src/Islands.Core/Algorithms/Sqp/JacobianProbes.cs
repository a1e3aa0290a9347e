using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.Sqp;

/// <summary>
/// The finite differences of every output at one point, in as many batches as they take. A variable has a first probe, and a
/// second one on the other side if the differences are central or the first has failed. Integers have none.
/// </summary>
internal sealed class JacobianProbes
{
    // Our choices. Near zero, a variable's size is this share of its range, or what the user's start point suggests.
    private const double LeastSize = 0.05;
    private const double Coarsening = 100;
    private const double CoarsestStep = 5e-4;

    private readonly SearchSpace _space;
    private readonly int[] _continuous;
    private readonly double[] _leastSizes;
    private readonly double[] _centre;

    // Probes 2j and 2j + 1 are those of variable j. The offset of one that has no outputs is 0.
    private readonly double[] _offsets;
    private readonly Block _outputs;
    private readonly int[] _queue;
    private int _queued;
    private int _told;
    private double _step;
    private bool _isCentral;

    public JacobianProbes(SearchSpace space)
    {
        var n = space.Dimension;
        _space = space;
        _continuous = [.. Enumerable.Range(0, n).Except(space.Integers)];
        _leastSizes = [.. Enumerable.Range(0, n).Select(LeastSizeOf)];
        _centre = new double[Lanes.Pad(n)];
        _offsets = new double[2 * n];
        _outputs = new Block(2 * n, Linearization.OutputsOf(space));
        _queue = new int[2 * n];
    }

    /// <summary>The probes that are still to be evaluated.</summary>
    public int Remaining => _queued - _told;

    public void Reset(double step, OutputPrecision precision)
    {
        _isCentral = precision.IsRounded;
        _step = _isCentral ? Math.Max(step, precision.Step) : step;
    }

    public void UseCentral() => _isCentral = true;

    /// <summary>Goes over to longer, central differences, which mind noise less. False if they are long already.</summary>
    public bool TryCoarsen()
    {
        if (_isCentral && _step >= CoarsestStep)
        {
            return false;
        }

        _step *= _step < CoarsestStep ? Coarsening : 1;
        _isCentral = true;
        return true;
    }

    public void Begin(ReadOnlySpan<double> centre)
    {
        centre.CopyTo(_centre);
        Array.Clear(_offsets);
        _queued = _told = 0;
        foreach (var j in _continuous)
        {
            _queue[_queued++] = 2 * j;
            if (_isCentral)
            {
                _queue[_queued++] = (2 * j) + 1;
            }
        }
    }

    /// <summary>Appends that many of the remaining probes.</summary>
    public void Ask(Population batch, int count)
    {
        var first = batch.Count;
        batch.Resize(first + count);
        for (var i = 0; i < count; i++)
        {
            var probe = _queue[_told + i];
            Rows.Copy(_centre, batch[first + i]);
            batch[first + i][probe / 2] = CoordinateOf(probe);
        }
    }

    /// <param name="batch">Holds the results.</param>
    /// <param name="first">The first probe's place in it.</param>
    /// <param name="count">How many were asked for.</param>
    /// <param name="isRuledOut">Whether the centre was ruled out, so that the outputs that it lacks are taken as 0.</param>
    public void Tell(Population batch, int first, int count, bool isRuledOut)
    {
        for (var i = first; i < first + count; i++)
        {
            var probe = _queue[_told++];
            var j = probe / 2;
            var outputs = _outputs.Values(probe);
            if (isRuledOut ? Linearization.TryReadRuledOut(batch, i, outputs) : Linearization.TryRead(batch, i, outputs))
            {
                _offsets[probe] = (batch[i][j] - _centre[j]) / _space.Box.Width[j];
            }
            else if (!_isCentral && probe == 2 * j)
            {
                _queue[_queued++] = probe + 1;
            }
        }
    }

    /// <summary>Fills in the derivatives. A variable whose probes all failed keeps its last ones.</summary>
    public void Differentiate(Linearization model)
    {
        var centre = model.Outputs;
        for (var j = 0; j < _space.Dimension; j++)
        {
            model.Sizes[j] = SizeOf(j) / _space.Box.Width[j];
            var (weightA, weightB) = Weights(_offsets[2 * j], _offsets[(2 * j) + 1]);
            var atA = weightA == 0 ? centre : _outputs.Values(2 * j);
            var atB = weightB == 0 ? centre : _outputs.Values((2 * j) + 1);
            for (var k = 0; k < centre.Length && (weightA != 0 || weightB != 0); k++)
            {
                model.Jacobian[k][j] = (weightA * (atA[k] - centre[k])) + (weightB * (atB[k] - centre[k]));
            }
        }

        if (_space.Residuals > 0 && _space.AreResidualsExact)
        {
            model.TakeGradientFromResiduals();
        }
    }

    public void Persist(StateCodec state)
    {
        state.Sync(_centre.AsSpan());
        state.Sync(_offsets.AsSpan());
        state.Sync(_queue.AsSpan());
        state.SyncIndex(ref _queued, _queue.Length);
        state.SyncIndex(ref _told, _queued);
        state.Sync(ref _step);
        state.Sync(ref _isCentral);
        for (var probe = 0; probe < _offsets.Length; probe++)
        {
            state.Sync(_offsets[probe] == 0 ? [] : _outputs.Values(probe));
        }
    }

    /// <summary>The weights that give the slope at 0 of the parabola, or the line, through probes at these offsets.</summary>
    private static (double A, double B) Weights(double a, double b)
    {
        if (a != 0 && b != 0 && a != b)
        {
            return (b / (a * (b - a)), a / (b * (a - b)));
        }

        return a != 0 ? (1 / a, 0) : (0, b != 0 ? 1 / b : 0);
    }

    private double LeastSizeOf(int j)
    {
        var usual = LeastSize * _space.Box.Width[j];
        var suggested = _space.Start.Select(start => Math.Abs(start[j])).DefaultIfEmpty().Max();
        return suggested > 0 && suggested < LeastSize * LeastSize * usual ? suggested : usual;
    }

    private double SizeOf(int j)
    {
        var size = Math.Max(Math.Abs(_centre[j]), _leastSizes[j]);
        return _space.Limits is { } limits ? Math.Min(size, limits.Width[j]) : size;
    }

    /// <summary>Beside a bound, both probes lie on the inner side.</summary>
    private double CoordinateOf(int probe)
    {
        var j = probe / 2;
        var x = _centre[j];
        var isFirst = probe == 2 * j;
        var step = Math.Max(_step * SizeOf(j), Resolution.At(x, _space.Box.Width[j]));
        if (_space.Limits is not { } limits)
        {
            return isFirst ? x + step : x - step;
        }

        var (lower, upper) = (limits.Lower[j], limits.Upper[j]);
        step = x + step <= upper ? step : -step;
        var opposite = x - step >= lower && x - step <= upper ? x - step : x + (2 * step);
        return Math.Clamp(isFirst ? x + step : opposite, lower, upper);
    }
}
