using Islands.Analysis.Statistics;
using Islands.Core.Objectives;

namespace Islands.Cli.Reports.Evaluations;

/// <summary>
/// How much each variable alone tells of a result's rank. The model is a sum of one step function for each variable, fitted by
/// backfitting (Hastie and Tibshirani, 1990), and is judged only on points that were left out of the fit.
/// </summary>
/// <param name="Shares">Each variable's part of what the model explains. They add up to 1.</param>
/// <param name="Explained">The share of the ranks' variance that the model explains.</param>
internal sealed record MainEffects(double[] Shares, double Explained)
{
    public const int Parts = 8;
    public const int MostVariables = 100;

    private const int LeastPoints = 30;
    private const int Folds = 5;
    private const int Sweeps = 8;

    /// <summary>Below this, the order of the variables is mostly chance.</summary>
    private const double LeastExplained = 0.2;

    /// <summary>Points at the mean that are added to each step, so that a step with few points stays low.</summary>
    private const double Shrinkage = 2;

    /// <summary>Null if the points are too few, or the model explains too little.</summary>
    public static MainEffects? Of(Problem problem, IEnumerable<SampledPoint> sample, Func<SampledPoint, double> result)
    {
        SampledPoint[] points = [.. sample.Where(point => double.IsFinite(result(point)))];
        if (points.Length < LeastPoints || problem.Variables.Count > MostVariables)
        {
            return null;
        }

        var ranks = Array.ConvertAll(Ranks.Of([.. points.Select(result)]).Values, rank => rank - ((points.Length + 1) / 2.0));
        int[][] parts =
            [.. problem.Variables.Select((variable, j) => Array.ConvertAll(points, p => variable.PartOf(p.X[j], Parts)))];
        var (error, losses) = (0.0, new double[parts.Length]);
        for (var fold = 0; fold < Folds; fold++)
        {
            double[] residuals = [.. ranks];
            var steps = Fit(parts, residuals, fold);
            for (var i = fold; i < points.Length; i += Folds)
            {
                error += residuals[i] * residuals[i];
                for (var j = 0; j < parts.Length; j++)
                {
                    var without = residuals[i] + steps[j][parts[j][i]];
                    losses[j] += (without * without) - (residuals[i] * residuals[i]);
                }
            }
        }

        var explained = 1 - (error / ranks.Sum(rank => rank * rank));
        var total = losses.Sum(loss => Math.Max(0, loss));
        return explained >= LeastExplained && total > 0
            ? new MainEffects(Array.ConvertAll(losses, loss => Math.Max(0, loss) / total), explained)
            : null;
    }

    /// <summary>Fits the steps to the points outside the fold, and takes them off the residuals of all points.</summary>
    private static double[][] Fit(int[][] parts, double[] residuals, int fold)
    {
        var steps = Array.ConvertAll(parts, column => new double[column.Max() + 1]);
        for (var sweep = 0; sweep < Sweeps; sweep++)
        {
            for (var j = 0; j < parts.Length; j++)
            {
                Refit(steps[j], parts[j], residuals, fold);
            }
        }

        return steps;
    }

    private static void Refit(double[] steps, int[] parts, double[] residuals, int fold)
    {
        var (sums, counts) = (new double[steps.Length], new int[steps.Length]);
        for (var i = 0; i < parts.Length; i++)
        {
            residuals[i] += steps[parts[i]];
            if (i % Folds != fold)
            {
                sums[parts[i]] += residuals[i];
                counts[parts[i]]++;
            }
        }

        for (var k = 0; k < steps.Length; k++)
        {
            steps[k] = sums[k] / (counts[k] + Shrinkage);
        }

        for (var i = 0; i < parts.Length; i++)
        {
            residuals[i] -= steps[parts[i]];
        }
    }
}
