using Islands.Core.Numerics;
using Islands.Core.Objectives;
using Islands.Core.Options;
using static Islands.Core.Numerics.Lanes;
using static Islands.Problems.Builtins.Kernels;
using V = System.Runtime.Intrinsics.Vector512<double>;

namespace Islands.Problems.Builtins;

/// <summary>
/// DTLZ1 to DTLZ4 (Deb, Thiele, Laumanns and Zitzler, 2001). With M objectives, the first M - 1 variables place a point along
/// the front, and the others set its distance from it.
/// </summary>
internal sealed record DtlzOptions(int Number) : BuiltinOptions
{
    private const int UsualDistanceVariables = 10;

    [Option("Number of objectives. The default dimension is 9 more.", Min = 2, Max = 100)]
    public int Objectives { get; init; } = 3;

    public override IEnumerable<OptionFault> Check() =>
        Dimension < Objectives ? [new("dimension", $"{Objectives} objectives need at least {Objectives} variables")] : [];

    public override Builtin Create(string folder = ".")
    {
        var n = Dimension ?? Objectives - 1 + UsualDistanceVariables;
        var problem = new Problem($"dtlz{Number}", Builtin.Cube(n, 0, 1)) { Objectives = Objectives };
        return new(this, problem, () => new LaneEvaluator(n, Objectives, Evaluate));
    }

    private static V HundredthPower(V x)
    {
        var fourth = Square(Square(x));
        var thirtySecond = Square(Square(Square(fourth)));
        return Square(thirtySecond) * thirtySecond * fourth;
    }

    private void Evaluate(Span<V> x, Span<V> f)
    {
        var rest = (V.One + Distance(x[(f.Length - 1)..])) * (Number == 1 ? 0.5 : 1);
        for (var i = 0; i < f.Length - 1; i++)
        {
            var (sine, cosine) = Number == 1
                ? (V.One - x[i], x[i])
                : Elementary.SinCosOfTurns((Number == 4 ? HundredthPower(x[i]) : x[i]) * 0.25);

            // Adding zero turns the -0 of cos(π/2) into 0.
            f[^(i + 1)] = (rest * sine) + V.Zero;
            rest *= cosine;
        }

        f[0] = rest + V.Zero;
    }

    private V Distance(ReadOnlySpan<V> z)
    {
        var sum = V.Zero;
        foreach (var coordinate in z)
        {
            var offset = coordinate - All(0.5);
            sum += Number is 1 or 3 ? 100 * Fma(SinSquaredPi(offset * 10), All(2), Square(offset)) : Square(offset);
        }

        return sum;
    }
}
