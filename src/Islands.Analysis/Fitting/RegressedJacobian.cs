using System.Globalization;
using Islands.Core.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Islands.Analysis.Fitting;

/// <summary>
/// A Jacobian from evaluations that are already paid for: a plane through those near the point. Too near, rounding and noise
/// spoil it, and too far, curvature does, so each tenfold radius is tried and the best-fitting plane is taken.
/// </summary>
/// <param name="x">The point.</param>
/// <param name="parameters">The indices of its coordinates that may move. Points that differ in others are not used.</param>
/// <param name="scales">A typical size for each coordinate.</param>
internal sealed class RegressedJacobian(double[] x, int[] parameters, double[] scales)
{
    /// <summary>The radii are 1, 0.1 and so on, in scales.</summary>
    private const int Radii = 12;

    private const int PointsPerParameter = 12;

    // Each shell keeps the points with the least hashes, so the result does not depend on the order in which they come.
    private readonly SortedList<ulong, Sample>[] _shells =
        [.. Enumerable.Range(0, Radii).Select(_ => new SortedList<ulong, Sample>())];
    private readonly int[] _held = [.. Enumerable.Range(0, x.Length).Except(parameters)];

    public void Add(double[] point, ReadOnlySpan<double> residuals)
    {
        if (parameters.Length == 0 || _held.Any(j => point[j] != x[j]))
        {
            return;
        }

        var distance = parameters.Max(j => Math.Abs(point[j] - x[j]) / scales[j]);
        if (distance > 1)
        {
            return;
        }

        var shell = _shells[(int)Math.Min(-Math.Log10(distance), Radii - 1)];
        var key = distance == 0 ? 0 : Hash.Chain(0, point);
        var most = PointsPerParameter * (parameters.Length + 1);
        if ((shell.Count < most || key < shell.Keys[^1]) && shell.TryAdd(key, new(point, residuals.ToArray()))
            && shell.Count > most)
        {
            shell.RemoveAt(most);
        }
    }

    /// <summary>Null if the points do not spread in every direction.</summary>
    public Jacobian? Estimate() => Enumerable.Range(0, Radii)
        .Where(k => _shells[k].Count > 0)
        .Select(k => Plane([.. _shells[k..].SelectMany(shell => shell.Values)], Math.Pow(10, -k)))
        .Where(plane => plane is { Doubt: var doubt } && double.IsFinite(doubt))
        .MinBy(plane => plane!.Value.Doubt)?.Jacobian;

    /// <summary>The squared rounding errors of one answer, from the digits that it was printed with.</summary>
    private static double Rounding(double[] residuals)
    {
        var digits = residuals.Max(residual => Enumerable.Range(1, 16).FirstOrDefault(count => IsWrittenIn(residual, count), 16));
        var unit = Math.Pow(10, -Math.Max(digits, 3));
        return residuals.Sum(residual => residual * residual) * unit * unit;

        static bool IsWrittenIn(double value, int digits) =>
            double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) == value;
    }

    private static double LogDeterminant(Matrix<double> matrix) =>
        matrix.LU().U.Diagonal().Sum(pivot => Math.Log(Math.Abs(pivot)));

    /// <returns>With the logarithm of the product, over all directions, of the squared relative error.</returns>
    private (Jacobian Jacobian, double Doubt)? Plane(Sample[] samples, double radius)
    {
        var (n, p) = (samples.Length, parameters.Length);
        if (n <= p)
        {
            return null;
        }

        var steps = Centred(Matrix<double>.Build.Dense(
            n, p, (i, k) => (samples[i].X[parameters[k]] - x[parameters[k]]) / scales[parameters[k]]));
        var changes = Centred(Matrix<double>.Build.Dense(
            n, samples[0].Residuals.Length, (i, m) => samples[i].Residuals[m] - samples[0].Residuals[m]));
        var qr = steps.QR();
        var pivots = qr.R.Diagonal().PointwiseAbs();
        if (!(pivots.Minimum() > 1e-9 * pivots.Maximum()))
        {
            return null;
        }

        var inverse = qr.R.Inverse();
        var slopes = inverse * qr.Q.TransposeThisAndMultiply(changes);

        // Curvature does not average out as noise does, so the whole misfit is taken to pull one way. A plane through
        // just enough points shows none, and is charged that of a model that bends within its scales.
        var misfit = Math.Pow((changes - (steps * slopes)).FrobeniusNorm(), 2) + (n * Rounding(samples[0].Residuals));
        misfit += n == p + 1 ? Math.Pow(radius * changes.FrobeniusNorm(), 2) : 0;
        var error = misfit * inverse.TransposeAndMultiply(inverse);
        var doubt = LogDeterminant(error) - LogDeterminant(slopes.TransposeAndMultiply(slopes) + error);
        var jacobian = new Jacobian(
            parameters,
            [.. parameters.Select((j, k) => slopes.Row(k) / scales[j])],
            error.MapIndexed((a, b, entry) => entry / (scales[parameters[a]] * scales[parameters[b]])));
        return (jacobian, doubt);

        Matrix<double> Centred(Matrix<double> rows)
        {
            var means = rows.ColumnSums() / n;
            return rows.MapIndexed((_, k, entry) => entry - means[k], Zeros.Include);
        }
    }

    private sealed record Sample(double[] X, double[] Residuals);
}
