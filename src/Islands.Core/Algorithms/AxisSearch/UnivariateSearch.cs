using System.Runtime.InteropServices;
using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.AxisSearch;

/// <summary>What is known of the objective along one axis, as heights above the base point, and where to look next.</summary>
internal sealed class UnivariateSearch(SearchSpace space, int axis, bool isInteger)
{
    // The constants are our choices.
    private const double FarthestInWidths = 1e30;
    private const double NarrowestInWidths = 1e-9;

    /// <summary>Probes are told apart as finely as they would be in a box this many times as wide.</summary>
    private const double ResolutionInWidths = 1e5;

    /// <summary>A bracket is lopsided if one end is this many times as far away as two points on the other side.</summary>
    private const double LopsidedRatio = 4;

    // An interval with a failed end rises by this multiple of its other end, and one with two by a huge amount.
    private const double RiseBesideFailure = 4;
    private const double MostRise = 1e150;

    // An interval is split near the middle but not on it, so that the probes cannot fall in step with a periodic objective.
    private const double LeastSplit = 0.45;
    private const double SplitRange = 0.1;

    private readonly List<LinePoint> _points = [];
    private LinePoint _lowest;

    public LinePoint Lowest => _lowest;

    private double Width => space.Box.Width[axis];

    public void Begin(double x)
    {
        _points.Clear();
        _points.Add(_lowest = new LinePoint(Snap(x), 0));
    }

    public void Add(double x, double height)
    {
        var point = new LinePoint(x, height);
        var at = IndexAbove(x);
        if (at == 0 || _points[at - 1].X != x)
        {
            _points.Insert(at, point);
            _lowest = height < _lowest.Y ? point : _lowest;
        }
    }

    /// <summary>The base point has moved to the lowest point.</summary>
    public void Rebase()
    {
        if (_lowest.Y < 0)
        {
            foreach (ref var point in CollectionsMarshal.AsSpan(_points))
            {
                point = point with { Y = point.Y - _lowest.Y };
            }

            _lowest = _lowest with { Y = 0 };
        }
    }

    /// <summary>
    /// The ends first, then the bottom of a valley if that promises a new low, and otherwise the easiest interval.
    /// </summary>
    public double Next(double leastGain, bool mayDescend, RandomStream random)
    {
        var (first, last) = (Snap(space.Box.Lower[axis]), Snap(space.Box.Upper[axis]));
        if (!space.IsBounded && _points.Count > 2 && _points[^1].X - _points[0].X is var span && span < FarthestInWidths * Width)
        {
            // With no bound, the range grows for as long as it falls toward an end.
            first = _lowest == _points[0] ? Snap(Math.Min(first, _lowest.X - span)) : first;
            last = _lowest == _points[^1] ? Snap(Math.Max(last, _lowest.X + span)) : last;
            if (space.Limits is { } limits)
            {
                first = Math.Max(first, Snap(limits.Lower[axis]));
                last = Math.Min(last, Snap(limits.Upper[axis]));
            }
        }

        if (_points[0].X > first)
        {
            return first;
        }

        if (_points[^1].X < last)
        {
            return last;
        }

        var bottom = mayDescend ? BottomOfBestValley(leastGain) : null;
        return bottom ?? SplitEasiestInterval(leastGain, random) ?? _lowest.X;
    }

    /// <summary>The place itself or, on an integer axis, the whole number that it stands for.</summary>
    public double Snap(double x)
    {
        if (!isInteger)
        {
            return x;
        }

        return x == (space.Limits ?? space.Box).Upper[axis] ? x - 0.5 : Math.Floor(x + 0.5);
    }

    public void Persist(StateCodec state)
    {
        state.SyncList(_points);
        state.Sync(ref _lowest);
    }

    private int IndexAbove(double x)
    {
        var (from, to) = (0, _points.Count);
        while (from < to)
        {
            var middle = (from + to) / 2;
            (from, to) = _points[middle].X <= x ? (middle + 1, to) : (from, middle);
        }

        return from;
    }

    private bool IsApart(double a, double b) =>
        Math.Abs(a - b) > (isInteger ? 0.5 : Resolution.At(a, ResolutionInWidths * Width));

    private double? BottomOfBestValley(double leastGain)
    {
        var points = CollectionsMarshal.AsSpan(_points);
        var (place, depth) = ((double?)null, _lowest.Y - leastGain);
        for (var i = 1; i < points.Length - 1; i++)
        {
            var isValley = points[i].Y < points[i - 1].Y && points[i].Y <= points[i + 1].Y;
            if (isValley && BottomAround(points, i) is { } bottom && bottom.Y < depth)
            {
                var x = Snap(bottom.X);
                if (IsApart(x, points[i - 1].X) && IsApart(x, points[i].X) && IsApart(x, points[i + 1].X))
                {
                    (place, depth) = (x, bottom.Y);
                }
            }
        }

        return place;
    }

    /// <summary>A far end of the bracket would hold the parabola back for many steps, so a nearer point replaces it.</summary>
    private static LinePoint? BottomAround(Span<LinePoint> points, int i)
    {
        var (left, right) = (points[i].X - points[i - 1].X, points[i + 1].X - points[i].X);
        LinePoint? near = null;
        if (i >= 2 && LopsidedRatio * (points[i].X - points[i - 2].X) < right)
        {
            near = Parabola.Vertex(points[i - 2], points[i - 1], points[i]);
        }
        else if (i + 2 < points.Length && LopsidedRatio * (points[i + 2].X - points[i].X) < left)
        {
            near = Parabola.Vertex(points[i], points[i + 1], points[i + 2]);
        }

        return near?.X > points[i - 1].X && near?.X < points[i + 1].X
            ? near
            : Parabola.Vertex(points[i - 1], points[i], points[i + 1]);
    }

    /// <summary>STEP's choice: the interval in which the gentlest parabola would reach a new low.</summary>
    private double? SplitEasiestInterval(double leastGain, RandomStream random)
    {
        var points = CollectionsMarshal.AsSpan(_points);
        var (easiest, least) = (-1, double.PositiveInfinity);
        var goal = _lowest.Y - leastGain;
        var before = Math.Sqrt(points[0].Y - goal);
        for (var i = 1; i < points.Length; i++)
        {
            // A failed end counts as a little worse than the other.
            var after = Math.Sqrt(points[i].Y - goal);
            var rise = before + after;
            var width = points[i].X - points[i - 1].X;
            rise = double.IsFinite(rise) ? rise : Math.Min(RiseBesideFailure * Math.Min(before, after), MostRise);
            if (rise < least * width && (isInteger ? width > 1.5 : width > NarrowestInWidths * Width))
            {
                (easiest, least) = (i, rise / width);
            }

            before = after;
        }

        var share = LeastSplit + (SplitRange * random.NextDouble());
        return easiest < 0 ? null : Snap(points[easiest - 1].X + (share * (points[easiest].X - points[easiest - 1].X)));
    }
}
