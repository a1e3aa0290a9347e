using MathNet.Numerics.LinearAlgebra;

namespace Islands.Analysis.Fitting;

/// <summary>The derivatives of residuals by some parameters, with how far they can be trusted.</summary>
/// <param name="Parameters">The index of each column's parameter.</param>
/// <param name="Columns">A derivative for each residual.</param>
/// <param name="Error">E'E, where E is an estimate of the Jacobian's own error.</param>
internal sealed record Jacobian(int[] Parameters, Vector<double>[] Columns, Matrix<double> Error)
{
    /// <summary>Only some of the columns, by their places. Null if none is left.</summary>
    public Jacobian? Where(Func<int, bool> isKept)
    {
        int[] kept = [.. Enumerable.Range(0, Columns.Length).Where(isKept)];
        return kept.Length == 0 ? null : new(
            [.. kept.Select(k => Parameters[k])],
            [.. kept.Select(k => Columns[k])],
            Matrix<double>.Build.Dense(kept.Length, kept.Length, (a, b) => Error[kept[a], kept[b]]));
    }
}
