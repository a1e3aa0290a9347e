using Islands.Core.Numerics;
using Islands.Core.Objectives;
using Islands.Core.Options;
using static Islands.Core.Numerics.Lanes;
using static Islands.Problems.Builtins.Kernels;
using V = System.Runtime.Intrinsics.Vector512<double>;

namespace Islands.Problems.Builtins;

internal abstract record PlanarOptions : BuiltinOptions
{
    public override IEnumerable<OptionFault> Check() =>
        Dimension is null or 2 ? [] : [new("dimension", $"this problem has 2 variables, not {Dimension}")];
}

internal sealed record SixHumpCamelOptions : PlanarOptions
{
    public override Builtin Create(string folder = ".")
    {
        var problem = new Problem("six-hump-camel", [new("x[1]", -2, 2), new("x[2]", -1, 1)]) { Optimum = -1.0316284534898774 };
        return new(this, problem, () => new LaneEvaluator(2, x => Value(x[0], x[1]))) { Minima = KnownMinima.SixHumpCamel };
    }

    private static V Value(V x, V y) =>
        ((All(4) - (2.1 * Square(x)) + (Square(Square(x)) / 3)) * Square(x)) + (x * y) + (4 * (Square(y) - V.One) * Square(y));
}

internal sealed record HimmelblauOptions : PlanarOptions
{
    public override Builtin Create(string folder = ".")
    {
        var problem = new Problem("himmelblau", Builtin.Cube(2, -5, 5)) { Optimum = 0 };
        return new(this, problem, () => new LaneEvaluator(2, x => Value(x[0], x[1]))) { Minima = KnownMinima.Himmelblau };
    }

    private static V Value(V x, V y) => Square(Square(x) + y - All(11)) + Square(x + Square(y) - All(7));
}

internal sealed record MichalewiczOptions : BuiltinOptions
{
    public override IEnumerable<OptionFault> Check() => [];

    public override Builtin Create(string folder = ".")
    {
        var n = Dimension ?? 2;
        var problem = new Problem("michalewicz", Builtin.Cube(n, 0, 4)) { Optimum = n == 2 ? -1.8013034100985532 : null };
        return new(this, problem, () => new LaneEvaluator(n, Value)) { Minima = n == 2 ? KnownMinima.Michalewicz : null };
    }

    private static V Value(Span<V> x)
    {
        var sum = V.Zero;
        for (var i = 0; i < x.Length; i++)
        {
            var fourth = Square(SinSquaredPi(Square(x[i]) * ((i + 1) / (Math.PI * Math.PI))));
            sum -= Elementary.Sin(x[i]) * Square(Square(fourth)) * fourth;
        }

        return sum;
    }
}
