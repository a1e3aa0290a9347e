namespace Islands.Benchmarks.Workers;

/// <summary>A problem and the error to reach on it. Drivers/scipy_workers.py has the same functions.</summary>
/// <param name="Name">Its name in the driver.</param>
/// <param name="Keys">The problem's keys in a job, apart from the command.</param>
/// <param name="Error">The distance from the optimum that ends a run.</param>
/// <param name="Evaluate">The value, and then the constraints.</param>
internal sealed record TargetProblem(string Name, string Keys, double Error, Func<double[], double[]> Evaluate)
{
    public static TargetProblem Rosenbrock { get; } = new(
        "rosenbrock", "dimension: 8, bounds: [-5, 5], optimum: 0", 1e-4,
        x => [x.Zip(x.Skip(1), (a, b) => (100 * ((a * a) - b) * ((a * a) - b)) + ((a - 1) * (a - 1))).Sum()]);

    public static TargetProblem[] All { get; } =
    [
        Rosenbrock,
        new("spring", "variables: { d: [0.05, 2], c: [0.25, 1.3], n: [2, 15] }, constraints: 4, optimum: 0.012665", 1e-5, Spring),
        new("rastrigin", "dimension: 4, bounds: [-5.12, 5.12], optimum: 0", 1e-2, RotatedRastrigin),
    ];

    /// <summary>The tension spring of Belegundu (1982) and Arora (1989).</summary>
    private static double[] Spring(double[] x)
    {
        var (d, c, n) = (x[0], x[1], x[2]);
        return
        [
            (n + 2) * c * d * d,
            1 - (c * c * c * n / (71785 * d * d * d * d)),
            (((4 * c * c) - (d * c)) / (12566 * ((c * d * d * d) - (d * d * d * d)))) + (1 / (5108 * d * d)) - 1,
            1 - (140.45 * d / (c * c * n)),
            ((c + d) / 1.5) - 1,
        ];
    }

    /// <summary>The optimum is moved off the centre, and every plane of two variables is turned.</summary>
    private static double[] RotatedRastrigin(double[] x)
    {
        var z = x.Select((value, i) => value - (1.3 * Math.Cos(i))).ToArray();
        for (var i = 0; i < z.Length; i++)
        {
            for (var j = i + 1; j < z.Length; j++)
            {
                (z[i], z[j]) = ((0.8 * z[i]) - (0.6 * z[j]), (0.6 * z[i]) + (0.8 * z[j]));
            }
        }

        return [z.Sum(value => (value * value) + 10 - (10 * Math.Cos(2 * Math.PI * value)))];
    }
}
