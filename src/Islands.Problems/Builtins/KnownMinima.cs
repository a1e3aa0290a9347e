using Islands.Core.Objectives;

namespace Islands.Problems.Builtins;

/// <summary>
/// The minima of a two-dimensional function within the box [Lower, Upper]², as Iwase, Takano, Uwano, Sato and Takadama count
/// them. Minima on the box's edge are left out.
/// </summary>
internal sealed record KnownMinima(double Lower, double Upper, IReadOnlyList<double[]> Points)
{
    /// <summary>A minimum counts as found if a point lies this near to it.</summary>
    public const double Reach = 0.1;

    public static KnownMinima Griewank { get; } = new(-10, 10,
    [
        [0, 0], [-6.2800452794, 0], [6.2800452794, 0], [0, -8.8768889291], [0, 8.8768889291],
        .. InEachQuadrant(3.1400226339, 4.4384444809),
        .. InEachQuadrant(9.4200678862, 4.4384444372),
        .. InEachQuadrant(6.2800452176, 8.8768888854),
    ]);

    /// <summary>The best four of its six.</summary>
    public static KnownMinima SixHumpCamel { get; } = new(-2, 2,
    [
        [-0.0898420131, 0.7126564030], [0.0898420131, -0.7126564030],
        [-1.7036067150, 0.7960835687], [1.7036067150, -0.7960835687],
    ]);

    /// <summary>Without a third, which is too flat to be told from its plateau.</summary>
    public static KnownMinima Michalewicz { get; } = new(0, 4, [[2.2029055202, 1.5707963268], [2.2029055202, 2.7115714838]]);

    public static KnownMinima Himmelblau { get; } = new(-5, 5,
        [[-3.7793102534, -3.2831859913], [-2.8051180870, 3.1313125183], [3, 2], [3.5844283403, -1.8481265270]]);

    /// <summary>Whether these bounds lie within the box, so that they hold no minima but the known ones.</summary>
    public bool Covers(IEnumerable<Variable> variables) => variables.All(x => x.Lower >= Lower && x.Upper <= Upper);

    public int CountFound(IReadOnlyCollection<double[]> points) =>
        Points.Count(minimum => points.Any(x => double.Hypot(x[0] - minimum[0], x[1] - minimum[1]) <= Reach));

    private static double[][] InEachQuadrant(double x, double y) => [[-x, -y], [-x, y], [x, -y], [x, y]];
}
