using MathNet.Numerics;
using MathNet.Numerics.Interpolation;

namespace Islands.Analysis.Stability;

/// <summary>
/// An infinite population of DE/rand/1 on a slope in one dimension (Koguma, 2014), as a cumulative distribution that is kept at
/// mean 0 and variance 1. The mutants' distribution is the one of greatest entropy that has their moments.
/// </summary>
internal sealed class SlopeDistribution(double f, double cr, int order)
{
    private const int Cells = 600;
    private const double Reach = 12;

    private static readonly double[] Edges = Generate.LinearSpaced(Cells + 1, -Reach, Reach);
    private static readonly double[] Midpoints = [.. Edges.Zip(Edges.Skip(1), (left, right) => (left + right) / 2)];

    private readonly MaximumEntropyFit _fit = new(Midpoints, order);
    private double[] _cumulative = Array.ConvertAll(Edges, x => MathNet.Numerics.Distributions.Normal.CDF(0, 1, x));

    /// <summary>Makes one generation, and returns the factor by which the variance grew.</summary>
    public double Advance()
    {
        var mutants = MomentsOfMutants(MomentsOf(_cumulative, order));
        var deviation = Math.Sqrt(mutants[2] - (mutants[1] * mutants[1]));
        var masses = _fit.Masses([.. mutants.Select((moment, m) => moment / Math.Pow(deviation, m))]);
        var fitted = new double[Cells + 1];
        for (var i = 0; i < Cells; i++)
        {
            fitted[i + 1] = fitted[i] + masses[i];
        }

        // A point that crosses over becomes the greater of itself and its mutant; any other stays.
        var ofMutants = Resampled(fitted, 0, 1 / deviation);
        double[] selected = [.. _cumulative.Zip(ofMutants, (parent, mutant) => parent * ((cr * mutant) + 1 - cr))];
        var moments = MomentsOf(selected, 2);
        var variance = moments[2] - (moments[1] * moments[1]);
        var standard = Resampled(selected, moments[1], Math.Sqrt(variance));
        _cumulative = Array.ConvertAll(standard, value => (value - standard[0]) / (standard[^1] - standard[0]));
        return variance;
    }

    private static double[] MomentsOf(double[] cumulative, int highest)
    {
        var moments = new double[highest + 1];
        for (var i = 0; i < Cells; i++)
        {
            var term = cumulative[i + 1] - cumulative[i];
            for (var m = 0; m <= highest; m++, term *= Midpoints[i])
            {
                moments[m] += term;
            }
        }

        return moments;
    }

    /// <summary>The distribution read at shift + scale · x for each edge x, and kept a distribution.</summary>
    private static double[] Resampled(double[] cumulative, double shift, double scale)
    {
        var spline = CubicSpline.InterpolateNaturalSorted(Edges, cumulative);
        var values = new double[Edges.Length];
        for (var i = 0; i < values.Length; i++)
        {
            var value = spline.Interpolate(Math.Clamp(shift + (scale * Edges[i]), -Reach, Reach));
            values[i] = Math.Clamp(value, i > 0 ? values[i - 1] : 0, 1);
        }

        return values;
    }

    /// <summary>
    /// X1 + F X2 - F X3 is a sum of independent terms, so its moment generating function is the product of theirs.
    /// </summary>
    private double[] MomentsOfMutants(double[] moments)
    {
        var product = SeriesOf(1) * SeriesOf(f) * SeriesOf(-f);
        return [.. moments.Select((_, m) => product.Coefficients[m] * SpecialFunctions.Factorial(m))];

        Polynomial SeriesOf(double factor) =>
            new(moments.Select((moment, m) => moment * Math.Pow(factor, m) / SpecialFunctions.Factorial(m)));
    }
}
