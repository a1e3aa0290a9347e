namespace Islands.Benchmarks.Peers;

/// <summary>One kind of work, as a job of ours and as the same work for others.</summary>
/// <param name="Name">What the table and the filter call it.</param>
/// <param name="Problem">The job's problem.</param>
/// <param name="Island">Its one island.</param>
/// <param name="Evaluations">Our longer budget, which is meant to take a second or two.</param>
/// <param name="Rivals">Whom it is measured against.</param>
internal sealed record Contest(string Name, string Problem, string Island, long Evaluations, params Rival[] Rivals)
{
    private const string Rastrigin = "{ builtin: rastrigin, dimension: 30 }";
    private const string Formula =
        "{ minimize: '10*n + sum(i, 1, n, x[i]^2 - 10*cos(2*pi*x[i]))', dimension: 30, bounds: [-5.12, 5.12] }";
    private const string De = "{ algorithm: de, strategy: rand/1/bin, population: 100, f: 0.8, cr: 0.9 }";

    // Our budgets are far longer than the rivals'. These two would spend most of them converged, so they restart, at one size.
    private const string Shade = "{ algorithm: shade, population: 100, restart: true }";
    private const string Cmaes = "{ algorithm: cmaes, population: 100, restart: true, growth: 1 }";

    public static IReadOnlyList<Contest> All { get; } =
    [
        new(
            "de, Rastrigin 30", Rastrigin, De, 50_000_000,
            new Pagmo("de", "rastrigin", 30, 200_000) { Goal = 25 }, new Floor { Goal = 1 / 2.0 }, new Scipy()),
        new("de, Rastrigin 30 as a formula", Formula, De, 20_000_000, new Pagmo("de", "rastrigin", 30, 200_000) { Goal = 10 }),
        new(
            "pso, Rastrigin 30", Rastrigin, "{ algorithm: pso, population: 100 }", 30_000_000,
            new Pagmo("pso", "rastrigin", 30, 200_000) { Goal = 20 }),
        new("shade, Rastrigin 30", Rastrigin, Shade, 20_000_000, new Pagmo("sade", "rastrigin", 30, 200_000) { Goal = 6 }),
        new("cmaes, Rosenbrock 30", Rosenbrock(30), Cmaes, 3_000_000, new Pagmo("cmaes", "rosenbrock", 30, 20_000) { Goal = 5 }),
        new("cmaes, Rosenbrock 100", Rosenbrock(100), Cmaes, 500_000, new Pagmo("cmaes", "rosenbrock", 100, 5_000) { Goal = 20 }),
        new(
            "demho, DTLZ2 30, 3 objectives", "{ builtin: dtlz2, dimension: 30, objectives: 3 }",
            "{ algorithm: demho, population: 100 }", 1_500_000, new Pagmo("nsga2", "dtlz2", 30, 25_000) { Goal = 3 }),
        new(
            "didc, Rastrigin 100", "{ builtin: rastrigin, dimension: 100, bounds: [-100, 100], unbounded: true }",
            "{ algorithm: didc, population: 1500, children: 50 }", 2_000_000,
            new Recorded("native DIDC (recorded: 76 us for 50)", 76_000 / 50.0) { Goal = 1 / 1.5 }),
    ];

    /// <summary>With pagmo's bounds.</summary>
    private static string Rosenbrock(int dimension) => $"{{ builtin: rosenbrock, dimension: {dimension}, bounds: [-5, 10] }}";
}
