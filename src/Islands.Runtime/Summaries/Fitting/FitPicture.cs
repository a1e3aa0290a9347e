using Islands.Problems.Fitting;

namespace Islands.Runtime.Summaries.Fitting;

/// <summary>What a report draws of a fit: a sample of its rows, and the model.</summary>
/// <param name="Across">The title of the horizontal axis.</param>
/// <param name="X">Each row's place on it.</param>
/// <param name="Residuals">Each row's residual.</param>
internal sealed record FitPicture(string Across, double[] X, double[] Residuals)
{
    private const int MostRows = 1000;
    private const int CurvePoints = 400;

    /// <summary>The title of the measured values. Null for a program, which gives only residuals.</summary>
    public string? Up { get; init; }

    public double[] Measured { get; init; } = [];

    public double[] ModelX { get; init; } = [];

    public double[] ModelY { get; init; } = [];

    public bool IsWeighted { get; init; }

    public static FitPicture Of(double[] residuals) =>
        new("residual's number", [.. Enumerable.Range(1, residuals.Length).Select(number => (double)number)], residuals);

    /// <summary>A model of one column is drawn as a curve over it. Otherwise the data are drawn against the model.</summary>
    public static FitPicture Of(CurveFit fit, double[] x, double[] residuals)
    {
        var model = fit.Model.CreateEvaluator();
        var isCurve = fit.Columns.Length == 1;
        var across = isCurve ? fit.Columns[0] : new double[fit.Rows];
        if (!isCurve)
        {
            model.Evaluate(x, fit.Columns, across);
        }

        var (low, high) = (across.Min(), across.Max());
        double[] modelX = [.. Enumerable.Range(0, CurvePoints).Select(k => double.Lerp(low, high, k / (CurvePoints - 1.0)))];

        // The rows' own places resolve the curve where they crowd, as on a logarithmic sweep.
        var rows = Shown(residuals);
        modelX = [.. modelX.Concat(Sampling.Thinned(rows, CurvePoints).Select(row => across[row])).Distinct().Order()];
        double[] modelY = [.. modelX];
        if (isCurve)
        {
            model.Evaluate(x, [modelX], modelY);
        }

        return new(isCurve ? fit.ColumnTitles[0] : "model", Picked(across), Picked(residuals))
        {
            Up = fit.TargetTitle,
            Measured = Picked(fit.Targets),
            ModelX = modelX,
            ModelY = modelY,
            IsWeighted = fit.Sigmas is not null,
        };

        double[] Picked(double[] values) => Array.ConvertAll(rows, row => values[row]);
    }

    /// <summary>Evenly spaced rows, and the two that the model misses most on either side.</summary>
    private static int[] Shown(double[] residuals)
    {
        var even = Sampling.Thinned(Enumerable.Range(0, residuals.Length).ToArray(), MostRows - 2);
        return [.. even.Union([Array.IndexOf(residuals, residuals.Min()), Array.IndexOf(residuals, residuals.Max())]).Order()];
    }
}
