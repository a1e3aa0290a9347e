using Islands.Core.Numerics;
using Islands.Core.Objectives;
using Islands.Core.Options;
using static Islands.Problems.Builtins.WfgTransforms;

namespace Islands.Problems.Builtins;

/// <summary>
/// WFG1 to WFG9 (Huband, Hingston, Barone and While, 2006). The variables are transformed and reduced to M - 1 positions along
/// the front and one distance from it. On the front, objective m runs from 0 to 2m.
/// </summary>
internal sealed record WfgOptions(int Number) : BuiltinOptions
{
    private const int UsualDistanceVariables = 20;

    [Option("Number of objectives.", Min = 2, Max = 100)]
    public int Objectives { get; init; } = 3;

    [Option(
        "How many variables place a point along the front: a multiple of objectives - 1, by default twice that. "
        + "The default dimension is 20 more.",
        Min = 1,
        Max = 1e4)]
    public int? PositionVariables { get; init; }

    private int K => PositionVariables ?? (2 * (Objectives - 1));

    public override IEnumerable<OptionFault> Check()
    {
        if (K % (Objectives - 1) != 0)
        {
            yield return new("position_variables", $"{Objectives} objectives need a multiple of {Objectives - 1}, not {K}");
        }
        else if (Dimension <= K)
        {
            yield return new("dimension", $"{K} position variables need a dimension of at least {K + 1}");
        }
        else if (Number is 2 or 3 && Dimension is { } n && (n - K) % 2 != 0)
        {
            yield return new("dimension", $"wfg{Number} needs an even number of variables beyond its {K} position variables");
        }
    }

    public override Builtin Create(string folder = ".")
    {
        var n = Dimension ?? K + UsualDistanceVariables;
        Variable[] variables = [.. Enumerable.Range(1, n).Select(i => new Variable($"x[{i}]", 0, 2 * i))];
        var problem = new Problem($"wfg{Number}", variables) { Objectives = Objectives };
        return new(this, problem, () => new PointEvaluator(n, Objectives, Evaluate));
    }

    private void Evaluate(Span<double> y, Span<double> f)
    {
        for (var i = 0; i < y.Length; i++)
        {
            y[i] /= 2 * (i + 1);
        }

        BiasByOthers(y);
        for (var i = 0; i < y.Length; i++)
        {
            y[i] = Transform(y[i], isPosition: i < K);
        }

        var distance = ReduceDistance(y[K..]);
        var group = K / (Objectives - 1);
        for (var i = 0; i < Objectives - 1; i++)
        {
            var position = Reduce(y.Slice(i * group, group), i * group);

            // On WFG3's front all positions but the first fall together.
            y[i] = Number == 3 && i > 0 ? (distance * (position - 0.5)) + 0.5 : position;
        }

        Shape(y[..(Objectives - 1)], f);
        for (var m = 0; m < f.Length; m++)
        {
            f[m] = distance + (2 * (m + 1) * f[m]);
        }
    }

    /// <summary>The order of each loop leaves the variables that it still needs unchanged.</summary>
    private void BiasByOthers(Span<double> y)
    {
        for (var i = 0; (Number == 7 && i < K) || (Number == 9 && i < y.Length - 1); i++)
        {
            y[i] = DependentBias(y[i], Mean(y[(i + 1)..]));
        }

        for (var i = y.Length - 1; Number == 8 && i >= K; i--)
        {
            y[i] = DependentBias(y[i], Mean(y[..i]));
        }
    }

    private double Transform(double y, bool isPosition) => Number switch
    {
        1 => PolynomialBias(isPosition ? y : FlatBias(LinearShift(y))),
        4 => MultimodalShift(y, hillSize: 10),
        5 => DeceptiveShift(y),
        9 => isPosition ? DeceptiveShift(y) : MultimodalShift(y, hillSize: 95),
        _ => isPosition ? y : LinearShift(y),
    };

    private double ReduceDistance(Span<double> y)
    {
        if (Number is not (2 or 3))
        {
            return Reduce(y, K);
        }

        for (var i = 0; i < y.Length / 2; i++)
        {
            y[i] = NonSeparable(y.Slice(2 * i, 2));
        }

        return Mean(y[..(y.Length / 2)]);
    }

    private double Reduce(ReadOnlySpan<double> y, int first) => Number switch
    {
        1 => WeightedMean(y, first),
        6 or 9 => NonSeparable(y),
        _ => Mean(y),
    };

    private void Shape(ReadOnlySpan<double> x, Span<double> h)
    {
        var product = 1.0;
        for (var i = 0; i < x.Length; i++)
        {
            var (sine, cosine) = (Elementary.Sin(x[i] * Math.PI / 2), Elementary.Cos(x[i] * Math.PI / 2));
            var (along, last) = Number switch
            {
                1 or 2 => (1 - cosine, 1 - sine),
                3 => (x[i], 1 - x[i]),
                _ => (sine, cosine),
            };
            h[^(i + 1)] = product * last;
            product *= along;
        }

        h[0] = product;
        if (Number == 1)
        {
            h[^1] = 1 - x[0] + (Elementary.Sin(10 * Math.PI * x[0]) / (10 * Math.PI));
        }
        else if (Number == 2)
        {
            var cosine = Elementary.Cos(5 * Math.PI * x[0]);
            h[^1] = 1 - (x[0] * cosine * cosine);
        }
    }
}
