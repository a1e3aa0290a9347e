using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Islands.Core.Numerics;

/// <summary>
/// The objectives of a set of points, one objective to a row, so that a point is compared with eight others at once.
/// </summary>
internal sealed class ObjectiveColumns(int objectives, int capacity)
{
    private readonly Block _values = new(objectives, capacity);

    // Added to a pairwise measure: zero for a point that takes part, +∞ for padding and for one that is left out.
    private readonly Block _absence = new(1, capacity);

    private readonly double[] _own = new double[objectives];

    private interface IPairwise
    {
        static abstract Vector512<double> Start { get; }

        static abstract Vector512<double> Fold(Vector512<double> measure, Vector512<double> own, Vector512<double> others);
    }

    public int Objectives => objectives;

    public int Count { get; private set; }

    /// <summary>One objective of every point.</summary>
    public Span<double> this[int objective] => _values[objective][..Count];

    [MethodImpl(Kernel.Hot)]
    public void Load(Block points, ReadOnlySpan<int> rows)
    {
        Count = rows.Length;
        _absence[0][..Count].Clear();
        _absence[0][Count..].Fill(double.PositiveInfinity);
        for (var m = 0; m < objectives; m++)
        {
            var column = _values[m];
            for (var i = 0; i < rows.Length; i++)
            {
                column[i] = points[rows[i]][m];
            }
        }
    }

    /// <summary>The point is no longer anybody's rival.</summary>
    public void LeaveOut(int point) => _absence[0][point] = double.PositiveInfinity;

    /// <summary>Adds the weight to the tally, a padded row, of every point that this one dominates.</summary>
    [MethodImpl(Kernel.Hot)]
    public void TallyDominated(int point, double weight, Span<double> tallies)
    {
        var own = Gather(point);
        var sums = Lanes.Of(tallies[..Lanes.Pad(Count)]);
        var values = Lanes.Of(_values.Slice(0, objectives));
        var stride = _values.Stride / Lanes.Width;
        for (var k = 0; k < sums.Length; k++)
        {
            // Of the differences, the least is not negative and the greatest is positive.
            var least = values[k] - Lanes.All(own[0]);
            var greatest = least;
            for (int m = 1, at = k + stride; m < own.Length; m++, at += stride)
            {
                var gap = values[at] - Lanes.All(own[m]);
                (least, greatest) = (Vector512.MinNative(least, gap), Vector512.MaxNative(greatest, gap));
            }

            var dominated = Vector512.GreaterThanOrEqual(least, Vector512<double>.Zero)
                & Vector512.GreaterThan(greatest, Vector512<double>.Zero);
            sums[k] += dominated & Lanes.All(weight);
        }
    }

    /// <summary>
    /// With values as the sides of boxes that share a corner: the other box that overlaps this one most, and by what volume.
    /// </summary>
    public (int Rival, double Volume) LargestOverlap(int point)
    {
        var (rival, negated) = Least<NegatedOverlap>(point);
        return (rival, rival < 0 ? 0 : -negated);
    }

    /// <summary>
    /// The other point that needs the least gain in every objective to be no worse than this one, and that gain.
    /// </summary>
    public (int Rival, double Gain) LeastGainToCover(int point) => Least<GainToCover>(point);

    /// <summary>The first other point with the least measure; -1 and +∞ if there is none.</summary>
    [MethodImpl(Kernel.Hot)]
    private (int Rival, double Measure) Least<TPairwise>(int point)
        where TPairwise : struct, IPairwise
    {
        var own = Gather(point);
        var absence = Lanes.Of(_absence[0][..Lanes.Pad(Count)]);
        var values = Lanes.Of(_values.Slice(0, objectives));
        var stride = _values.Stride / Lanes.Width;
        var least = Lanes.All(double.PositiveInfinity);
        var rivals = Lanes.All(-1);
        var indices = Vector512<double>.Indices;
        for (var k = 0; k < absence.Length; k++, indices += Lanes.All(Lanes.Width))
        {
            var measure = TPairwise.Start;
            for (int m = 0, at = k; m < own.Length; m++, at += stride)
            {
                measure = TPairwise.Fold(measure, Lanes.All(own[m]), values[at]);
            }

            measure += absence[k];
            var isLess = Vector512.AndNot(Vector512.LessThan(measure, least), Vector512.Equals(indices, Lanes.All(point)));
            least = Vector512.ConditionalSelect(isLess, measure, least);
            rivals = Vector512.ConditionalSelect(isLess, indices, rivals);
        }

        var overall = LeastLane(least);
        var tied = Vector512.ConditionalSelect(Vector512.Equals(least, Lanes.All(overall)), rivals, Lanes.All(Count));
        return ((int)LeastLane(tied), overall);
    }

    [MethodImpl(Kernel.Inline)]
    private static double LeastLane(Vector512<double> lanes)
    {
        var four = Vector256.MinNative(lanes.GetLower(), lanes.GetUpper());
        var two = Vector128.MinNative(four.GetLower(), four.GetUpper());
        return Math.Min(two.ToScalar(), two.GetElement(1));
    }

    [MethodImpl(Kernel.Inline)]
    private ReadOnlySpan<double> Gather(int point)
    {
        var own = _own.AsSpan();
        for (var m = 0; m < own.Length; m++)
        {
            own[m] = _values[m][point];
        }

        return own;
    }

    private readonly struct NegatedOverlap : IPairwise
    {
        public static Vector512<double> Start => Lanes.All(-1);

        [MethodImpl(Kernel.Inline)]
        public static Vector512<double> Fold(Vector512<double> measure, Vector512<double> own, Vector512<double> others) =>
            measure * Vector512.MinNative(own, others);
    }

    private readonly struct GainToCover : IPairwise
    {
        public static Vector512<double> Start => Lanes.All(double.MinValue);

        [MethodImpl(Kernel.Inline)]
        public static Vector512<double> Fold(Vector512<double> measure, Vector512<double> own, Vector512<double> others) =>
            Vector512.MaxNative(measure, others - own);
    }
}
