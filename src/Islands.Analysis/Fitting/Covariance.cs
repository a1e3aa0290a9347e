using MathNet.Numerics.LinearAlgebra;

namespace Islands.Analysis.Fitting;

/// <summary>The inverse of J'J, for those parameters that a Jacobian determines.</summary>
/// <param name="Parameters">Their indices.</param>
/// <param name="Inverse">Times the residuals' variance, it is their covariance.</param>
/// <param name="Inflation">By what factor each one's error exceeds that with all others known.</param>
/// <param name="RelativeError">A bound on the share by which the Jacobian's own error moves the standard errors.</param>
internal sealed record Covariance(int[] Parameters, Matrix<double> Inverse, double[] Inflation, double RelativeError)
{
    /// <summary>A direction counts as flat unless its slope is this many times its error, and above rounding.</summary>
    private const double Margin = 2, LeastSlope = 1e-10;

    /// <summary>A parameter with a larger squared share in the flat directions is not determined.</summary>
    private const double FlatShare = 1e-4;

    /// <summary>Null if no parameter is determined. The Jacobian's columns are overwritten.</summary>
    public static Covariance? Of(Jacobian whole)
    {
        if (whole.Where(k => whole.Columns[k].Length() > Margin * Math.Sqrt(whole.Error[k, k])) is not { } jacobian)
        {
            return null;
        }

        double[] lengths = [.. jacobian.Columns.Select(column => column.Length())];
        var error = jacobian.Error.MapIndexed((a, b, entry) => entry / lengths[a] / lengths[b]);
        var svd = Triangle(jacobian.Columns, lengths).Svd();
        var inverse = Matrix<double>.Build.Dense(lengths.Length, lengths.Length);
        var flatShares = Vector<double>.Build.Dense(lengths.Length);
        var relativeError = 0.0;
        for (var k = 0; k < lengths.Length; k++)
        {
            var (direction, slope) = (svd.VT.Row(k), svd.S[k]);
            var doubt = Math.Sqrt(Math.Max(0, direction * error * direction));
            if (slope > Math.Max(Margin * doubt, LeastSlope))
            {
                inverse += direction.OuterProduct(direction) / (slope * slope);
                relativeError = Math.Max(relativeError, doubt / slope);
            }
            else
            {
                flatShares += direction.PointwiseMultiply(direction);
            }
        }

        int[] kept = [.. Enumerable.Range(0, lengths.Length).Where(k => flatShares[k] <= FlatShare)];
        return kept.Length == 0 ? null : new(
            [.. kept.Select(k => jacobian.Parameters[k])],
            Matrix<double>.Build.Dense(
                kept.Length, kept.Length, (a, b) => inverse[kept[a], kept[b]] / lengths[kept[a]] / lengths[kept[b]]),
            [.. kept.Select(k => Math.Sqrt(inverse[k, k]))],
            relativeError);
    }

    /// <summary>
    /// R of the QR decomposition of the columns scaled to length 1, by modified Gram-Schmidt. It needs no second copy of a
    /// million rows, and does not square the condition number as J'J would.
    /// </summary>
    private static Matrix<double> Triangle(Vector<double>[] columns, double[] lengths)
    {
        var r = Matrix<double>.Build.Dense(columns.Length, columns.Length);
        var scratch = Vector<double>.Build.Dense(columns[0].Count);
        foreach (var (k, column) in columns.Index())
        {
            column.Divide(lengths[k], column);
            for (var i = 0; i < k; i++)
            {
                r[i, k] = columns[i].DotProduct(column);
                columns[i].Multiply(r[i, k], scratch);
                column.Subtract(scratch, column);
            }

            r[k, k] = column.Length();
            column.Multiply(r[k, k] > 0 ? 1 / r[k, k] : 0, column);
        }

        return r;
    }
}
