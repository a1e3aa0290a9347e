using Islands.Core.Numerics;

namespace Islands.Core.Tests.Numerics;

public class ElementaryTests
{
    private const double Ulp = 2.220446049250313e-16;

    private static readonly double[] Special =
        [0, -0.0, 1, -1, 2, -3, 0.5, 1e-310, 800, -800, double.PositiveInfinity, double.NegativeInfinity, double.NaN];

    [Fact]
    public void Functions_agree_with_the_C_library_to_the_last_places()
    {
        var random = new RandomStream(1);
        for (var i = 0; i < 100_000; i++)
        {
            var x = (random.NextDouble() - 0.5) * 1400;
            var small = x / Math.Pow(10, random.Next(12));
            var large = x * Math.Pow(10, random.Next(10));
            AssertClose(Math.Exp(small), Elementary.Exp(small), 2);
            AssertClose(Math.Log(Math.Exp(small)), Elementary.Log(Math.Exp(small)), 2);
            AssertClose(Math.Sin(small), Elementary.Sin(small), 2);
            AssertClose(Math.Cos(large), Elementary.Cos(large), 3);
            AssertClose(Math.Pow(Math.Abs(x), small / 200), Elementary.Pow(Math.Abs(x), small / 200), 50);
        }
    }

    [Fact]
    public void Special_values_follow_IEEE_754()
    {
        foreach (var x in Special)
        {
            AssertClose(Math.Exp(x), Elementary.Exp(x), 2);
            AssertClose(Math.Log(x), Elementary.Log(x), 2);
            AssertClose(Math.Cos(x), Elementary.Cos(x), 2);
            AssertClose(Math.Pow(x, 3), Elementary.Pow(x, 3), 50);
            AssertClose(Math.Pow(x, 0), Elementary.Pow(x, 0), 0);
        }
    }

    [Fact]
    public void Normal_numbers_have_the_moments_of_the_normal_distribution()
    {
        var values = new double[1_000_003];
        new RandomStream(2).FillNormal(values);

        Assert.Equal(0, values.Average(), 0.005);
        Assert.Equal(1, values.Average(x => x * x), 0.007);
        Assert.Equal(3, values.Average(x => x * x * x * x), 0.05);
    }

    private static void AssertClose(double expected, double actual, double ulps) =>
        Assert.True(
            expected.Equals(actual) || Math.Abs(expected - actual) <= ulps * Ulp * Math.Abs(expected),
            $"{expected:R} != {actual:R}");
}
