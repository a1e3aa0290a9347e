using System.Globalization;
using Islands.Core.Objectives;

namespace Islands.Core.Tests.Objectives;

public sealed class VariableMapTests
{
    private static readonly Variable Metal = Variable.OfChoices("metal", ["steel", "brass", "tin", "zinc"]);
    private static readonly Variable Resistor = Variable.OfValues("r", [1000, 1200, 4700]);
    private static readonly Variable Width = new("w", 0, 1) { Step = 0.1 };

    [Theory]
    [InlineData("0", "0.1", 1000, 0)]
    [InlineData("-0.35", "0.07", 300, 0)]
    [InlineData("1000000.01", "0.003", 300, 0)]
    [InlineData("1.5", "0.25", 300, -9)]
    [InlineData("1.5", "0.1", 300, -40)]
    [InlineData("-7", "0.7", 300, 30)]
    public void Steps_give_the_decimal_that_one_would_write(string lower, string step, int steps, int exponent)
    {
        var culture = CultureInfo.InvariantCulture;
        double Written(decimal number) => double.Parse(number.ToString(culture) + $"e{exponent}", culture);
        double At(int k) => Written(decimal.Parse(lower, culture) + (k * decimal.Parse(step, culture)));
        var map = new VariableMap([new Variable("v", At(0), At(steps)) { Step = Written(decimal.Parse(step, culture)) }], true);

        Assert.Equal(steps + 1, map.PointCount);
        Assert.All(Enumerable.Range(0, steps + 1), k => Assert.Equal((At(k), k), (map.Decode([k])[0], map.Encode([At(k)])[0])));
    }

    [Fact]
    public void A_step_with_no_short_decimal_divides_the_range_evenly()
    {
        var map = new VariableMap([new Variable("angle", 0, Math.PI) { Step = Math.PI / 12 }], true);

        Assert.Equal((13, Math.PI / 2, Math.PI), (map.PointCount, map.Decode([6])[0], map.Decode([12.5])[0]));
    }

    [Fact]
    public void Every_point_of_a_finite_space_has_one_number()
    {
        Variable[] variables =
            [Metal, new("pinned", 2.5, 2.5), Resistor, Width, new("n", 1.5, 6, true, true), new("k", -1, 0, true)];
        var map = new VariableMap(variables, true).WithSeed(3);
        var seen = new HashSet<string>();
        var coordinates = new double[5];
        for (var k = 0; k < map.PointCount; k++)
        {
            map.PointAt(k, coordinates);
            var point = map.Decode(coordinates);
            Assert.All(variables.Zip(point), pair => Assert.Equal(new(pair.Second), pair.First.Accept(pair.Second)));
            Assert.Equal(coordinates, map.Encode(point));
            seen.Add(string.Join(' ', point));
        }

        Assert.Equal((4 * 3 * 11 * 5 * 2, 4 * 3 * 11 * 5 * 2), (map.PointCount, seen.Count));
    }

    [Fact]
    public void A_space_that_cannot_be_counted_has_no_count()
    {
        Assert.Null(new VariableMap([Metal, new("x", 0, 1)], true).PointCount);
        Assert.Null(new VariableMap([Metal, Width], false).PointCount);
        Assert.Null(new VariableMap([.. Enumerable.Repeat(Metal, 32)], true).PointCount);
        Assert.Null(new VariableMap([new("n", 0, 1e300, true)], true).PointCount);
    }

    [Fact]
    public void An_unbounded_search_goes_on_in_steps_but_keeps_to_lists()
    {
        var map = new VariableMap([Width, Resistor, Metal], false);

        Assert.Equal([-0.3, 4700, map.Decode([0, 0, 0])[2]], map.Decode([-3.2, 1e30, -50]));
    }

    [Fact]
    public void Every_order_of_the_words_is_as_likely_as_another_however_they_are_listed()
    {
        var reversed = Variable.OfChoices("metal", [.. Metal.Choices.Reverse()]);
        string Order(Variable variable, int seed)
        {
            var map = new VariableMap([variable], true).WithSeed(seed);
            return string.Join(' ', Enumerable.Range(0, 4).Select(k => variable.TextOf(map.Decode([k])[0])));
        }

        var seeds = Enumerable.Range(0, 2400);
        var counts = seeds.CountBy(seed => Order(Metal, seed)).ToList();

        // Chi-squared with 23 degrees of freedom passes 49.7 once in a thousand.
        Assert.Equal(24, counts.Count);
        Assert.InRange(counts.Sum(order => (order.Value - 100.0) * (order.Value - 100) / 100), 0, 49.7);
        Assert.All(seeds, seed => Assert.Equal(Order(Metal, seed), Order(reversed, seed)));
    }

    [Fact]
    public void Text_becomes_the_value_that_was_meant()
    {
        var sizes = Variable.OfChoices("size", ["4", "1", "large"]);

        Assert.Equal(
            [1, 2, 0, 1], new[] { Metal.Read("brass"), Metal.Read("2"), sizes.Read("4"), sizes.Read("1") }.Select(Value));
        Assert.Equal(
            [0.3, 1, 1200], new[] { Width.Accept(0.1 + 0.2), Width.Accept(1 + 2e-16), Resistor.Read("1.2e3") }.Select(Value));
        Assert.Equal(1.3, Value(Width.Read("1.3", isBounded: false)));
        Assert.Equal("not one of its choices ('4', '1', 'large')", sizes.Read("2").Fault);
        Assert.Equal("not one of its values; the nearest is 1200", Resistor.Read("1300").Fault);
        Assert.Equal("not on one of its steps; the nearest is 0.3", Width.Read("0.33").Fault);
        Assert.Equal("outside its bounds [0, 1]", Width.Read("1.3").Fault);
        Assert.Equal("not a finite number", Width.Read("wide").Fault);

        static double Value(VariableValue read) => read.Fault is null ? read.Value : double.NaN;
    }

    [Fact]
    public void Variables_are_equal_if_their_lists_are()
    {
        Assert.Equal(Metal, Metal with { Choices = [.. Metal.Choices] });
        Assert.NotEqual(Metal, Metal with { Choices = [.. Metal.Choices.Reverse()] });
        Assert.NotEqual(Resistor, Resistor with { Values = [1000, 1500, 4700] });
        Assert.NotEqual(Width, Width with { Step = 0.2 });
    }
}
