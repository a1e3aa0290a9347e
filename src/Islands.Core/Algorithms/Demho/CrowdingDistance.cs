using Islands.Core.Numerics;
using Islands.Core.Search;

namespace Islands.Core.Algorithms.Demho;

/// <summary>The gaps between a point's neighbours in each objective, as shares of the range (Deb et al., 2002).</summary>
internal sealed class CrowdingDistance(ObjectiveColumns front, int capacity) : Indicator(front)
{
    private readonly int[] _orders = new int[front.Objectives * capacity];
    private readonly Score[] _keys = new Score[capacity];
    private int _remaining;

    public override void Measure(Span<double> worth)
    {
        _remaining = worth.Length;
        for (var m = 0; m < Front.Objectives; m++)
        {
            var values = Front[m];
            for (var i = 0; i < values.Length; i++)
            {
                _keys[i] = new Score(values[i], 0);
            }

            Ranking.Best(_keys.AsSpan(0, _remaining), OrderBy(m));
        }

        AddGaps(worth);
    }

    public override void Remove(int point, Span<double> worth)
    {
        for (var m = 0; m < Front.Objectives; m++)
        {
            var order = OrderBy(m);
            var at = order.IndexOf(point);
            order[(at + 1)..].CopyTo(order[at..]);
        }

        _remaining--;
        AddGaps(worth);
    }

    private Span<int> OrderBy(int objective) => _orders.AsSpan(objective * _keys.Length, _remaining);

    private void AddGaps(Span<double> worth)
    {
        worth.Clear();
        for (var m = 0; m < Front.Objectives; m++)
        {
            var order = OrderBy(m);
            var values = Front[m];
            var range = values[order[^1]] - values[order[0]];
            if (range == 0)
            {
                continue;
            }

            worth[order[0]] = worth[order[^1]] = double.PositiveInfinity;
            for (var k = 1; k < order.Length - 1; k++)
            {
                worth[order[k]] += (values[order[k + 1]] - values[order[k - 1]]) / range;
            }
        }
    }
}
