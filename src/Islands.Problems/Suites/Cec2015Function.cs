using System.Runtime.Intrinsics;
using Islands.Core.Numerics;
using Islands.Core.Objectives;
using Islands.Problems.Builtins;
using static Islands.Core.Numerics.Lanes;
using static Islands.Problems.Suites.Cec2015Base;
using V = System.Runtime.Intrinsics.Vector512<double>;

namespace Islands.Problems.Suites;

/// <summary>One function of CEC 2015: a base function that is shifted and rotated, or a blend of several by nearness.</summary>
internal sealed class Cec2015Function
{
    private static readonly Cec2015Base[] Singles = [Elliptic, Cigar, Ackley, Rastrigin, Schwefel, Hybrid1, Hybrid2, Hybrid3];

    private static readonly (Cec2015Base Kind, double Sigma, double Lambda)[][] Compositions =
    [
        [(Schwefel, 20, 1), (Rastrigin, 20, 1), (HgBat, 20, 1)],
        [(Hybrid1, 10, 1), (Hybrid2, 30, 1), (Hybrid3, 50, 1)],
        [(HgBat, 10, 10), (Rastrigin, 10, 10), (Schwefel, 10, 2.5), (Weierstrass, 20, 25), (Elliptic, 20, 1e-6)],
        [(Schwefel, 10, 2.5), (Rastrigin, 20, 10), (Elliptic, 20, 1e-6), (Scaffer, 30, 10), (HappyCat, 30, 10)],
        [(Hybrid3, 10, 1), (Rastrigin, 10, 10), (Hybrid1, 10, 1), (Schwefel, 20, 2.5), (Scaffer, 20, 10)],
        [
            (HappyCat, 10, 10), (GriewankRosenbrock, 20, 2.5), (Schwefel, 30, 2.5), (Scaffer, 40, 10), (Elliptic, 50, 1e-6),
            (Cigar, 50, 1e-6), (Rastrigin, 50, 10),
        ],
        [
            (Rastrigin, 10, 0.1), (Weierstrass, 10, 0.25), (HappyCat, 20, 0.1), (Schwefel, 20, 0.025), (Rosenbrock, 30, 1e-3),
            (HgBat, 30, 0.1), (Katsuura, 40, 1e-5), (Scaffer, 40, 10), (GriewankRosenbrock, 50, 0.025), (Ackley, 50, 1e-3),
        ],
    ];

    private readonly int _dimension;
    private readonly Component[] _components;

    public Cec2015Function(Cec2015Data data)
    {
        _dimension = data.Dimension;
        Optimum = 100 * data.Function;
        _components = data.Function <= Singles.Length
            ? [Place(data, Singles[data.Function - 1], 0)]
            : [
                .. Compositions[data.Function - Singles.Length - 1].Select((part, c) =>
                    Place(data, part.Kind, c) with { Sigma = part.Sigma, Lambda = part.Lambda, Bias = data.Bias(c) }),
            ];
    }

    public double Optimum { get; }

    public IEvaluator CreateEvaluator()
    {
        var scratch = new Block(2 * _dimension, Width);
        return new LaneEvaluator(_dimension, x =>
        {
            var z = Of(scratch.Slice(0, x.Length));
            var error = _components is [var only]
                ? only.ValueAt(SuiteKernels.Subtract(x, only.Shift), z)
                : Blend(x, Of(scratch.Slice(x.Length, x.Length)), z);
            return error + All(Optimum);
        });
    }

    private static Component Place(Cec2015Data data, Cec2015Base kind, int component)
    {
        var shift = data.Shift(component);
        var rotation = data.Function == 9 && component == 0 ? null : data.Rotation(component);
        if (kind >= Hybrid1)
        {
            var (order, unshuffled) = (data.Permutation(component), rotation!);
            rotation = new Matrix(data.Dimension, (row, column) => unshuffled[order[row], column]);
        }

        return new Component(shift, rotation, Cec2015Bases.Create(kind, data.Dimension));
    }

    private V Blend(ReadOnlySpan<V> x, Span<V> offset, Span<V> z)
    {
        var (weights, weighted, plain) = (V.Zero, V.Zero, V.Zero);
        foreach (var component in _components)
        {
            x.CopyTo(offset);
            var distance = Kernels.Sphere(SuiteKernels.Subtract(offset, component.Shift));
            var weight =
                Elementary.Exp(distance / (-2 * x.Length * component.Sigma * component.Sigma)) / Vector512.Sqrt(distance);
            weight = Vector512.ConditionalSelect(Vector512.Equals(distance, V.Zero), All(1e99), weight);
            var value = (component.Lambda * component.ValueAt(offset, z)) + All(component.Bias);
            (weights, weighted, plain) = (weights + weight, Fma(weight, value, weighted), plain + value);
        }

        // Far outside the box every weight underflows.
        return Vector512.ConditionalSelect(Vector512.Equals(weights, V.Zero), plain / _components.Length, weighted / weights);
    }

    private sealed record Component(double[] Shift, Matrix? Rotation, LaneFunction Base)
    {
        public double Sigma { get; init; }

        public double Lambda { get; init; }

        public double Bias { get; init; }

        public V ValueAt(Span<V> offset, Span<V> scratch) => Base(Rotation is null ? offset : Rotation.Apply(offset, scratch));
    }
}
