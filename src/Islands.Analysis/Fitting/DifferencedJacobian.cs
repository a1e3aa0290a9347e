using MathNet.Numerics.LinearAlgebra;

namespace Islands.Analysis.Fitting;

/// <summary>
/// A Jacobian by central differences, for residuals that cost nothing. A parameter's size says little of how fast the model
/// changes with it, so steps shrink tenfold until two in a row agree.
/// </summary>
internal static class DifferencedJacobian
{
    private const double FirstStep = 1e-3;
    private const int MostSteps = 20;

    /// <summary>Relative differences between two steps' columns: small enough to stop, and clearly past curvature.</summary>
    private const double Agreement = 1e-7, RoughAgreement = 1e-3;

    /// <summary>Null if no parameter has a derivative. One that has none, as at the edge of a root, gets no column.</summary>
    /// <param name="residuals">Gives a new array for a point.</param>
    /// <param name="x">The point.</param>
    /// <param name="parameters">The indices of its coordinates that may move.</param>
    /// <param name="scales">A typical size for each coordinate.</param>
    public static Jacobian? Of(Func<double[], double[]> residuals, double[] x, int[] parameters, double[] scales)
    {
        var found = (from j in parameters
                     let column = Column(residuals, x, j, scales[j])
                     where column is not null
                     select (Parameter: j, column.Value.Slopes, column.Value.Error)).ToArray();
        return found.Length == 0 ? null : new(
            [.. found.Select(column => column.Parameter)],
            [.. found.Select(column => column.Slopes)],
            Matrix<double>.Build.DenseOfDiagonalArray([.. found.Select(column => column.Error * column.Error)]));
    }

    public static double Length(this Vector<double> vector) => Math.Sqrt(vector.DotProduct(vector));

    private static (Vector<double> Slopes, double Error)? Column(
        Func<double[], double[]> residuals, double[] x, int j, double scale)
    {
        (Vector<double> Slopes, double Error)? best = null;
        var leastShare = double.PositiveInfinity;
        var step = FirstStep * scale;
        var coarse = Difference(residuals, x, j, step);
        for (var k = 0; k < MostSteps && leastShare > Agreement && x[j] + (step / 100) != x[j]; k++)
        {
            step /= 10;
            var fine = Difference(residuals, x, j, step);
            var (length, error) = (fine.Length(), (fine - coarse).Length());
            if (error / length < leastShare)
            {
                leastShare = error / length;
                best = (fine, error);
            }
            else if (leastShare < RoughAgreement)
            {
                // Rounding has taken over.
                break;
            }
            else if (length == 0)
            {
                best ??= (fine, 0);
            }

            coarse = fine;
        }

        return best;
    }

    private static Vector<double> Difference(Func<double[], double[]> residuals, double[] x, int j, double step)
    {
        double[] above = [.. x], below = [.. x];
        above[j] += step;
        below[j] -= step;
        var slopes = Vector<double>.Build.Dense(residuals(above));
        slopes.Subtract(Vector<double>.Build.Dense(residuals(below)), slopes);
        slopes.Divide(above[j] - below[j], slopes);
        return slopes;
    }
}
