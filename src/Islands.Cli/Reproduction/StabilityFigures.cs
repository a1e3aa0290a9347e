using System.Globalization;
using Islands.Analysis.Stability;
using Islands.Core.Algorithms.Swarms;
using MathNet.Numerics.RootFinding;

namespace Islands.Cli.Reproduction;

/// <summary>Computes a figure of the stability tables from its settings, such as "inertia=0.6 c1=1.7 c2=1.7".</summary>
internal static class StabilityFigures
{
    private const double PrintedKurtosisOfTest = 16.0 / 5;

    public static Measurement Measure(Figure figure)
    {
        var given = figure.Problem.Split(' ').Select(pair => pair.Split('='))
            .ToDictionary(pair => pair[0], pair => double.Parse(pair[1], CultureInfo.InvariantCulture));
        var (inertia, c, cr) = (given.GetValueOrDefault("inertia"), given.GetValueOrDefault("c"), given.GetValueOrDefault("cr"));
        var population = (int)given.GetValueOrDefault("population");

        // A_test is the thesis's example of two factors, each uniform from 0 to c.
        var testFactor = new Moments(c * c / 3, c * c * c * c / 5);
        var testVariance = 2 * testFactor.Second;
        return new Measurement((figure.Statistic, figure.Solver) switch
        {
            ("pso index", "grid") => PsoStability.Index(inertia, given["c1"], given["c2"]),
            ("pso index", "monte-carlo") => StalledSwarm.Rate(inertia, given["c1"], given["c2"]),
            ("pso critical-c", _) => PsoStability.CriticalC(inertia),
            ("pso critical-c2", _) => Brent.FindRoot(c2 => PsoStability.Index(inertia, given["c1"], c2) - 1, 1, 8, 1e-7),
            ("pso critical-inertia", _) => Brent.FindRoot(kept => PsoStability.Index(kept, c, c) - 1, 0.5, 0.95, 1e-6),
            ("a-test index", "formula") => LnrStability.Index([testFactor, testFactor], population),
            ("a-test index", "printed-formula") =>
                LnrStability.Index(
                    [new Moments(testVariance, PrintedKurtosisOfTest / 3 * testVariance * testVariance)], population),
            ("a-test index", "monte-carlo") => StalledLnr.Rate(
                random => c * ((random.NextDouble() * random.NextNormal()) + (random.NextDouble() * random.NextNormal())),
                population),
            ("lnr critical-c", "formula") => LnrStability.CriticalC(population),
            ("lnr critical-c", "monte-carlo") => StalledLnr.CriticalC(population),
            ("lnr stalled-growth", var covariance) =>
                StalledLnr.Growth(
                    c, population, (int)given["dimension"], Enum.Parse<LnrCovariance>(covariance, ignoreCase: true)),
            ("de critical-f", "maximum-entropy") => CriticalScaleFactor.ByMaximumEntropy(cr, (int)given["moments"]),
            ("de critical-f", "monte-carlo") => CriticalScaleFactor.BySimulation(cr, population),
            _ => throw new InvalidDataException($"Unknown statistic '{figure.Statistic}' by '{figure.Solver}'."),
        });
    }
}
