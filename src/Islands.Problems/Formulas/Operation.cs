using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Islands.Core.Numerics;
using V = System.Runtime.Intrinsics.Vector512<double>;

namespace Islands.Problems.Formulas;

/// <summary>Consecutive cells of a formula's memory. A cell holds one value for each of eight points.</summary>
internal readonly record struct Strip(int Start, int Length);

/// <summary>One instruction of a compiled formula.</summary>
internal abstract class Step
{
    public abstract void Run(Span<V> cells);
}

/// <summary>An operator or a function of two values. One of a single value ignores the second.</summary>
internal abstract class Operation
{
    /// <summary>Up to this power, no coordinate that a search proposes can underflow.</summary>
    private const int HighestSafePower = 6;

    public static Operation Add { get; } = new Of<Sum>(default);

    public static Operation Subtract { get; } = new Of<Difference>(default);

    public static Operation Multiply { get; } = new Of<Product>(default);

    /// <summary>For a long product, which underflows however ordinary its factors are.</summary>
    public static Operation MultiplyOrZero { get; } = new Of<ProductOrZero>(default);

    public static Operation Divide { get; } = new Of<Quotient>(default);

    public static Operation Sin { get; } = new Of<Sine>(default);

    public static Operation Cos { get; } = new Of<Cosine>(default);

    private interface IKernel
    {
        V Apply(V a, V b);
    }

    public static Operation From(Func<V, V> function) => new Of<UnaryCall>(new UnaryCall(function));

    public static Operation From(Func<V, V, V> function) => new Of<BinaryCall>(new BinaryCall(function));

    /// <summary>A power of at least 1, with the multiplications of <see cref="FormulaMath.Power"/> in the same order.</summary>
    public static Operation ToThe(int exponent) => exponent <= HighestSafePower
        ? new Of<WholePower<Product>>(new(exponent))
        : new Of<WholePower<ProductOrZero>>(new(exponent));

    /// <summary>The result for constants, with the bits that a step would give.</summary>
    public abstract double Apply(double a, double b);

    /// <summary>A step that fills the target cell by cell. An operand of one cell stands for all.</summary>
    public abstract Step Map(Strip target, Strip a, Strip b);

    /// <summary>A step that combines the first cell with each of the terms in turn.</summary>
    public abstract Step Fold(int target, int first, Strip terms);

    // Generic over a struct, so that the JIT writes each loop with its kernel inside.
    private sealed class Of<TKernel>(TKernel kernel) : Operation
        where TKernel : struct, IKernel
    {
        public override double Apply(double a, double b) => kernel.Apply(Lanes.All(a), Lanes.All(b)).ToScalar();

        public override Step Map(Strip target, Strip a, Strip b) => new MapStep<TKernel>(kernel, target, a, b);

        public override Step Fold(int target, int first, Strip terms) => new FoldStep<TKernel>(kernel, target, first, terms);
    }

    private sealed class MapStep<TKernel>(TKernel kernel, Strip target, Strip a, Strip b) : Step
        where TKernel : struct, IKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Run(Span<V> cells)
        {
            ref var result = ref cells[target.Start];
            ref var left = ref cells[a.Start];
            ref var right = ref cells[b.Start];
            var (leftMask, rightMask) = (a.Length == 1 ? 0 : (nint)(-1), b.Length == 1 ? 0 : (nint)(-1));

            // Backwards, since an operand of one cell may be the target's first.
            for (nint k = target.Length - 1; k >= 0; k--)
            {
                Unsafe.Add(ref result, k) =
                    kernel.Apply(Unsafe.Add(ref left, k & leftMask), Unsafe.Add(ref right, k & rightMask));
            }
        }
    }

    private sealed class FoldStep<TKernel>(TKernel kernel, int target, int first, Strip terms) : Step
        where TKernel : struct, IKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Run(Span<V> cells)
        {
            var total = cells[first];
            foreach (var term in cells.Slice(terms.Start, terms.Length))
            {
                total = kernel.Apply(total, term);
            }

            cells[target] = total;
        }
    }

    private readonly struct Sum : IKernel
    {
        public V Apply(V a, V b) => a + b;
    }

    private readonly struct Difference : IKernel
    {
        public V Apply(V a, V b) => a - b;
    }

    private readonly struct Product : IKernel
    {
        public V Apply(V a, V b) => a * b;
    }

    private readonly struct ProductOrZero : IKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public V Apply(V a, V b) => Underflow.Multiply(a, b);
    }

    private readonly struct Quotient : IKernel
    {
        public V Apply(V a, V b) => a / b;
    }

    private readonly struct WholePower<TProduct>(int exponent) : IKernel
        where TProduct : struct, IKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public V Apply(V a, V b)
        {
            var product = default(TProduct);
            var result = V.One;
            for (var left = exponent; left > 1; left >>= 1, a = product.Apply(a, a))
            {
                if ((left & 1) != 0)
                {
                    result = product.Apply(result, a);
                }
            }

            return product.Apply(result, a);
        }
    }

    private readonly struct Sine : IKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public V Apply(V a, V b) => Elementary.SinCos(a).Sin;
    }

    private readonly struct Cosine : IKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public V Apply(V a, V b) => Elementary.SinCos(a).Cos;
    }

    private readonly struct UnaryCall(Func<V, V> function) : IKernel
    {
        public V Apply(V a, V b) => function(a);
    }

    private readonly struct BinaryCall(Func<V, V, V> function) : IKernel
    {
        public V Apply(V a, V b) => function(a, b);
    }
}

/// <summary>Fills a strip from cells that lie anywhere.</summary>
internal sealed class GatherStep(int target, int[] sources) : Step
{
    public override void Run(Span<V> cells)
    {
        for (var k = 0; k < sources.Length; k++)
        {
            cells[target + k] = cells[sources[k]];
        }
    }
}

/// <summary>Fills a strip with constants. Tables stay scalar, at an eighth of the size, until they are needed.</summary>
internal sealed class TableStep(int target, double[] values) : Step
{
    public override void Run(Span<V> cells)
    {
        for (var k = 0; k < values.Length; k++)
        {
            cells[target + k] = Lanes.All(values[k]);
        }
    }
}
