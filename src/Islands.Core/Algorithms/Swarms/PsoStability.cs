using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Islands.Core.Numerics;
using MathNet.Numerics.Integration;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.RootFinding;

namespace Islands.Core.Algorithms.Swarms;

/// <summary>
/// The stability index of a particle swarm (Koguma, 2014): the factor by which a stalled particle's distance from its attractor
/// typically grows in one iteration. The boundary feeds searches, so it uses our own elementary functions.
/// </summary>
internal static class PsoStability
{
    /// <summary>Bins of the angle that give the index to about 2e-4.</summary>
    public const int Fine = 400;

    /// <summary>Bins that give it to about 1e-3, several times sooner.</summary>
    public const int Coarse = 200;

    /// <summary>Beyond this the boundary's c is too small to resolve, and at an inertia of 1 there is none.</summary>
    public const double GreatestInertia = 0.99;

    private const int PointsPerBin = 4;
    private const int QuadratureOrder = 16;

    private static readonly ConcurrentDictionary<double, double?> Boundaries = new();

    public static double Index(double inertia, double c1, double c2, int bins = Fine)
    {
        if (c1 + c2 == 0)
        {
            return Math.Max(1, Math.Abs(inertia));
        }

        var pull = new TotalPull(c1, c2);
        return Elementary.Exp(inertia == 0 ? pull.MeanLogOfRemainder() : LyapunovExponent(inertia, pull, bins));
    }

    /// <summary>
    /// The c = c1 = c2 at which the index is 1, to four decimals, or null if no swarm with this inertia is stable. Up to an
    /// inertia of 0.9 the coarse grid gives the root of the fine one, and at 0.98 it is 0.001 off.
    /// </summary>
    public static double? CriticalC(double inertia) =>
        Math.Abs(inertia) <= GreatestInertia ? Boundaries.GetOrAdd(inertia, FindBoundary) : null;

    private static double? FindBoundary(double inertia) =>
        Brent.TryFindRoot(c => Index(inertia, c, c, Coarse) - 1, 0.1, 4, 1e-6, 50, out var root) ? Math.Round(root, 4) : null;

    /// <summary>
    /// The ratio of a particle's successive offsets, tan φ, is a Markov chain: r' = 1 + inertia - inertia / r - S. This finds
    /// its stationary law over bins of φ, and the mean logarithm of a step's growth under that law.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    private static double LyapunovExponent(double inertia, TotalPull pull, int bins)
    {
        double Angle(double position) => Math.PI * ((position / bins) - 0.5);

        var edges = new double[bins + 1];
        for (var j = 1; j < bins; j++)
        {
            edges[j] = Elementary.Sin(Angle(j)) / Elementary.Cos(Angle(j));
        }

        (edges[0], edges[bins]) = (double.NegativeInfinity, double.PositiveInfinity);
        var balance = new double[bins * bins];
        var growth = new double[bins];
        for (var i = 0; i < bins; i++)
        {
            var outflow = balance.AsSpan(i * bins, bins);
            for (var point = 0; point < PointsPerBin; point++)
            {
                var angle = Angle(i + ((point + 0.5) / PointsPerBin));
                var sine = Elementary.Sin(angle);
                var start = 1 + inertia - (inertia * Elementary.Cos(angle) / sine);
                growth[i] += (Elementary.Log(Math.Abs(sine)) + pull.MeanLogOfLength(start)) / PointsPerBin;
                var beyond = 1.0;
                for (var j = 0; j < bins && beyond > 0; j++)
                {
                    var next = pull.Distribution(start - edges[j + 1]);
                    outflow[j] += (beyond - next) / PointsPerBin;
                    beyond = next;
                }
            }

            // The balance of the last bin follows from the others, so its equation makes the law sum to 1 instead.
            outflow[i] -= 1;
            outflow[^1] = 1;
        }

        var total = CreateVector.Dense(bins, j => j == bins - 1 ? 1.0 : 0);
        return CreateMatrix.Dense(bins, bins, balance).LU().Solve(total).Zip(growth, (share, rate) => share * rate).Sum();
    }

    /// <summary>The random variable S = c1 · R1 + c2 · R2.</summary>
    private sealed class TotalPull
    {
        private readonly double _less;
        private readonly double _more;
        private readonly double[] _nodes;
        private readonly double[] _weights;

        public TotalPull(double c1, double c2)
        {
            // A coefficient this small changes nothing, and would cancel the digits of the formulas for two.
            _more = Math.Max(c1, c2);
            _less = Math.Min(c1, c2) < 1e-8 * _more ? 0 : Math.Min(c1, c2);
            var rule = new GaussLegendreRule(0, 1, QuadratureOrder);
            _nodes = [.. from r1 in rule.Abscissas from r2 in rule.Abscissas select (c1 * r1) + (c2 * r2)];
            _weights = [.. from w1 in rule.Weights from w2 in rule.Weights select w1 * w2];
        }

        /// <summary>The probability that S is at most s.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Distribution(double s)
        {
            if (s <= 0)
            {
                return 0;
            }

            var left = _less + _more - s;
            if (left <= 0)
            {
                return 1;
            }

            if (s < _less)
            {
                return s * s / (2 * _less * _more);
            }

            return s <= _more ? (s - (_less / 2)) / _more : 1 - (left * left / (2 * _less * _more));
        }

        /// <summary>E log sqrt(1 + (start - S)²).</summary>
        [MethodImpl(Kernel.Hot)]
        public double MeanLogOfLength(double start)
        {
            var nodes = Lanes.Of(_nodes.AsSpan());
            var weights = Lanes.Of(_weights.AsSpan());
            var sum = Lanes.All(0);
            for (var k = 0; k < nodes.Length; k++)
            {
                var ratio = Lanes.All(start) - nodes[k];
                sum = Lanes.Fma(weights[k], Elementary.LogOfNormal(Lanes.Fma(ratio, ratio, Lanes.All(1)), Lanes.All(0)), sum);
            }

            return Lanes.Sum(sum) / 2;
        }

        /// <summary>E log |1 - S|, in closed form.</summary>
        public double MeanLogOfRemainder()
        {
            static double TimesLog(double u) => u == 0 ? 0 : u * Elementary.Log(Math.Abs(u));
            static double Twice(double u) => (u * TimesLog(u) / 2) - (0.75 * u * u);

            return _less == 0
                ? (TimesLog(_more - 1) - _more) / _more
                : (Twice(1) - Twice(1 - _less) - Twice(1 - _more) + Twice(1 - _less - _more)) / (_less * _more);
        }
    }
}
