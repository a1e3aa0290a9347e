using Islands.Core.Objectives;
using Islands.Core.Options;
using V = System.Runtime.Intrinsics.Vector512<double>;

namespace Islands.Problems.Builtins;

/// <summary>A test function of any dimension, with its usual bounds.</summary>
internal sealed record ClassicFunction(string Name, string Summary, double Lower, double Upper, Func<int, IEvaluator> Create)
{
    public static IReadOnlyList<ClassicFunction> All { get; } =
    [
        new("sphere", "The sum of squares.", -5.12, 5.12, _ => new SeparableEvaluator<SphereTerm>()),
        new("rosenbrock", "A bent valley, each variable coupled to the next.", -5, 5, RosenbrockEvaluator.For)
        {
            Minimiser = 1, LeastDimension = 2,
        },
        new("star-rosenbrock", "A bent valley, each variable coupled to the first.", -2.048, 2.048,
            n => new LaneEvaluator(n, x => Kernels.StarRosenbrock(x)))
        {
            Minimiser = 1, LeastDimension = 2,
        },
        new("ill-scaled-rosenbrock", "star-rosenbrock with variable i, and its bounds, shrunk by i.", -2.048, 2.048,
            n => new LaneEvaluator(n, IllScaledRosenbrock))
        {
            Minimiser = 1, LeastDimension = 2, IsIllScaled = true,
        },
        new("rastrigin", "A bowl with a local minimum near every whole point.", -5.12, 5.12,
            _ => new SeparableEvaluator<RastriginTerm>()),
        new("griewank", "A wide bowl with a product of ripples.", -512, 512, n => new LaneEvaluator(n, x => Kernels.Griewank(x)))
        {
            MinimaInPlane = KnownMinima.Griewank,
        },
        new("ackley", "A narrow funnel in a rippled plain.", -20, 30, n => new LaneEvaluator(n, x => Kernels.Ackley(x))),
        new("two-n-minima", "Two minima along each variable.", -5, 5, _ => new SeparableEvaluator<TwoNMinimaTerm>())
        {
            Minimiser = -2.903534027771177, MinimumPerVariable = -78.33233140754283,
        },
    ];

    /// <summary>Every coordinate of the best point, before scaling.</summary>
    public double Minimiser { get; init; }

    public double MinimumPerVariable { get; init; }

    public int LeastDimension { get; init; } = 1;

    public bool IsIllScaled { get; init; }

    public KnownMinima? MinimaInPlane { get; init; }

    private static V IllScaledRosenbrock(Span<V> x)
    {
        for (var i = 1; i < x.Length; i++)
        {
            x[i] *= i + 1;
        }

        return Kernels.StarRosenbrock(x);
    }
}

internal sealed record ClassicOptions(ClassicFunction Shape) : BuiltinOptions
{
    private const int LargestRotated = 2000;

    [Option(
        "Turns the function about its minimum by this angle, in radians, in every plane of two variables.",
        Min = -1e6, Max = 1e6)]
    public double Rotation { get; init; }

    public override IEnumerable<OptionFault> Check()
    {
        if (Dimension is null)
        {
            yield return MissingDimension;
        }
        else if (Dimension < Shape.LeastDimension)
        {
            yield return new("dimension", $"{Shape.Name} needs at least {Shape.LeastDimension} variables");
        }
        else if (Rotation != 0 && Dimension > LargestRotated)
        {
            yield return new("rotation", $"a rotated problem has at most {LargestRotated} variables");
        }
    }

    public override Builtin Create(string folder = ".")
    {
        var n = Dimension!.Value;
        var variables = Builtin.Cube(n, Shape.Lower, Shape.Upper)
            .Select((x, i) => x with { Lower = Scaled(x.Lower, i), Upper = Scaled(x.Upper, i) });
        var problem = new Problem(Shape.Name, [.. variables]) { Optimum = n * Shape.MinimumPerVariable };
        if (Rotation == 0)
        {
            return new(this, problem, () => Shape.Create(n)) { Minima = n == 2 ? Shape.MinimaInPlane : null };
        }

        var rotation = new PlaneRotation(Rotation, [.. Enumerable.Range(0, n).Select(i => Scaled(Shape.Minimiser, i))]);
        return new(this, problem, () => rotation.Before(Shape.Create(n)));
    }

    private double Scaled(double coordinate, int index) => Shape.IsIllScaled ? coordinate / (index + 1) : coordinate;
}
