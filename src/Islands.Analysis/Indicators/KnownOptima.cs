namespace Islands.Analysis.Indicators;

/// <summary>The minima that Iwase, Takano, Uwano, Sato and Takadama count on their four functions of two variables.</summary>
internal static class KnownOptima
{
    /// <summary>An optimum is found if some point lies this near it.</summary>
    public const double Reach = 0.1;

    private static readonly double[][] GriewankQuadrant =
        [[0, 0], [3.140023, 4.438444], [6.280045, 0], [0, 8.876889], [9.420068, 4.438444], [6.280045, 8.876889]];

    /// <summary>The counted optima of an unrotated built-in function, or null if it has no list.</summary>
    public static IReadOnlyList<double[]>? Of(string? builtin, int dimension) => (builtin, dimension) switch
    {
        ("griewank", 2) =>
            [.. from point in GriewankQuadrant from x in BothSigns(point[0]) from y in BothSigns(point[1]) select new[] { x, y }],
        ("six-hump-camel", 2) => [[-0.089842, 0.712656], [0.089842, -0.712656], [-1.703607, 0.796084], [1.703607, -0.796084]],
        ("michalewicz", 2) => [[2.202906, 1.570796], [2.202906, 2.711571]],
        ("himmelblau", 2) => [[-3.779310, -3.283186], [-2.805118, 3.131313], [3, 2], [3.584428, -1.848127]],
        _ => null,
    };

    /// <summary>How many of the function's counted optima the points have found, or null if it has no list.</summary>
    public static int? Found(string? builtin, int dimension, IEnumerable<double[]> points)
    {
        if (Of(builtin, dimension) is not { } optima)
        {
            return null;
        }

        var held = points.ToArray();
        return optima.Count(optimum => held.Any(x => double.Hypot(x[0] - optimum[0], x[1] - optimum[1]) <= Reach));
    }

    private static double[] BothSigns(double value) => value == 0 ? [0] : [-value, value];
}
