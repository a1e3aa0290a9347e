using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Islands.Problems.Builtins;
using static Islands.Core.Numerics.Lanes;
using static Islands.Problems.Builtins.Kernels;
using static Islands.Problems.Suites.SuiteKernels;
using V = System.Runtime.Intrinsics.Vector512<double>;

namespace Islands.Problems.Suites;

internal enum Cec2015Base
{
    Elliptic,
    Cigar,
    Rosenbrock,
    Ackley,
    Weierstrass,
    Griewank,
    Rastrigin,
    Schwefel,
    Katsuura,
    HappyCat,
    HgBat,
    GriewankRosenbrock,
    Scaffer,
    Hybrid1,
    Hybrid2,
    Hybrid3,
}

/// <summary>The base functions of CEC 2015, each with its own scale and its minimum of 0 at the origin.</summary>
internal static class Cec2015Bases
{
    public static LaneFunction Create(Cec2015Base kind, int dimension) => kind switch
    {
        Cec2015Base.Elliptic => Elliptic(Geometric(dimension, 1e6)),
        Cec2015Base.Cigar => z => Cigar(z),
        Cec2015Base.Rosenbrock => z => Rosenbrock(Stretch(z, 0.02048, 1)),
        Cec2015Base.Ackley => z => Ackley(z),
        Cec2015Base.Weierstrass => z => Weierstrass(Stretch(z, 0.005), 21),
        Cec2015Base.Griewank => z => Griewank(Stretch(z, 6)),
        Cec2015Base.Rastrigin => z => Rastrigin(Stretch(z, 0.0512)),
        Cec2015Base.Schwefel => z => Schwefel(Stretch(z, 10, 420.9687462275036)),
        Cec2015Base.Katsuura => z => Katsuura(Stretch(z, 0.05)),
        Cec2015Base.HappyCat => z => HappyCat(Stretch(z, 0.05, -1)),
        Cec2015Base.HgBat => z => HgBat(Stretch(z, 0.05, -1)),
        Cec2015Base.GriewankRosenbrock => z => GriewankRosenbrock(Stretch(z, 0.05, 1)),
        Cec2015Base.Scaffer => z => Scaffer(z),
        Cec2015Base.Hybrid1 =>
            Hybrid(dimension, (Cec2015Base.Schwefel, 3), (Cec2015Base.Rastrigin, 3), (Cec2015Base.Elliptic, 4)),
        Cec2015Base.Hybrid2 => Hybrid(
            dimension, (Cec2015Base.Griewank, 2), (Cec2015Base.Weierstrass, 2), (Cec2015Base.Rosenbrock, 3),
            (Cec2015Base.Scaffer, 3)),
        _ => Hybrid(
            dimension, (Cec2015Base.Scaffer, 1), (Cec2015Base.HgBat, 2), (Cec2015Base.Rosenbrock, 2), (Cec2015Base.Schwefel, 2),
            (Cec2015Base.Elliptic, 3)),
    };

    /// <summary>Each part takes the next so many tenths of the coordinates.</summary>
    private static LaneFunction Hybrid(int dimension, params (Cec2015Base Kind, int Tenths)[] parts)
    {
        var groups =
            (from part in parts let size = part.Tenths * dimension / 10 select (size, Create(part.Kind, size))).ToArray();
        return z =>
        {
            var sum = V.Zero;
            foreach (var (size, value) in groups)
            {
                sum += value(z[..size]);
                z = z[size..];
            }

            return sum;
        };
    }

    private static LaneFunction Elliptic(double[] weights) => z => Ellipsoid(z, weights);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static V Schwefel(ReadOnlySpan<V> z)
    {
        var sum = V.Zero;
        foreach (var u in z)
        {
            // Beyond 500 the wave is mirrored back, again and again.
            var size = Vector512.Abs(u);
            var mirrored = All(500) - Fma(Vector512.Floor(size / 500), All(-500), size);
            var folded = Vector512.Abs(Vector512.ConditionalSelect(Vector512.GreaterThan(size, All(500)), mirrored, size));
            sum += All(418.9828872724338) - ((folded * QuickSin(Vector512.Sqrt(folded))) ^ (u & All(-0.0)));
        }

        return sum + (Excess(z, 500) / (10_000.0 * z.Length));
    }

    private static V HappyCat(ReadOnlySpan<V> z)
    {
        var (squares, _, bowl) = Moments(z);
        return Vector512.Sqrt(Vector512.Sqrt(Vector512.Abs(squares - All(z.Length)))) + bowl;
    }

    private static V HgBat(ReadOnlySpan<V> z)
    {
        var (squares, sum, bowl) = Moments(z);
        return Vector512.Sqrt(Vector512.Abs(Square(squares) - Square(sum))) + bowl;
    }

    private static (V Squares, V Sum, V Bowl) Moments(ReadOnlySpan<V> z)
    {
        var (squares, sum) = (Sphere(z), V.Zero);
        foreach (var coordinate in z)
        {
            sum += coordinate;
        }

        return (squares, sum, (((0.5 * squares) + sum) / z.Length) + All(0.5));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static V GriewankRosenbrock(ReadOnlySpan<V> z)
    {
        var (sum, previous) = (V.Zero, z[^1]);
        foreach (var coordinate in z)
        {
            var r = RosenbrockTerm(previous, coordinate);
            (sum, previous) = (sum + GriewankOf(r, Square(r)), coordinate);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static V Scaffer(ReadOnlySpan<V> z)
    {
        var (sum, previous) = (V.Zero, z[^1]);
        foreach (var coordinate in z)
        {
            var q = Square(previous) + Square(coordinate);
            sum += All(0.5) + ((SinSquaredPi(Vector512.Sqrt(q) * (1 / Math.PI)) - All(0.5)) / Square(Fma(q, All(0.001), V.One)));
            previous = coordinate;
        }

        return sum;
    }
}
