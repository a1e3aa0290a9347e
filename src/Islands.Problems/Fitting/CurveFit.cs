using System.Runtime.CompilerServices;

namespace Islands.Problems.Fitting;

/// <summary>A model with the rows that it is fitted to.</summary>
/// <param name="Model">Over the variables and <paramref name="Columns"/>.</param>
/// <param name="ColumnTitles">What the table calls those columns.</param>
/// <param name="Columns">The columns that the model reads.</param>
/// <param name="TargetTitle">What the table or the job calls the measured values.</param>
/// <param name="Targets">The measured values.</param>
internal sealed record CurveFit(RowFormula Model, string[] ColumnTitles, double[][] Columns, string TargetTitle, double[] Targets)
{
    /// <summary>What each row's residual is divided by. Null for 1.</summary>
    public double[]? Sigmas { get; init; }

    /// <summary>Where Huber's loss turns from a square into a line. Null for squares throughout.</summary>
    public double? Threshold { get; init; }

    /// <summary>The table's rows that had an empty cell.</summary>
    public int RowsLeftOut { get; init; }

    public int Rows => Targets.Length;

    /// <summary>Each row's measured value less the model's, divided by its sigma.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Residuals(RowFormula.Evaluator model, ReadOnlySpan<double> x, Span<double> residuals)
    {
        model.Evaluate(x, Columns, residuals);
        var (targets, sigmas) = (Targets, Sigmas);
        for (var row = 0; row < residuals.Length; row++)
        {
            var miss = targets[row] - residuals[row];
            residuals[row] = sigmas is null ? miss : miss / sigmas[row];
        }
    }

    /// <summary>Shrinks residuals so that their squares are their losses (Huber, 1964). Least squares then minimise it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ApplyLoss(Span<double> residuals)
    {
        if (Threshold is not { } threshold)
        {
            return;
        }

        foreach (ref var residual in residuals)
        {
            if (Math.Abs(residual) > threshold)
            {
                residual = Math.CopySign(Math.Sqrt(threshold * ((2 * Math.Abs(residual)) - threshold)), residual);
            }
        }
    }
}
