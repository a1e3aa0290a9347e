using Islands.Core.Algorithms.Cma;
using Islands.Core.Algorithms.Differential;
using Islands.Core.Contracts;
using Islands.Core.Ensembles;
using Islands.Core.Objectives;

namespace Islands.Core.Tests.Planning;

public sealed class MixedIntegerEnsembleTests
{
    private static readonly string[] Words = ["a", "b", "c", "d", "e", "f", "g", "h", "i"];

    [Fact]
    public void The_pressure_vessel_comes_within_one_percent_in_a_few_hundred_evaluations()
    {
        var stop = new StopOptions { Evaluations = 400, Error = 0.01 * Designs.Vessel.Problem.Optimum };

        Assert.InRange(
            Enumerable.Range(1, 10).Count(seed => Designs.Vessel.Run(stop, seed: seed).StopReason == StopReason.Error), 9, 10);
    }

    [Fact]
    public void An_equality_is_met_beside_integers()
    {
        var problem = new Problem("p", [new("n", 0, 9, true), new("a", -3, 3), new("b", -3, 3)]) { Equalities = 1 };
        var trial = new Trial(problem, x => [Math.Abs(x[0] - 4) + x[1] + x[2], (x[1] * x[1]) + (x[2] * x[2]) - (x[0] / 2)]);
        var stop = new StopOptions { Evaluations = 200, Target = -1.99 };

        Assert.InRange(Enumerable.Range(1, 10).Count(seed => trial.Run(stop, seed: seed).StopReason == StopReason.Target), 8, 10);
    }

    [Theory]
    [InlineData(300, 0, true)]
    [InlineData(300, 8, true)]
    [InlineData(40_000, 8, true)]
    [InlineData(40_000, 0, false)]
    public void Models_lead_where_evaluations_are_dear(long budget, int workers, bool hasModels)
    {
        var integers = new Problem("p", [.. Enumerable.Repeat(new Variable("n", 0, 9, true), 4)]);
        foreach (var problem in new[] { Designs.Vessel.Problem, integers, integers with { Constraints = 1 } })
        {
            var islands = DefaultEnsemble.For(problem.CreateSpace(), budget, new Parallelism(workers)).Islands;

            Assert.Equal(hasModels, islands[0].Options.AlgorithmName == "rbf");
            Assert.True(islands.Count >= 3);
        }
    }

    [Theory]
    [InlineData("default")]
    [InlineData("de")]
    [InlineData("cmaes")]
    public void Listing_the_words_in_another_order_changes_no_evaluation(string solver)
    {
        List<(string, double)> Evaluations(string[] words)
        {
            List<double[]> points = [];
            var trial = Trial.Of([Variable.OfChoices("v", words), new("x", -5, 5)], x => Cost(words[(int)x[0]][0] - 'a', x[1]))
                .With(problem => problem with { Start = [[Array.IndexOf(words, "c"), 1]] });
            trial.Logging(points).Run(100, SolverNamed(solver));
            return [.. points.Select(x => (words[(int)x[0]], x[1]))];
        }

        Assert.Equal(Evaluations(Words), Evaluations([.. Words.Reverse()]));
    }

    /// <summary>As an integer, the first would be a smooth slope and the second a zigzag.</summary>
    [Theory]
    [InlineData("default", 40)]
    [InlineData("de", 200)]
    [InlineData("cmaes", 200)]
    public void Words_whose_costs_are_in_order_are_no_easier_than_others(string solver, int runs)
    {
        double[] Efforts(int[] ranks) => [.. Enumerable.Range(1, runs).Select(seed => (double)Trial
            .Of([Variable.OfChoices("v", Words), new("x", -5, 5)], x => Cost(ranks[(int)x[0]], x[1]))
            .Run(new StopOptions { Evaluations = 300, Target = 0.1 }, SolverNamed(solver), seed).Evaluations)];
        static double Variance(double[] sample) => sample.Average(value => Math.Pow(value - sample.Average(), 2));

        var (sorted, mixed) = (Efforts([4, 3, 2, 1, 0, 5, 6, 7, 8]), Efforts([0, 8, 3, 7, 2, 6, 1, 5, 4]));

        // Welch's statistic passes 3.3 once in a thousand.
        Assert.InRange((sorted.Average() - mixed.Average()) / Math.Sqrt((Variance(sorted) + Variance(mixed)) / runs), -3.3, 3.3);
    }

    private static double Cost(int rank, double x) => rank + ((x - 2) * (x - 2));

    private static Solver SolverNamed(string name) => name switch
    {
        "de" => Solver.Of(new DeOptions()),
        "cmaes" => Solver.Of(new CmaesOptions { Restart = true }),
        _ => null,
    };
}
