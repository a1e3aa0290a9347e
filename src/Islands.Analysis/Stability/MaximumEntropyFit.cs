using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Islands.Analysis.Stability;

/// <summary>
/// The distribution of greatest entropy on a grid that has given moments (Jaynes, 1957). It is fitted in normalised Hermite
/// polynomials, which keep Newton's method well conditioned, and each fit starts from the last.
/// </summary>
internal sealed class MaximumEntropyFit
{
    private const int MostSteps = 200;
    private const double GradientTolerance = 1e-8;

    // Row m - 1 holds the coefficients of polynomial m, and its values on the grid.
    private readonly Matrix<double> _coefficients;
    private readonly double[][] _values;
    private Vector<double> _multipliers;

    public MaximumEntropyFit(double[] grid, int order)
    {
        List<Polynomial> hermite = [new(1.0), new(0.0, 1.0)];
        for (var m = 1; m < order; m++)
        {
            hermite.Add((hermite[1] * hermite[m]) - (m * hermite[m - 1]));
        }

        var basis = hermite.Select((polynomial, m) => polynomial / Math.Sqrt(SpecialFunctions.Factorial(m))).Skip(1).ToArray();
        _coefficients =
            Matrix<double>.Build.Dense(order, order + 1, (m, power) => basis[m].Coefficients.ElementAtOrDefault(power));
        _values = Array.ConvertAll(basis, polynomial => Array.ConvertAll(grid, polynomial.Evaluate));
        _multipliers = Vector<double>.Build.Dense(order, m => m == 1 ? -Math.Sqrt(0.5) : 0);
    }

    /// <summary>The mass at each grid point, given the moments from 0 on of a distribution of variance 1.</summary>
    /// <exception cref="NonConvergenceException">No distribution on the grid has these moments.</exception>
    public double[] Masses(double[] moments)
    {
        var targets = _coefficients * Vector<double>.Build.Dense(moments);
        var (masses, cost) = Evaluate(_multipliers, targets);
        for (var step = 0; step < MostSteps; step++)
        {
            var (means, covariance) = MomentsOfBasis(masses);
            var gradient = means - targets;
            if (gradient.InfinityNorm() < GradientTolerance)
            {
                return masses;
            }

            var direction = covariance.Solve(-gradient);
            var (before, slope) = (cost, gradient * direction);
            var length = 2.0;
            do
            {
                length /= 2;
                (masses, cost) = Evaluate(_multipliers + (length * direction), targets);
            }
            while (!(cost <= before + (1e-4 * length * slope) + 1e-14) && length > 1e-18);

            _multipliers += length * direction;
        }

        throw new NonConvergenceException("The maximum-entropy fit did not converge.");
    }

    /// <summary>The masses that these multipliers give, and the convex function whose minimum is the fit.</summary>
    private (double[] Masses, double Cost) Evaluate(Vector<double> multipliers, Vector<double> targets)
    {
        var exponents = new double[_values[0].Length];
        for (var m = 0; m < _values.Length; m++)
        {
            var (multiplier, values) = (multipliers[m], _values[m]);
            for (var i = 0; i < exponents.Length; i++)
            {
                exponents[i] += multiplier * values[i];
            }
        }

        var largest = exponents.Max();
        var weights = Array.ConvertAll(exponents, exponent => Math.Exp(exponent - largest));
        var total = weights.Sum();
        return (Array.ConvertAll(weights, weight => weight / total), largest + Math.Log(total) - (multipliers * targets));
    }

    private (Vector<double> Means, Matrix<double> Covariance) MomentsOfBasis(double[] masses)
    {
        var mass = Vector<double>.Build.Dense(masses);
        var basis = Array.ConvertAll(_values, Vector<double>.Build.Dense);
        var weighted = Array.ConvertAll(basis, mass.PointwiseMultiply);
        var means = Vector<double>.Build.Dense(basis.Length, m => mass * basis[m]);
        return (means, Matrix<double>.Build.Dense(
            basis.Length, basis.Length, (m, l) => (weighted[m] * basis[l]) - (means[m] * means[l]) + (m == l ? 1e-12 : 0)));
    }
}
