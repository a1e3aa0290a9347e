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
        var rows = Evaluation.ReferenceRows("bbob/reference-values.csv").Where(row => row[0] == function).ToList();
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
    public void Best_point_has_the_known_optimum_in_a_large_dimension(int function)
    {
        const int Dimension = 81;
        var instance = new BbobInstance(function, 104, Dimension);
        var q = instance.Q();
        var axes = Enumerable.Range(0, Dimension);
        var best = function switch
        {
            5 => instance.Signs().Select(sign => 5 * sign),
            9 or 19 => axes.Select(j => axes.Sum(i => q[i, j]) / (2 * instance.Gamma)),
            20 => instance.Signs().Select(sign => 4.2096874637 / 2 * sign),
            21 or 22 => LegacyRandom.Uniform(Dimension, instance.Seed)
                .Select(u => 0.8 * (function == 21 ? 5 : 4.9) * ((2 * u) - 1)),
            24 => instance.Signs().Select(sign => 1.25 * sign),
            _ => instance.Shift(),
        };
        Assert.Equal(instance.Optimum, Create(function, 104, Dimension).At([.. best])[0], 1e-11);
    }

    [Theory]
    [MemberData(nameof(Functions))]
    public void A_value_depends_on_its_own_point_alone(int function) => Create(function, 3, 7).AssertLanesAreIndependent();

    [Theory]
    [MemberData(nameof(Functions))]
    public void A_point_that_is_not_finite_never_looks_good(int function) => Assert.All(
        Create(function, 1, 3).At([0, double.NaN, 0], [0, double.PositiveInfinity, 0], [0, 0, double.NegativeInfinity]),
        value => Assert.True(value is double.NaN or double.PositiveInfinity, $"{value}"));

    private static Builtin Create(int function, int instance, int dimension) =>
        new BbobOptions { Function = function, Instance = instance, Dimension = dimension }.Create();
}
