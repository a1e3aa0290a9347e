using Islands.Core.Numerics;
using Islands.Core.Objectives;
using Islands.Core.Options;

namespace Islands.Problems.Builtins;

/// <summary>
/// ZDT1 to ZDT4 and ZDT6 (Zitzler, Deb and Thiele, 2000). The first variable places a point along the front, and the others set
/// g, which is 1 on the front. ZDT5 is a problem of bits, and is left out.
/// </summary>
internal sealed record ZdtOptions(int Number) : BuiltinOptions
{
    public override IEnumerable<OptionFault> Check() =>
        Dimension < 2 ? [new("dimension", "this problem needs at least 2 variables")] : [];

    public override Builtin Create(string folder = ".")
    {
        var n = Dimension ?? (Number <= 3 ? 30 : 10);
        var variables = Number == 4 ? Builtin.Cube(n, -5, 5) : Builtin.Cube(n, 0, 1);
        variables[0] = new Variable(variables[0].Name, 0, 1);
        var problem = new Problem($"zdt{Number}", variables) { Objectives = 2 };
        return new(this, problem, () => new PointEvaluator(n, 2, Evaluate));
    }

    private void Evaluate(Span<double> x, Span<double> f)
    {
        f[0] = x[0];
        if (Number == 6)
        {
            var sine = Elementary.Sin(6 * Math.PI * x[0]);
            var cube = sine * sine * sine;
            f[0] = 1 - (Elementary.Exp(-4 * x[0]) * cube * cube);
        }

        var g = Distance(x[1..]);
        var ratio = f[0] / g;
        f[1] = g * Number switch
        {
            2 or 6 => 1 - (ratio * ratio),
            3 => 1 - Math.Sqrt(ratio) - (ratio * Elementary.Sin(10 * Math.PI * f[0])),
            _ => 1 - Math.Sqrt(ratio),
        };
    }

    private double Distance(ReadOnlySpan<double> z)
    {
        var sum = 0.0;
        foreach (var value in z)
        {
            sum += Number == 4 ? (value * value) + (10 * (1 - Elementary.Cos(4 * Math.PI * value))) : value;
        }

        return 1 + Number switch
        {
            4 => sum,
            6 => 9 * Math.Sqrt(Math.Sqrt(sum / z.Length)),
            _ => 9 * sum / z.Length,
        };
    }
}
