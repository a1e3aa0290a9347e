using Islands.Core.Algorithms.Cma;
using Islands.Core.Contracts;
using Islands.Core.Ensembles;
using Islands.Core.Numerics;
using Islands.Core.State;
using Islands.Core.Tests.Planning;

namespace Islands.Core.Tests.Algorithms;

/// <summary>CMA-ES with a model, and the default ensemble for small budgets that is built around it.</summary>
public sealed class ModelTests
{
    private static readonly CmaesOptions WithModel = new() { Model = ModelKind.GaussianProcess, Restart = true };

    /// <summary>A quadratic in six variables whose narrow valleys lie along no axis.</summary>
    private static readonly Trial Valley = Trial.InCube(6, x =>
        Enumerable.Range(1, x.Length).Sum(k => Math.Pow(10, k - 1) * Math.Pow(x.Take(k).Sum(v => v - 1.3), 2)));

    [Theory]
    [InlineData(8)]
    [InlineData(40)]
    public void The_block_factorisation_solves_a_system(int size)
    {
        var random = new RandomStream(1);
        var matrix = new Block(size + 8, size + 8);
        var solution = Enumerable.Range(0, size).Select(_ => random.NextNormal()).ToArray();
        var b = new double[size];
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j < size; j++)
            {
                matrix[i][j] = Math.Exp(-Math.Abs(i - j) / 5.0);
                b[i] += matrix[i][j] * solution[j];
            }
        }

        Assert.True(BlockCholesky.TryFactorise(matrix, size));
        BlockCholesky.SolveForward(matrix, b);
        BlockCholesky.SolveBackward(matrix, b);

        Assert.All(solution.Zip(b), pair => Assert.Equal(pair.First, pair.Second, 1e-10));
    }

    [Theory]
    [InlineData("Quadratic")]
    [InlineData("GaussianProcess")]
    public void A_model_solves_a_quadratic_with_far_fewer_evaluations(string kind)
    {
        Assert.InRange(Successes(Valley, Solver.Of(WithModel with { Model = Enum.Parse<ModelKind>(kind) }), 500, 1e-8), 4, 5);
        Assert.Equal(0, Successes(Valley, Solver.Of(new CmaesOptions()), 1000, 1e-8));
    }

    [Fact]
    public void The_units_of_the_constraints_do_not_matter()
    {
        Trial Scaled(double unit) => new(
            Trial.Sphere(4).Problem with { Constraints = 2 },
            x => [.. Trial.Sphere(4).Function(x), unit * (x[0] - 0.3), (x[1] + x[2] - 0.6) / unit]);

        // The least value is 3, at x = (0.3, 0.3, 0.3, 1.3).
        Assert.InRange(Successes(Scaled(1), Solver.Of(WithModel), 600, 3.001), 4, 5);
        Assert.InRange(Successes(Scaled(1e9), Solver.Of(WithModel), 600, 3.001), 4, 5);
    }

    [Fact]
    public void The_saved_state_stops_growing()
    {
        var rig = new Rig(WithModel, Landscape.Of(3, x => Landscape.Bowl(x)));

        var early = StateCodec.Save(rig.RunTo(1000).Persist).Length;

        Assert.InRange(StateCodec.Save(rig.RunTo(4000).Persist).Length, 0, 1.2 * early);
    }

    [Fact]
    public void The_probes_of_a_gradient_count_as_one_point()
    {
        var rig = new Rig(WithModel, Landscape.Of(3, x => Landscape.Bowl(x)));

        Assert.True(rig.Algorithm.Observe(rig.PointAt(2), 0));
        Assert.False(rig.Algorithm.Observe(rig.PointAt(2 + 1e-7), 0));
        Assert.True(rig.Algorithm.Observe(rig.PointAt(-2), 0));
    }

    [Fact]
    public void The_default_copes_with_rounded_outputs_noise_and_failures_on_a_small_budget()
    {
        var random = new RandomStream(1);
        double Bowl(double[] x) => Trial.Sphere(5).Function(x)[0];

        Assert.InRange(Successes(Trial.InCube(5, x => Math.Round(Bowl(x), 3)), null, 500, 0), 4, 5);
        Assert.InRange(Successes(Trial.InCube(5, x => Bowl(x) * (1 + (0.1 * random.NextDouble()))), null, 500, 1e-3), 4, 5);
        Assert.InRange(Successes(Trial.InCube(5, x => random.Next(5) == 0 ? double.NaN : Bowl(x)), null, 500, 1e-3), 4, 5);
        Assert.InRange(Successes(Trial.InCube(5, x => x[0] < 1.1 ? double.NaN : Bowl(x)), null, 500, 1e-3), 4, 5);
    }

    [Fact]
    public void Thirty_two_workers_solve_a_narrow_valley_in_twenty_rounds()
    {
        var solver = DefaultEnsemble.For(Valley.Problem.CreateSpace(), 1280, new Parallelism(32));

        Assert.InRange(Successes(Valley, solver, 1280, 1e-6), 4, 5);
    }

    private static int Successes(Trial trial, Solver solver, long budget, double target) => Enumerable.Range(1, 5).Count(seed =>
        trial.Run(new StopOptions { Evaluations = budget, Target = target }, solver, seed).StopReason == StopReason.Target);
}
