using Islands.Core.Search;

namespace Islands.Core.Algorithms.Cma;

/// <summary>
/// No coordinate may spread far beyond the box or vanish, and an integer keeps a chance of changing (Marty, Hansen, Auger,
/// Semet and Héron, 2024).
/// </summary>
internal sealed class SigmaLimits(SearchSpace space, double? firstSigma)
{
    /// <summary>The most of an integer's floor on σ (Marty, Hansen, Auger, Semet and Héron, 2024).</summary>
    private const double MostIntegerFloor = 0.2;

    // Our choices, in widths of the box.
    private const double MostSigma = 0.4;
    private const double MostUnboundedSigma = 1e30;
    private const double LeastSigma = 1e-40;

    /// <summary>As a share of the mean's size: just below what a double resolves.</summary>
    private const double LeastRelativeSigma = 1e-17;

    private readonly bool[] _isInteger = [.. Enumerable.Range(0, space.Dimension).Select(space.Integers.ToHashSet().Contains)];

    /// <summary>Returns whether a step can still change the point.</summary>
    public bool Apply(SearchDistribution distribution)
    {
        var sigma = distribution.Sigma;
        var mean = distribution.Mean;
        var widths = space.Box.Width;
        var leastForInteger = Math.Min(MostIntegerFloor, distribution.MuEff / space.Dimension);
        var mostInWidths = space.Limits is null ? MostUnboundedSigma : Math.Max(MostSigma, firstSigma ?? 0);
        var ranges = (space.Limits ?? space.Box).Width;
        var isResolved = space.Integers.Count == space.Dimension;
        for (var j = 0; j < space.Dimension; j++)
        {
            var resolution = Resolution.At(mean[j], widths[j]);
            var least = _isInteger[j] ? leastForInteger : (LeastRelativeSigma * Math.Abs(mean[j])) + (LeastSigma * widths[j]);
            var most = Math.Min(mostInWidths * ranges[j], MostUnboundedSigma * widths[j]);
            isResolved |= !_isInteger[j] && sigma[j] > resolution;
            if (sigma[j] > most)
            {
                sigma[j] = most;
            }
            else if (!(sigma[j] >= least))
            {
                // Also if it is NaN.
                sigma[j] = least;
            }
        }

        return isResolved;
    }
}
