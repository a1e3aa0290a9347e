using Islands.Core.Search;

namespace Islands.Core.Algorithms.Cma;

/// <summary>
/// Orders a sample by its rank in value plus a multiple of its rank in violation, after Sakamoto and Akimoto (2019). With
/// feasible points always first, a search that must follow a boundary or an equality shrinks onto it and stops moving.
/// </summary>
internal sealed class BlendedRanking
{
    private Score[] _keys = [];
    private double[] _totals = [];

    public void Order(ReadOnlySpan<Score> scores, double violationWeight, Span<int> order)
    {
        Array.Resize(ref _keys, scores.Length);
        Array.Resize(ref _totals, scores.Length);
        Array.Clear(_totals);
        for (var i = 0; i < scores.Length; i++)
        {
            _keys[i] = new Score(scores[i].Value, 0);
        }

        AddRanks(order, 1);
        for (var i = 0; i < scores.Length; i++)
        {
            _keys[i] = new Score(scores[i].Violation, 0);
        }

        AddRanks(order, violationWeight);
        for (var i = 0; i < scores.Length; i++)
        {
            _keys[i] = new Score(_totals[i], 0);
        }

        Ranking.Best(_keys, order);
    }

    /// <summary>Equal keys share the mean of their ranks.</summary>
    private void AddRanks(Span<int> order, double weight)
    {
        Ranking.Best(_keys, order);
        for (int first = 0, end = 1; first < order.Length; first = end++)
        {
            while (end < order.Length && _keys[order[end]] == _keys[order[first]])
            {
                end++;
            }

            foreach (var i in order[first..end])
            {
                _totals[i] += weight * (first + end - 1) / 2;
            }
        }
    }
}
