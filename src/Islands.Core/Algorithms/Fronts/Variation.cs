using Islands.Core.Numerics;
using Islands.Core.Search;

namespace Islands.Core.Algorithms.Fronts;

/// <summary>
/// Simulated binary crossover (Deb and Agrawal, 1995) and polynomial mutation (Deb and Goyal, 1996). A choice has no neighbours,
/// so it is only swapped or drawn afresh. The caller repairs the results.
/// </summary>
internal sealed class Variation(SearchSpace space, RandomStream random)
{
    private readonly bool[] _isInteger = Marks(space.Integers, space.Dimension);
    private readonly bool[] _isChoice = Marks(space.Choices, space.Dimension);

    /// <summary>Turns two parents into their children, in about half of the coordinates.</summary>
    /// <param name="first">A parent, and then a child.</param>
    /// <param name="second">The other.</param>
    /// <param name="index">The distribution index η. The larger it is, the nearer the children stay.</param>
    public void Cross(Span<double> first, Span<double> second, double index)
    {
        for (var j = 0; j < space.Dimension; j++)
        {
            if (random.Next(2) == 0 || first[j] == second[j])
            {
                continue;
            }

            var u = random.NextDouble();
            var spread = _isChoice[j] ? 1 : Root(u <= 0.5 ? 2 * u : 1 / (2 * (1 - u)), index);
            var middle = (first[j] / 2) + (second[j] / 2);
            var half = (random.Next(2) == 0 ? spread : -spread) * ((first[j] / 2) - (second[j] / 2));
            first[j] = middle + half;
            second[j] = middle - half;
        }
    }

    /// <summary>Moves about one coordinate. An integer moves by at least 1.</summary>
    public void Mutate(Span<double> point, double index)
    {
        for (var j = 0; j < space.Dimension; j++)
        {
            if (random.Next(Math.Max(2, space.Dimension)) > 0)
            {
                continue;
            }

            var u = random.NextDouble();
            var step = space.Box.Width[j] * (1 - Root(2 * Math.Min(u, 1 - u), index));
            point[j] = _isChoice[j]
                ? space.Box.Lower[j] + (u * space.Box.Width[j])
                : point[j] + (Math.Max(step, _isInteger[j] ? 1 : 0) * (u < 0.5 ? -1 : 1));
        }
    }

    /// <summary>Writes a point between two others, with the choices of either.</summary>
    public void Interpolate(Span<double> point, ReadOnlySpan<double> from, ReadOnlySpan<double> to, double share)
    {
        for (var j = 0; j < space.Dimension; j++)
        {
            point[j] = !_isChoice[j] ? from[j] + (share * (to[j] - from[j])) : random.NextDouble() < share ? to[j] : from[j];
        }
    }

    private static double Root(double value, double index) => value > 0 ? Elementary.Pow(value, 1 / (index + 1)) : 0;

    private static bool[] Marks(IReadOnlyList<int> coordinates, int dimension)
    {
        var marks = new bool[dimension];
        foreach (var j in coordinates)
        {
            marks[j] = true;
        }

        return marks;
    }
}
