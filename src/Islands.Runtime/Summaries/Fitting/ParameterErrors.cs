using Islands.Analysis.Fitting;
using Islands.Core.Objectives;
using Islands.Core.Options;

namespace Islands.Runtime.Summaries.Fitting;

/// <summary>Which variables of a fit have standard errors at a point, what those are, and what to say of the others.</summary>
internal sealed class ParameterErrors
{
    private const int MostNamed = 10;

    /// <summary>Nearer to a bound than these shares of its error and of its range, a variable was stopped by it.</summary>
    private const double ShareOfError = 1e-3, ShareOfRange = 1e-6;

    /// <summary>An error that correlations have inflated this much says more of the model than of the noise.</summary>
    private const double LargeInflation = 100;

    private const double RoughError = 0.1;

    private readonly Problem _problem;
    private readonly double[] _x;
    private readonly int[] _continuous;

    public ParameterErrors(Problem problem, double[] x)
    {
        (_problem, _x) = (problem, x);
        _continuous =
            [.. Enumerable.Range(0, x.Length).Where(j => problem.Variables[j] is { IsPinned: false, IsDiscrete: false })];
        Free = [.. _continuous.Where(j => DistanceToBound(j) > 0)];
        Scales =
        [
            .. x.Select((value, j) => problem.Variables[j].IsLogScaled ? value : Math.Max(Math.Abs(value), Extent(j) / 1000)),
        ];
    }

    /// <summary>The variables that can move both ways.</summary>
    public int[] Free { get; }

    /// <summary>A typical size for each variable.</summary>
    public double[] Scales { get; }

    /// <summary>The summary with standard errors, correlations and their warnings.</summary>
    /// <param name="summary">One without them.</param>
    /// <param name="jacobian">For the <see cref="Free"/> variables. It is used up.</param>
    /// <param name="variance">The variance of one residual.</param>
    /// <param name="isRegressed">The Jacobian is from recorded evaluations, which may hide a slope that the data have.</param>
    public FitSummary AddTo(FitSummary summary, Jacobian? jacobian, double variance, bool isRegressed = false)
    {
        int[] stopped = [.. _continuous.Where(j => !Free.Contains(j) || IsStoppedByBound(j, jacobian, variance))];
        var inside = jacobian?.Where(k => !stopped.Contains(jacobian.Parameters[k]));
        var covariance = inside is null ? null : Covariance.Of(inside);
        var errors = new double?[_x.Length];
        var vague = new List<int>();
        foreach (var (k, j) in (covariance?.Parameters ?? []).Index())
        {
            var error = Math.Sqrt(variance * covariance!.Inverse[k, k]);
            errors[j] = error;
            var exceedsBounds = !_problem.IsUnbounded && error > Range(j) / 2;
            if (exceedsBounds || (error > Math.Abs(_x[j]) && covariance.Inflation[k] > LargeInflation))
            {
                vague.Add(j);
            }
        }

        var flatAdvice = isRegressed
            ? ", as far as the recorded evaluations show. Pin a variable, or raise the budget and give residuals in full digits."
            : ": other values fit as well. Pin a variable, or simplify the model.";
        string?[] warnings =
        [
            Sentence(stopped, names => $"The fit ends on a bound of {names}. No standard error is given there, and the others "
                + "take that value as fixed. Widen the bounds, or pin the variable."),
            Sentence(
                [.. _continuous.Except(stopped).Where(j => errors[j] is null)],
                names => $"The data do not determine {names}{flatAdvice}"),
            Sentence(vague, names => $"The data hardly determine {names}: see the standard errors and correlations."),
            covariance?.RelativeError > RoughError
                ? "The standard errors are rough, since the residuals are noisy or not smooth near the best point."
                : null,
        ];
        return summary with
        {
            StandardErrors = errors,
            Correlations = covariance is null ? [] : CorrelationsOf(covariance),
            Warnings = [.. summary.Warnings, .. warnings.OfType<string>()],
        };
    }

    private static double[][] CorrelationsOf(Covariance covariance)
    {
        var lengths = covariance.Inverse.Diagonal().PointwiseSqrt();
        return covariance.Inverse.MapIndexed((a, b, entry) => a == b ? 1 : Math.Clamp(entry / (lengths[a] * lengths[b]), -1, 1))
            .ToRowArrays();
    }

    private double Range(int j) => _problem.Variables[j].Upper - _problem.Variables[j].Lower;

    /// <summary>The range, unless the bounds are so wide that they say nothing of the variable's size.</summary>
    private double Extent(int j) =>
        Range(j) < 1e9 * Math.Max(1, Math.Abs(_x[j])) ? Range(j) : _x[j] == 0 ? 1 : Math.Abs(_x[j]);

    private double DistanceToBound(int j) => _problem.IsUnbounded
        ? double.PositiveInfinity
        : Math.Min(_x[j] - _problem.Variables[j].Lower, _problem.Variables[j].Upper - _x[j]);

    /// <summary>A search may come very close to a bound without touching it.</summary>
    private bool IsStoppedByBound(int j, Jacobian? jacobian, double variance)
    {
        var k = Array.IndexOf(jacobian?.Parameters ?? [], j);
        var slope = k < 0 ? 0 : jacobian!.Columns[k].Length();
        return DistanceToBound(j) <= ShareOfRange * Extent(j) && DistanceToBound(j) * slope <= ShareOfError * Math.Sqrt(variance);
    }

    private string? Sentence(IReadOnlyList<int> variables, Func<string, string> about)
    {
        var names = string.Join(", ", variables.Take(MostNamed).Select(j => Spelling.Quote(_problem.Variables[j].Name)));
        var more = variables.Count > MostNamed ? $" and {variables.Count - MostNamed} more" : "";
        return variables.Count == 0 ? null : about(names + more);
    }
}
