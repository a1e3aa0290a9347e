using Islands.Core.Algorithms;
using Islands.Core.Algorithms.AxisSearch;
using Islands.Core.Algorithms.Cma;
using Islands.Core.Algorithms.QuasiNewton;
using Islands.Core.Algorithms.SuccessRate;
using Islands.Core.Contracts;
using Islands.Core.Objectives;
using Islands.Core.Tests.Planning;
using Islands.Problems.Suites;

namespace Islands.Core.Tests.Algorithms;

/// <summary>
/// Each member does what it is in the default ensemble for, in about the evaluations that its method is known to need.
/// </summary>
public sealed class EnsembleMemberTests
{
    [Fact]
    public void Cmaes_learns_a_rotated_ellipsoid() => AssertSolves(new CmaesOptions(), Bbob(10, 10), 6000);

    [Fact]
    public void The_active_update_makes_a_discus_cheap() => AssertSolves(new CmaesOptions(), Bbob(11, 20), 11_000);

    [Fact]
    public void Diagonal_cmaes_learns_the_scales_of_the_variables() =>
        AssertSolves(new CmaesOptions { Covariance = CovarianceForm.Diagonal }, Bbob(2, 40), 14_000);

    [Fact]
    public void Growing_populations_solve_a_rugged_funnel() =>
        AssertSolves(new CmaesOptions { Restart = true }, Bbob(17, 5), 50_000);

    [Fact]
    public void Cmaes_follows_a_curved_equality()
    {
        var problem = Trial.Sphere(5).Problem with { Equalities = 1, Optimum = -Math.Sqrt(5) };

        AssertSolves(new CmaesOptions { Restart = true }, new Trial(problem, x => [x.Sum(), x.Sum(v => v * v) - 1]), 20_000);
    }

    [Fact]
    public void Converged_cmaes_keeps_trying_other_integers_and_stays_clear_of_denormals()
    {
        List<double[]> points = [];
        Variable[] variables = [new("k", -9, 9, IsInteger: true), new("x", -1, 2), new("y", -1, 2)];

        Trial.Of(variables, x => x.Sum(v => v * v)).Logging(points).Run(30_000, Solver.Of(new CmaesOptions()));

        Assert.Contains(points.TakeLast(2000), x => x[0] != 0);
        Assert.All(points.TakeLast(2000), x => Assert.InRange(Math.Abs(x[1]), 1e-60, 1e-15));
    }

    [Fact]
    public void Bfgs_descends_a_curved_valley() => AssertSolves(new BfgsOptions { Restart = true }, Bbob(9, 10), 4000);

    [Fact]
    public void Bfgs_finds_a_minimum_on_the_bounds() =>
        AssertSolves(new BfgsOptions(), Solved(Trial.InCube(6, x => Math.Pow(x.Sum() - 3, 2) + (x[0] + 5) + (5 - x[1]))), 600);

    [Fact]
    public void Bfgs_copes_with_a_program_that_prints_few_digits() =>
        AssertSolves(new BfgsOptions { Restart = true },
            Solved(Trial.InCube(5, x => Math.Round(Trial.Sphere(5).Function(x)[0], 4))), 300);

    [Fact]
    public void Bfgs_still_descends_after_starts_on_a_plateau() =>
        AssertSolves(new BfgsOptions { Restart = true },
            Solved(Trial.InCube(3, x => Math.Min(2, Trial.Sphere(3).Function(x)[0]))), 5000);

    [Fact]
    public void The_axis_search_solves_a_separable_rastrigin() => AssertSolves(new AxesOptions(), Bbob(3, 10), 3000);

    [Fact]
    public void The_axis_search_gives_way_on_a_rotated_problem()
    {
        var outcome = Bbob(15, 10).Run(20_000);

        Assert.InRange(outcome.Islands.Single(island => island.Algorithm == "axes").Evaluations, 1, 1000);
    }

    [Fact]
    public void Lsrtde_solves_a_rotated_ellipsoid() => AssertSolves(new LsrtdeOptions(), Bbob(10, 10), 50_000);

    private static Trial Solved(Trial trial) => trial.With(problem => problem with { Optimum = 0 });

    private static Trial Bbob(int function, int dimension)
    {
        var builtin = new BbobOptions { Function = function, Dimension = dimension }.Create();
        var (evaluator, point) = (builtin.CreateEvaluator(), new Core.Numerics.Block(1, dimension));
        return new Trial(builtin.Problem, x =>
        {
            var value = new double[1];
            x.CopyTo(point[0]);
            evaluator.Evaluate(point, 0, 1, value);
            return value;
        });
    }

    private static void AssertSolves(IslandOptions options, Trial trial, long budget)
    {
        var stop = new StopOptions { Evaluations = budget, Error = 1e-8 };

        var solved = Enumerable.Range(1, 5)
            .Count(seed => trial.Run(stop, Solver.Of(options), seed).StopReason == StopReason.Error);

        Assert.InRange(solved, 4, 5);
    }
}
