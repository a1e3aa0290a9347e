using Islands.Problems.Builtins;
using static System.Math;

namespace Islands.Problems.Tests.Builtins;

public sealed class BuiltinTests
{
    private static readonly Dictionary<string, Func<double[], double>> Definitions = new()
    {
        ["sphere"] = x => x.Sum(v => v * v),
        ["rosenbrock"] = x => x.Zip(x.Skip(1), (a, b) => Pow(1 - a, 2) + (100 * Pow(b - (a * a), 2))).Sum(),
        ["star-rosenbrock"] = Star,
        ["ill-scaled-rosenbrock"] = x => Star([.. x.Select((v, i) => v * (i + 1))]),
        ["rastrigin"] = x => x.Sum(v => (v * v) - (10 * Cos(2 * PI * v)) + 10),
        ["griewank"] = x => 1 + (x.Sum(v => v * v) / 4000) - x.Select((v, i) => Cos(v / Sqrt(i + 1))).Aggregate((a, b) => a * b),
        ["ackley"] = x => 20 + E - (20 * Exp(-0.2 * Sqrt(x.Average(v => v * v)))) - Exp(x.Average(v => Cos(2 * PI * v))),
        ["two-n-minima"] = x => x.Sum(v => Pow(v, 4) - (16 * v * v) + (5 * v)),
        ["michalewicz"] = x => -x.Select((v, i) => Sin(v) * Pow(Sin((i + 1) * v * v / PI), 20)).Sum(),
    };

    public static TheoryData<string> Scalable => [.. Definitions.Keys];

    public static TheoryData<string> Classics => [.. ClassicFunction.All.Select(function => function.Name)];

    [Theory]
    [MemberData(nameof(Scalable))]
    public void Function_follows_its_definition_at_every_row_length(string name)
    {
        foreach (var dimension in new[] { 2, 7, 8, 9, 16, 17, 30 })
        {
            var builtin = Create(name, dimension);
            var points = builtin.RandomPoints(21);
            foreach (var (expected, actual) in points.Select(Definitions[name]).Zip(builtin.At(points)))
            {
                Assert.Equal(expected, actual, 1e-12 * Max(1, Abs(expected)));
            }

            builtin.AssertLanesAreIndependent();
        }
    }

    [Theory]
    [MemberData(nameof(Classics))]
    public void Rotation_leaves_the_known_optimum_in_its_place(string name)
    {
        var options = (ClassicOptions)BuiltinCatalog.Find(name)!.Defaults with { Dimension = 11 };
        double[] best = [.. Enumerable.Range(1, 11).Select(i => options.Shape.Minimiser / (options.Shape.IsIllScaled ? i : 1))];
        foreach (var builtin in new[] { options.Create(), (options with { Rotation = 0.3 }).Create() })
        {
            Assert.Equal(builtin.Problem.Optimum!.Value, builtin.At(best)[0], 1e-12);
            builtin.AssertLanesAreIndependent();
        }
    }

    [Fact]
    public void Rotation_matches_the_check_values()
    {
        var r = new PlaneRotation(0.3, new double[20]);
        Assert.Equal(
            [0.419731, -0.820493, 0.129838, 0.295520], new[] { r[0, 0], r[0, 1], r[1, 0], r[19, 0] }.Select(v => Round(v, 6)));

        double[] x = [.. Enumerable.Range(1, 20).Select(n => n / 10.0)];
        Builtin Rotated(string name) => ((ClassicOptions)Create(name, 20).Options with { Rotation = 0.3 }).Create();
        Assert.Equal(189.778296, Rotated("rastrigin").At(x)[0], 1e-6);

        // The check value was made with the minimiser rounded to -2.90353.
        Evaluation.AssertNear(34042.5417, Rotated("two-n-minima").At(x)[0], 1e-5);
    }

    [Fact]
    public void Rastrigin_stays_accurate_next_to_its_minimum() =>
        Evaluation.AssertNear((1 + (20 * PI * PI)) * 1e-24, Create("rastrigin", 2).At([1e-12, 0])[0], 1e-14);

    [Theory]
    [InlineData("griewank", 17)]
    [InlineData("six-hump-camel", 4)]
    [InlineData("michalewicz", 2)]
    [InlineData("himmelblau", 4)]
    public void Known_minima_are_minima_and_the_best_is_the_optimum(string name, int count)
    {
        var builtin = Create(name, 2);
        var minima = builtin.Minima!.Points;
        Assert.Equal(count, minima.Count);
        Assert.Equal(builtin.Problem.Optimum!.Value, builtin.At([.. minima]).Min(), 1e-14);
        foreach (var (x, y) in minima.Select(point => (point[0], point[1])))
        {
            var around = builtin.At([x + 1e-5, y], [x - 1e-5, y], [x, y + 1e-5], [x, y - 1e-5]);
            Assert.True(around.Min() > builtin.At([x, y])[0]);
        }
    }

    [Fact]
    public void A_minimum_is_found_once_and_only_from_nearby() =>
        Assert.Equal(1, KnownMinima.Himmelblau.CountFound([[3, 2], [3.05, 2], [-2.8051, 3.2832]]));

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void Dtlz_follows_its_definition(int number)
    {
        var builtin = new DtlzOptions(number) { Objectives = 4 }.Create();
        Assert.Equal(13, builtin.Problem.Variables.Count);
        foreach (var x in builtin.RandomPoints(50))
        {
            var g = x[3..].Select(z => z - 0.5).Sum(z => number % 2 == 1 ? 100 * (1 + (z * z) - Cos(20 * PI * z)) : z * z);
            var h = number == 1 ? (1 + g) / 2 : 1 + g;
            var c = x.Select(v => number == 1 ? v : Cos(PI / 2 * Pow(v, number == 4 ? 100 : 1))).ToArray();
            var s = x.Select(v => number == 1 ? 1 - v : Sin(PI / 2 * Pow(v, number == 4 ? 100 : 1))).ToArray();
            double[] expected = [h * c[0] * c[1] * c[2], h * c[0] * c[1] * s[2], h * c[0] * s[1], h * s[0]];
            Assert.All(expected.Zip(builtin.At(x)), pair => Assert.Equal(pair.First, pair.Second, 1e-13 * h));
        }

        builtin.AssertLanesAreIndependent();
    }

    [Theory]
    [InlineData("sphere", null)]
    [InlineData("rosenbrock", 1)]
    [InlineData("himmelblau", 3)]
    [InlineData("dtlz2", 2)]
    [InlineData("bbob", 1)]
    [InlineData("cec2015", 20)]
    public void An_impossible_dimension_is_a_fault(string name, int? dimension) =>
        Assert.Contains(
            (BuiltinCatalog.Find(name)!.Defaults with { Dimension = dimension }).Check(), fault => fault.Key == "dimension");

    private static Builtin Create(string name, int dimension) =>
        (BuiltinCatalog.Find(name)!.Defaults with { Dimension = dimension }).Create();

    private static double Star(double[] x) => x.Skip(1).Sum(v => (100 * Pow(x[0] - (v * v), 2)) + Pow(v - 1, 2));
}
