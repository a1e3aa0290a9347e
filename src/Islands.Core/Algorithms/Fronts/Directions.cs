using Islands.Core.Numerics;

namespace Islands.Core.Algorithms.Fronts;

/// <summary>Points spread over the unit simplex, each with its nearest others. They do not depend on the run's seed.</summary>
internal sealed class Directions
{
    private const int CandidatesPerDirection = 20;

    private readonly Block _directions;
    private readonly int[][] _neighbors;

    public Directions(int objectives, int count, int neighbors)
    {
        _directions = new Block(count, objectives);
        if (objectives == 2)
        {
            for (var i = 0; i < count; i++)
            {
                _directions[i][0] = i / (count - 1.0);
                _directions[i][1] = 1 - _directions[i][0];
            }
        }
        else
        {
            ChooseFarthest(Candidates(objectives, objectives + (CandidatesPerDirection * count)), count);
        }

        var all = Enumerable.Range(0, count).ToArray();
        _neighbors = Array.ConvertAll(
            all, i => all.OrderBy(k => Rows.SquaredDistance(_directions[i], _directions[k])).Take(neighbors).ToArray());
    }

    public ReadOnlySpan<double> this[int index] => _directions.Values(index);

    /// <summary>Nearest first, and so beginning with the direction itself.</summary>
    public ReadOnlySpan<int> NeighborsOf(int index) => _neighbors[index];

    /// <summary>The corners, and then uniform points.</summary>
    private static Block Candidates(int objectives, int count)
    {
        var candidates = new Block(count, objectives);
        var random = new RandomStream(0);
        for (var i = 0; i < count; i++)
        {
            if (i < objectives)
            {
                candidates[i][i] = 1;
                continue;
            }

            random.FillExponential(candidates.Values(i));
            Rows.Scale(candidates[i], 1 / candidates.Values(i).ToArray().Aggregate((sum, value) => sum + value));
        }

        return candidates;
    }

    /// <summary>Takes, again and again, the candidate that is farthest from all that are taken.</summary>
    private void ChooseFarthest(Block candidates, int count)
    {
        var distances = new double[candidates.Capacity];
        Array.Fill(distances, double.PositiveInfinity);
        for (int i = 0, next = 0; i < count; i++)
        {
            candidates[next].CopyTo(_directions[i]);
            for (var k = 0; k < distances.Length; k++)
            {
                distances[k] = Math.Min(distances[k], Rows.SquaredDistance(candidates[k], _directions[i]));
            }

            next = Array.IndexOf(distances, distances.Max());
        }
    }
}
