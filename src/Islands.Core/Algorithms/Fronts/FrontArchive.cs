using Islands.Core.Algorithms.Demho;
using Islands.Core.Search;

namespace Islands.Core.Algorithms.Fronts;

/// <summary>
/// The points that no other has dominated, thinned to a well-spread set whenever there are too many. Until a point meets the
/// constraints and the goals, it holds those that miss them least. All of its state is in <see cref="Points"/>.
/// </summary>
internal sealed class FrontArchive(SearchSpace space, Population points, int size)
{
    /// <summary>
    /// Thinning drops a point that gains less than this for each unit that it loses to another, in the front's ranges. Such
    /// outliers would stretch the ranges (α-dominance; Ikeda, Kita and Kobayashi, 2001).
    /// </summary>
    private const double LeastTradeOff = 1e-4;

    /// <summary>Any point that enters adds at least this.</summary>
    private const double LeastGain = 1e-12;

    private readonly int _capacity = 2 * size;
    private readonly double[] _least = new double[space.Objectives];
    private readonly double[] _ranges = new double[space.Objectives];
    private readonly FrontThinning _thinning = new(space.Objectives, 2 * size, LeastTradeOff);

    public Population Points => points;

    /// <summary>Each objective's range over the points, as of the last <see cref="MeasureRanges"/>.</summary>
    public ReadOnlySpan<double> Ranges => _ranges;

    /// <summary>Our choice of how many points describe a front.</summary>
    public static int UsualSize(SearchSpace space) => 100 * Math.Min(space.Objectives, 4);

    /// <summary>A point's violation of the constraints, and as its value that of the goals. Less is better.</summary>
    public static Score MissOf(SearchSpace space, Population source, int index)
    {
        var values = source.Objectives!.Values(index);
        var miss = values.Contains(double.PositiveInfinity) ? double.PositiveInfinity : 0;
        for (var m = 0; m < space.Goals.Count; m++)
        {
            miss = Math.Max(miss, values[m] - space.Goals[m]);
        }

        return new Score(miss, source.Scores[index].Violation);
    }

    /// <summary>
    /// Returns what the point adds, from 0 if it stays out to 1: how far all others would have to move to cover it, in the
    /// front's ranges (the additive ε-indicator of Zitzler and others, 2003).
    /// </summary>
    public double Add(Population source, int index)
    {
        var miss = MissOf(space, source, index);
        var held = points.Count == 0 ? Score.Failed : MissOf(space, points, 0);
        if (points.Count == 0 || miss < held)
        {
            points.Resize(0);
            points.Add(source, index);
            return miss.Violation < held.Violation
                ? ShareLost(held.Violation, miss.Violation)
                : ShareLost(held.Value, miss.Value);
        }

        var values = source.Objectives!.Values(index);
        if (miss > held || double.IsInfinity(miss.Value) || Covers(values))
        {
            return 0;
        }

        points.Add(source, index);
        var gain = GainOfLast();
        for (var i = points.Count - 2; i >= 0; i--)
        {
            if (Dominance.Compare(source, index, points, i) < 0)
            {
                points.RemoveAt(i);
            }
        }

        if (points.Count >= _capacity)
        {
            Thin();
        }

        return gain;
    }

    public void Thin() => _thinning.Apply(points, size);

    public void MeasureRanges() => FrontThinning.Measure(points, _least, _ranges);

    private static double ShareLost(double before, double after) =>
        double.IsInfinity(after) ? 0 : Math.Max(1 - (after / before), LeastGain);

    private bool Covers(ReadOnlySpan<double> values)
    {
        // The newest come first, since they are the likeliest to be better.
        for (var i = points.Count - 1; i >= 0; i--)
        {
            var other = points.Objectives![i];
            var m = 0;
            while (m < values.Length && other[m] <= values[m])
            {
                m++;
            }

            if (m == values.Length)
            {
                return true;
            }
        }

        return false;
    }

    private double GainOfLast()
    {
        MeasureRanges();
        var values = points.Objectives!.Values(points.Count - 1);
        var least = 1.0;
        for (var i = 0; i < points.Count - 1; i++)
        {
            var other = points.Objectives[i];
            var move = LeastGain;
            for (var m = 0; m < values.Length && move < least; m++)
            {
                move = other[m] > values[m] ? double.MaxNumber(move, (other[m] - values[m]) / _ranges[m]) : move;
            }

            least = Math.Min(least, move);
        }

        return least;
    }
}
