using Islands.Core.Contracts;
using MathNet.Numerics.Statistics;

namespace Islands.Runtime.Execution.Dispatch;

/// <summary>
/// Sees noise at no cost. Finite differences ask for points that all but coincide, and their values should too. The yardstick is
/// how much the values differ between points that lie far apart.
/// </summary>
internal sealed class NoiseDetector(RunSpec spec)
{
    public const string Warning =
        "The objective seems to be noisy: points that all but coincide gave clearly different values. The best value will then "
        + "be mostly luck. Add 'noisy: true' under 'problem' to get a mean and its standard error.";

    // Our choices. Distances are in widths of the box, and gaps in interquartile ranges of the values.
    private const double Near = 1e-6;
    private const double Far = 1e-2;
    private const double ClearGap = 1e-3;
    private const double SteepestSlope = 1e4;
    private const int FarValuesKept = 50;
    private const int FarValuesNeeded = 6;
    private const int PairsJudged = 12;
    private const int NoisyPairsNeeded = 9;

    private readonly (double[] Point, double Value)?[] _last = new (double[], double)?[spec.IslandCount];
    private readonly List<double> _farValues = [];
    private readonly List<(double Distance, double Gap)> _pairs = [];
    private bool _isOver = spec.Problem.IsNoisy;

    /// <summary>
    /// True once, when the noise has become plain. Only the first pairs are judged, before a search has narrowed.
    /// </summary>
    public bool ShowsNoise(int island, Evaluation evaluation)
    {
        if (_isOver || !double.IsFinite(evaluation.Outputs[0]))
        {
            return false;
        }

        var (point, value) = (spec.Map.Encode(evaluation.X), evaluation.Outputs[0]);
        var distance = _last[island] is var (before, _) ? Distance(point, before) : 1;
        if (distance > Far && _farValues.Count < FarValuesKept)
        {
            _farValues.Add(value);
        }
        else if (distance < Near && _pairs.Count < PairsJudged)
        {
            _pairs.Add((distance, Math.Abs(value - _last[island]!.Value.Value)));
        }

        _last[island] = (point, value);
        _isOver = _pairs.Count == PairsJudged && _farValues.Count >= FarValuesNeeded;
        if (!_isOver)
        {
            return false;
        }

        var range = _farValues.InterquartileRange();
        return _pairs.Count(pair => pair.Gap > range * Math.Max(ClearGap, SteepestSlope * pair.Distance)) >= NoisyPairsNeeded;
    }

    private double Distance(double[] a, double[] b)
    {
        var distance = 0.0;
        for (var j = 0; j < a.Length; j++)
        {
            distance = Math.Max(distance, Math.Abs(a[j] - b[j]) / spec.Space.Box.Width[j]);
        }

        return distance;
    }
}
