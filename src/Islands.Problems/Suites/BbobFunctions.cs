using System.Runtime.Intrinsics;
using Islands.Core.Numerics;
using static Islands.Problems.Builtins.Kernels;
using static Islands.Problems.Suites.BbobKernels;
using static Islands.Problems.Suites.SuiteKernels;
using V = System.Runtime.Intrinsics.Vector512<double>;

namespace Islands.Problems.Suites;

/// <summary>The error of eight points, one in each lane. It overwrites both spans, and any thread may call it.</summary>
internal delegate V BbobFunction(Span<V> x, Span<V> y);

/// <summary>The 24 functions. A product with a matrix moves the points from one of the spans x and y to the other.</summary>
internal static class BbobFunctions
{
    public static BbobFunction Create(BbobInstance instance) => instance.Function switch
    {
        5 => LinearSlope(instance),
        7 => Penalised(1, Shifted(instance, StepEllipsoid(instance))),
        9 or 19 => RotatedRosenbrock(instance),
        20 => MirroredSchwefel(instance),
        21 => Penalised(1, Gallagher(new GallagherPeaks(instance, 101, 5, Math.Sqrt(1000)))),
        22 => Penalised(1, Gallagher(new GallagherPeaks(instance, 21, 4.9, 1000))),
        24 => Penalised(10_000, Lunacek(instance)),
        4 => Penalised(100, Shifted(instance, Unrotated(instance))),
        1 or 2 or 3 or 8 => Shifted(instance, Unrotated(instance)),
        6 or 13 => Shifted(instance, Conditioned(instance, 10)),
        23 => Penalised(1, Shifted(instance, Conditioned(instance, 100))),
        16 => Penalised(10.0 / instance.Dimension, Shifted(instance, Rugged(instance))),
        17 or 18 => Penalised(10, Shifted(instance, Rugged(instance))),
        15 => Shifted(instance, Rugged(instance)),
        _ => Shifted(instance, Rotated(instance)),
    };

    private static BbobFunction Shifted(BbobInstance instance, BbobFunction function)
    {
        var best = instance.Shift();
        return (x, y) => function(Subtract(x, best), y);
    }

    private static BbobFunction Penalised(double weight, BbobFunction function) =>
        (x, y) => (weight * Penalty(x)) + function(x, y);

    private static BbobFunction Unrotated(BbobInstance instance)
    {
        var (weights, lambda, gamma) = (Geometric(instance.Dimension, 1e6), instance.Lambda(10), instance.Gamma);
        double[] evenAxes = [.. Enumerable.Range(0, instance.Dimension).Select(i => 1.0 - (i % 2))];
        return instance.Function switch
        {
            1 => (x, _) => Sphere(x),
            2 => (x, _) => Ellipsoid(Oscillate(x), weights),
            3 => (x, _) => Rastrigin(Scale(Skew(Oscillate(x), 0.2), lambda)),
            4 => (x, _) => Rastrigin(Steepen(Scale(Oscillate(x), lambda), evenAxes, 10)),
            _ => (x, _) => Rosenbrock(Stretch(x, gamma, 1)),
        };
    }

    private static BbobFunction Rotated(BbobInstance instance)
    {
        var (r, weights) = (instance.R(), Geometric(instance.Dimension, 1e6));
        return instance.Function switch
        {
            10 => (x, y) => Ellipsoid(Oscillate(r.Apply(x, y)), weights),
            11 => (x, y) => Discus(Oscillate(r.Apply(x, y))),
            12 => (x, y) => Cigar(r.Apply(Skew(r.Apply(x, y), 0.5), x)),
            _ => (x, y) => DifferentPowers(r.Apply(x, y)),
        };
    }

    private static BbobFunction Conditioned(BbobInstance instance, double alpha)
    {
        var (m, best) = (instance.R() * instance.LambdaQ(alpha), instance.Shift());
        return instance.Function switch
        {
            6 => (x, y) => Elementary.Pow(Oscillate(Sphere(Steepen(m.Apply(x, y), best, 100))), Lanes.All(0.9)),
            13 => (x, y) => SharpRidge(m.Apply(x, y)),
            _ => (x, y) => Katsuura(m.Apply(x, y)),
        };
    }

    private static BbobFunction Rugged(BbobInstance instance)
    {
        var r = instance.R();
        var m = instance.Function switch
        {
            15 => r * instance.LambdaQ(10),
            16 => r * instance.LambdaQ(0.01),
            17 => instance.LambdaQ(10),
            _ => instance.LambdaQ(1000),
        };
        return instance.Function switch
        {
            15 => (x, y) => Rastrigin(m.Apply(Skew(Oscillate(r.Apply(x, y)), 0.2), x)),
            16 => (x, y) => 10 * Cube(Weierstrass(m.Apply(Oscillate(r.Apply(x, y)), x), 12) / x.Length),
            _ => (x, y) => Schaffer(m.Apply(Skew(r.Apply(x, y), 0.5), x)),
        };
    }

    private static BbobFunction LinearSlope(BbobInstance instance)
    {
        var (signs, weights) = (instance.Signs(), Geometric(instance.Dimension, 10));
        return (x, _) => Slope(Scale(x, signs), weights);
    }

    private static BbobFunction StepEllipsoid(BbobInstance instance)
    {
        var (r, q, weights) = (instance.R(), instance.LambdaQ(10), Geometric(instance.Dimension, 100));
        return (x, y) =>
        {
            var tilt = Vector512.Abs(q.Apply(x, y)[0]) / 10_000;
            return 0.1 * Vector512.Max(tilt, Ellipsoid(r.Apply(Terrace(y), x), weights));
        };
    }

    private static BbobFunction RotatedRosenbrock(BbobInstance instance)
    {
        var (q, gamma) = (instance.Q(), instance.Gamma);
        return instance.Function == 9
            ? (x, y) => Rosenbrock(Stretch(q.Apply(x, y), gamma, 0.5))
            : (x, y) => GriewankRosenbrock(Stretch(q.Apply(x, y), gamma, 0.5));
    }

    private static BbobFunction MirroredSchwefel(BbobInstance instance)
    {
        var (signs, lambda) = (instance.Signs(), instance.Lambda(10));
        return (x, _) => Schwefel(Stretch(Scale(x, signs), 2), lambda);
    }

    private static BbobFunction Gallagher(GallagherPeaks peaks) => (x, y) => Square(Oscillate(peaks.Shortfall(x, y)));

    private static BbobFunction Lunacek(BbobInstance instance)
    {
        var (signs, m) = (instance.Signs(), instance.R() * instance.LambdaQ(100));
        return (x, y) => Funnels(Stretch(Scale(x, signs), 2, -2.5)) + (20 * Ripples(m.Apply(x, y)));
    }

    private static V Discus(ReadOnlySpan<V> z) => (1e6 * Square(z[0])) + Sphere(z[1..]);

    private static V SharpRidge(ReadOnlySpan<V> z) => Square(z[0]) + (100 * Vector512.Sqrt(Sphere(z[1..])));

    private static V Cube(V x) => x * x * x;
}
