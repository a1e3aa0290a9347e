using Islands.Problems.Builtins;
using Islands.Problems.Suites;
using Islands.Problems.Tests.Builtins;

namespace Islands.Problems.Tests.Suites;

public sealed class BbobTests
{
    public static TheoryData<int> Functions => [.. Enumerable.Range(1, 24)];

    [Fact]
    public void Generator_matches_the_check_values()
    {
        Assert.Equal([0.53163354496081994, 0.35540521114850659, 0.40956786666510991], LegacyRandom.Uniform(3, 10001));
        Assert.Equal(-1.2573661994921457, LegacyRandom.Normal(3, 10001)[2], 1e-15);
        Assert.Equal(-0.447861730337679, LegacyRandom.Rotation(3, 10001)[1, 2], 1e-14);
        Assert.Equal(79.48, Create(1, 1, 3).At([0.2528, -1.1568, -0.724])[0]);
    }

    [Theory]
    [MemberData(nameof(Functions))]
    public void Function_matches_every_reference_value(int function)
    {
        var rows = Evaluation.ReadRows(OutsideData.PathOf("bbob/reference-values.csv")).Where(row => row[0] == function).ToList();
        Assert.Equal(48, rows.Count);
        foreach (var row in rows)
        {
            var builtin = Create(function, (int)row[1], (int)row[2]);
            Assert.Equal(row[3], builtin.Problem.Optimum);
            Evaluation.AssertNear(row[4], builtin.At(row[5..])[0], 1e-9);
        }
    }

    [Theory]
    [MemberData(nameof(Functions))]
    public void Function_keeps_its_recorded_values(int function)
    {
        var rows = RecordedValues.Rows("bbob-values.csv", function);
        Assert.Equal(4, rows.Length);
        foreach (var row in rows)
        {
            var instance = new BbobInstance(function, (int)row[1], (int)row[2]);
            var builtin = Create(function, instance.Instance, instance.Dimension);
            var point = RecordedValues.Around(BestPoint(instance), radius: row[3], seed: function);
            Assert.Equal(row[4], builtin.Problem.Optimum);
            Evaluation.AssertNear(row[5], builtin.At(point)[0] - row[4], 1e-9);
        }
    }

    [Theory]
    [MemberData(nameof(Functions))]
    public void Best_point_has_the_known_optimum_and_none_around_it_is_better(int function)
    {
        foreach (var dimension in new[] { 2, 10, 81 })
        {
            var instance = new BbobInstance(function, 104, dimension);
            var builtin = Create(function, 104, dimension);
            var best = BestPoint(instance);
            var others = Enumerable.Range(1, 40).Select(seed => RecordedValues.Around(best, seed * seed / 400.0, seed));

            Assert.Equal(instance.Optimum, builtin.At(best)[0], 1e-11);
            Assert.All(builtin.At([.. others]), value => Assert.True(value >= instance.Optimum, $"{value}"));
        }
    }

    [Theory]
    [MemberData(nameof(Functions))]
    public void A_value_depends_on_its_own_point_alone(int function) => Create(function, 3, 7).AssertLanesAreIndependent();

    [Theory]
    [MemberData(nameof(Functions))]
    public void A_point_that_is_not_finite_never_looks_good(int function) => Assert.All(
        Create(function, 1, 3).At([0, double.NaN, 0], [0, double.PositiveInfinity, 0], [0, 0, double.NegativeInfinity]),
        value => Assert.True(value is double.NaN or double.PositiveInfinity, $"{value}"));

    private static double[] BestPoint(BbobInstance instance)
    {
        var q = instance.Q();
        var axes = Enumerable.Range(0, instance.Dimension);
        var best = instance.Function switch
        {
            5 => instance.Signs().Select(sign => 5 * sign),
            9 or 19 => axes.Select(j => axes.Sum(i => q[i, j]) / (2 * instance.Gamma)),
            20 => instance.Signs().Select(sign => 4.2096874637 / 2 * sign),
            21 or 22 => LegacyRandom.Uniform(instance.Dimension, instance.Seed)
                .Select(u => 0.8 * (instance.Function == 21 ? 5 : 4.9) * ((2 * u) - 1)),
            24 => instance.Signs().Select(sign => 1.25 * sign),
            _ => instance.Shift(),
        };
        return [.. best];
    }

    private static Builtin Create(int function, int instance, int dimension) =>
        new BbobOptions { Function = function, Instance = instance, Dimension = dimension }.Create();
}
