using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Islands.Core.Numerics;
using static Islands.Core.Numerics.Lanes;
using V = System.Runtime.Intrinsics.Vector512<double>;

namespace Islands.Problems.Suites;

/// <summary>Gallagher's Gaussian peaks, of BBOB's f21 and f22. The first is the highest.</summary>
internal sealed class GallagherPeaks
{
    private const double Top = 10;

    private readonly Matrix _rotation;
    private readonly double[] _depths;
    private readonly (double Weight, double Centre)[] _axes;

    public GallagherPeaks(BbobInstance instance, int count, double reach, double firstCondition)
    {
        var n = instance.Dimension;
        _rotation = instance.Q();
        _depths = [0, .. Enumerable.Range(0, count - 1).Select(k => -Elementary.Log((1.1 + (8.0 * k / (count - 2))) / Top))];
        _axes = new (double, double)[count * n];
        var conditions = LegacyRandom.Permutation(count - 1, instance.Seed);
        var places = LegacyRandom.Uniform(count * n, instance.Seed);
        for (var k = 0; k < count; k++)
        {
            var condition = k == 0 ? firstCondition : Elementary.Pow(1000, conditions[k - 1] / (count - 2.0));
            var order = LegacyRandom.Permutation(n, instance.Seed + (1000 * k));
            var centre = places[(k * n)..((k + 1) * n)].Select(u => ((2 * reach * u) - reach) * (k == 0 ? 0.8 : 1)).ToArray();
            for (var i = 0; i < n; i++)
            {
                var weight = Math.Sqrt(Elementary.Pow(condition, (order[i] / (n - 1.0)) - 0.5) / (2 * n));
                _axes[(k * n) + i] = (weight, -weight * centre.Select((y, j) => _rotation[i, j] * y).Sum());
            }
        }
    }

    /// <summary>
    /// How far the landscape lies below its top. Peaks are compared by their logarithms, so one exponential serves.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public V Shortfall(ReadOnlySpan<V> x, Span<V> scratch)
    {
        var z = _rotation.Apply(x, scratch);
        var least = All(double.PositiveInfinity);
        for (var k = 0; k < _depths.Length; k++)
        {
            var axes = _axes.AsSpan(k * z.Length, z.Length);
            var depth = All(_depths[k]);
            for (var i = 0; i < z.Length; i++)
            {
                var gap = Fma(z[i], All(axes[i].Weight), All(axes[i].Centre));
                depth = Fma(gap, gap, depth);
            }

            least = Vector512.ConditionalSelect(Vector512.LessThan(depth, least), depth, least);
        }

        return Top * (V.One - Elementary.Exp(-least));
    }
}
