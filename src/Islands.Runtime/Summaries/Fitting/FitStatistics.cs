using System.Globalization;
using Islands.Analysis.Fitting;
using Islands.Core.Contracts;
using Islands.Core.Objectives;
using Islands.Core.Results;
using Islands.Problems.Fitting;
using Islands.Runtime.Jobs;
using Islands.Runtime.UserCode.Adapters;
using MathNet.Numerics.Statistics;

namespace Islands.Runtime.Summaries.Fitting;

/// <summary>Works out a fit's statistics when its run ends. It never calls a program or the user's code.</summary>
internal static class FitStatistics
{
    private const int MostParameters = 200;

    /// <summary>1.6 GB of doubles.</summary>
    private const long LargestJacobian = 200_000_000;

    /// <summary>A constraint this near to 0 is taken to hold the answer.</summary>
    private const double Active = 1e-6;

    /// <summary>Null unless the job is a fit with a best point.</summary>
    /// <param name="job">The job.</param>
    /// <param name="best">Its best point.</param>
    /// <param name="recorded">Its evaluations, in any order. They are read only for <c>residuals</c>.</param>
    public static FitSummary? Of(Job job, BestPoint? best, Func<IEnumerable<Evaluation>> recorded)
    {
        if (best is null || !double.IsFinite(best.Value))
        {
            return null;
        }

        var objective = (job.Objective as WorkerLimitedObjective)?.Inner ?? job.Objective;
        if (FitObjective.FitOf(objective) is { } fit)
        {
            return OfModel(job.Spec.Problem, best, fit);
        }

        return objective is ResidualObjective program
            ? OfProgram(job.Spec.Problem, best, program.Residuals, job.Spec.Known.Concat(recorded()))
            : null;
    }

    private static FitSummary OfModel(Problem problem, BestPoint best, CurveFit fit)
    {
        var model = fit.Model.CreateEvaluator();
        var residuals = ResidualsAt(best.X);
        var summary = Plain(problem, best, residuals.Sum(residual => residual * residual), fit.Rows) with
        {
            RowsLeftOut = fit.RowsLeftOut,
            Picture = FitPicture.Of(fit, best.X, residuals),
        };
        var errors = new ParameterErrors(problem, best.X);
        if (ObstacleTo(summary, errors.Free.Length, fit.Rows) is { } obstacle)
        {
            return Warned(summary, obstacle);
        }

        var variance = summary.Rss / summary.DegreesOfFreedom;
        if (fit.Threshold is { } threshold)
        {
            summary = Warned(summary, ThresholdAdvice(residuals, threshold));
            variance = HuberVariance(residuals, threshold, summary.DegreesOfFreedom);
        }

        return double.IsFinite(variance)
            ? errors.AddTo(summary, DifferencedJacobian.Of(ResidualsAt, best.X, errors.Free, errors.Scales), variance)
            : summary;

        double[] ResidualsAt(double[] x)
        {
            var values = new double[fit.Rows];
            fit.Residuals(model, x, values);
            return values;
        }
    }

    private static FitSummary OfProgram(Problem problem, BestPoint best, int count, IEnumerable<Evaluation> recorded)
    {
        var errors = new ParameterErrors(problem, best.X);
        var regression = new RegressedJacobian(best.X, errors.Free.Length <= MostParameters ? errors.Free : [], errors.Scales);
        var first = 1 + problem.Constraints + problem.Equalities;
        double[]? atBest = null;
        foreach (var evaluation in recorded.Where(evaluation => evaluation.Outputs is [var value, ..] && double.IsFinite(value)))
        {
            regression.Add(evaluation.X, evaluation.Outputs.AsSpan(first, problem.Residuals));
            atBest ??= evaluation.X.AsSpan().SequenceEqual(best.X) ? evaluation.Outputs : null;
        }

        var summary = Plain(problem, best, atBest?[0] ?? best.Value, count) with
        {
            Picture = atBest is not null && problem.AreResidualsExact ? FitPicture.Of(atBest[first..(first + count)]) : null,
        };
        if (ObstacleTo(summary, errors.Free.Length, problem.Residuals) is { } obstacle)
        {
            return Warned(summary, obstacle);
        }

        var jacobian = regression.Estimate();
        if (jacobian is null && errors.Free.Length > 0)
        {
            return Warned(
                summary,
                "There are no standard errors, since too few evaluations near the best point were recorded. "
                + "Raise the budget, and leave out 'record: none'.");
        }

        var folding = $"The standard errors come from {count} residuals folded into {Problem.MostResiduals}, "
            + "and may be off by a tenth unless neighbouring residuals vary alike.";
        summary = Warned(summary, problem.AreResidualsExact ? null : folding);
        return errors.AddTo(summary, jacobian, summary.Rss / summary.DegreesOfFreedom, isRegressed: true);
    }

    private static FitSummary Plain(Problem problem, BestPoint best, double rss, int rows)
    {
        var fitted = problem.Variables.Count(variable => !variable.IsPinned);
        var summary = new FitSummary(rss, rows, Math.Max(0, rows - fitted), new double?[best.X.Length]);
        var isHeld = problem.Equalities > 0 || best.Constraints.Any(constraint => constraint > -Active);
        return Warned(summary, isHeld ? "A constraint holds the fit, and the standard errors take no account of it." : null);
    }

    private static FitSummary Warned(FitSummary summary, string? warning) =>
        warning is null ? summary : summary with { Warnings = [.. summary.Warnings, warning] };

    private static string? ObstacleTo(FitSummary summary, int parameters, int rows)
    {
        if (summary.DegreesOfFreedom == 0)
        {
            return "The data do not determine the variables or their errors: that needs more rows than variables, "
                + $"and there are {summary.Rows}.";
        }

        return parameters > MostParameters || (long)parameters * rows > LargestJacobian
            ? $"Standard errors are given for at most {MostParameters} variables, and {LargestJacobian} rows times variables."
            : null;
    }

    /// <summary>What takes the place of the residuals' variance for an M-estimate (Huber, Robust Statistics, 1981).</summary>
    private static double HuberVariance(double[] residuals, double threshold, int degreesOfFreedom)
    {
        var inside = residuals.Count(residual => Math.Abs(residual) <= threshold) / (double)residuals.Length;
        var clipped = residuals.Sum(residual => Math.Min(residual * residual, threshold * threshold)) / degreesOfFreedom;
        var correction = 1 + ((1 - (degreesOfFreedom / (double)residuals.Length)) * (1 - inside) / inside);
        return correction * correction * clipped / (inside * inside);
    }

    /// <summary>The threshold is in the data's units, so one that is far from their scatter is likely an oversight.</summary>
    private static string? ThresholdAdvice(double[] residuals, double threshold)
    {
        // For normal errors, 1.4826 medians are a standard deviation, and 1.345 of those keep 95% of the efficiency.
        var usual = 1.345 * 1.4826 * residuals.Select(Math.Abs).Median();
        var letsOutliersPull = threshold > 5 * usual && residuals.Any(residual => Math.Abs(residual) > 5 * usual);
        return letsOutliersPull || threshold < usual / 10
            ? string.Create(
                CultureInfo.InvariantCulture,
                $"Huber's threshold of {threshold} is far from the scatter of the data. 'threshold: {usual:G2}' would suit it.")
            : null;
    }
}
