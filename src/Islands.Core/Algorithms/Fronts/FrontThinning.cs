using Islands.Core.Algorithms.Demho;
using Islands.Core.Numerics;
using Islands.Core.Search;

namespace Islands.Core.Algorithms.Fronts;

/// <summary>Cuts a front back, one least useful point after another. The best point of each objective stays.</summary>
/// <param name="objectives">Their number.</param>
/// <param name="capacity">The most points that a front will have.</param>
/// <param name="leastTradeOff">Points that trade worse than this against another go first, however few are left.</param>
internal sealed class FrontThinning(int objectives, int capacity, double leastTradeOff)
{
    private readonly Block _tilted = new(capacity, objectives);
    private readonly FrontSorter _sorter = new(objectives, capacity);
    private readonly ObjectiveColumns _front = new(objectives, capacity);
    private readonly double[] _least = new double[objectives];
    private readonly double[] _ranges = new double[objectives];
    private readonly int[] _rows = [.. Enumerable.Range(0, capacity)];
    private readonly double[] _worth = new double[capacity];
    private readonly bool[] _stays = new bool[capacity];
    private readonly bool[] _isEnd = new bool[capacity];

    /// <summary>Crowding spaces a curve evenly, also where it is steep. On a surface it leaves clumps and holes.</summary>
    private Indicator Indicator =>
        field ??= Indicator.Of(objectives == 2 ? IndicatorKind.Crowding : IndicatorKind.Peh, _front, capacity);

    /// <summary>Writes each objective's least value and its range.</summary>
    public static void Measure(Population points, Span<double> least, Span<double> ranges)
    {
        least.Fill(double.MaxValue);
        ranges.Fill(double.MinValue);
        for (var i = 0; i < points.Count; i++)
        {
            var values = points.Objectives![i];
            for (var m = 0; m < least.Length; m++)
            {
                least[m] = double.MinNative(least[m], values[m]);
                ranges[m] = double.MaxNative(ranges[m], values[m]);
            }
        }

        for (var m = 0; m < least.Length; m++)
        {
            ranges[m] = Math.Min(ranges[m] - least[m], double.MaxValue);
        }
    }

    /// <param name="points">Have finite objectives, if there are several.</param>
    /// <param name="size">How many may stay.</param>
    public void Apply(Population points, int size)
    {
        if (points.Count < 2)
        {
            return;
        }

        Tilt(points);
        _sorter.Load(_tilted, _rows.AsSpan(0, points.Count));
        var front = _sorter.NextFront();
        Array.Clear(_stays);
        foreach (var row in front)
        {
            _stays[row] = true;
        }

        if (front.Length > size)
        {
            RemoveLeastUseful(front, size);
        }

        for (var i = points.Count - 1; i >= 0; i--)
        {
            if (!_stays[i])
            {
                points.RemoveAt(i);
            }
        }
    }

    /// <summary>Scales the objectives to their ranges, and adds a little of their sum to each.</summary>
    private void Tilt(Population points)
    {
        Measure(points, _least, _ranges);
        for (var i = 0; i < points.Count; i++)
        {
            var tilted = _tilted.Values(i);
            var sum = 0.0;
            for (var m = 0; m < objectives; m++)
            {
                tilted[m] = _ranges[m] > 0 ? Math.Min(1, (points.Objectives![i][m] - _least[m]) / _ranges[m]) : 0;
                sum += tilted[m];
            }

            foreach (ref var value in tilted)
            {
                value += leastTradeOff * sum;
            }
        }
    }

    private void RemoveLeastUseful(ReadOnlySpan<int> front, int size)
    {
        _front.Load(_tilted, front);
        Array.Clear(_isEnd);
        for (var m = 0; m < Math.Min(objectives, size); m++)
        {
            var end = 0;
            for (var k = 1; k < front.Length; k++)
            {
                end = _front[m][k] < _front[m][end] ? k : end;
            }

            _isEnd[end] = true;
        }

        var worth = _worth.AsSpan(0, front.Length);
        Indicator.Measure(worth);
        for (var left = front.Length; left > size; left--)
        {
            var least = -1;
            for (var k = 0; k < front.Length; k++)
            {
                least = _stays[front[k]] && !_isEnd[k] && (least < 0 || worth[k] < worth[least]) ? k : least;
            }

            _stays[front[least]] = false;
            Indicator.Remove(least, worth);
        }
    }
}
