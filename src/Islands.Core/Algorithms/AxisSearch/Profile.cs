using System.Runtime.InteropServices;
using Islands.Core.Numerics;
using Islands.Core.Search;
using Islands.Core.State;

namespace Islands.Core.Algorithms.AxisSearch;

/// <summary>What is known of the objective along one axis, as heights above the base point, and where to look next.</summary>
internal sealed class Profile(SearchSpace space, int axis, bool isInteger)
{
    private const double FarthestInWidths = 1e30;

    private readonly List<Knot> _knots = [];
    private Knot _lowest;

    public Knot Lowest => _lowest;

    private double Width => space.Box.Width[axis];

    public void Begin(double x)
    {
        _knots.Clear();
        _knots.Add(_lowest = new Knot(Snap(x), 0));
    }

    public void Add(double x, double height)
    {
        var knot = new Knot(x, height);
        var at = IndexAbove(x);
        if (at == 0 || _knots[at - 1].X != x)
        {
            _knots.Insert(at, knot);
            _lowest = height < _lowest.Y ? knot : _lowest;
        }
    }

    /// <summary>The base point has moved to the lowest knot.</summary>
    public void Rebase()
    {
        if (_lowest.Y < 0)
        {
            foreach (ref var knot in CollectionsMarshal.AsSpan(_knots))
            {
                knot = knot with { Y = knot.Y - _lowest.Y };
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
        if (!space.IsBounded && _knots.Count > 2 && _knots[^1].X - _knots[0].X is var span && span < FarthestInWidths * Width)
        {
            // With no bound, the profile grows for as long as it falls toward an end.
            first = _lowest == _knots[0] ? Snap(Math.Min(first, _lowest.X - span)) : first;
            last = _lowest == _knots[^1] ? Snap(Math.Max(last, _lowest.X + span)) : last;
        }

        return _knots[0].X > first ? first
            : _knots[^1].X < last ? last
            : (mayDescend ? BottomOfBestValley(leastGain) : null) ?? SplitEasiestInterval(leastGain, random) ?? _lowest.X;
    }

    /// <summary>The place itself or, on an integer axis, the whole number that it stands for.</summary>
    public double Snap(double x) => !isInteger ? x : x == space.Box.Upper[axis] ? x - 0.5 : Math.Floor(x + 0.5);

    public void Persist(StateCodec state)
    {
        state.SyncList(_knots);
        state.Sync(ref _lowest);
    }

    private int IndexAbove(double x)
    {
        var (from, to) = (0, _knots.Count);
        while (from < to)
        {
            var middle = (from + to) / 2;
            (from, to) = _knots[middle].X <= x ? (middle + 1, to) : (from, middle);
        }

        return from;
    }

    private bool IsApart(double a, double b) => Math.Abs(a - b) > (isInteger ? 0.5 : Resolution.At(a, 1e5 * Width));

    private double? BottomOfBestValley(double leastGain)
    {
        var knots = CollectionsMarshal.AsSpan(_knots);
        var (place, depth) = ((double?)null, _lowest.Y - leastGain);
        for (var i = 1; i < knots.Length - 1; i++)
        {
            var isValley = knots[i].Y < knots[i - 1].Y && knots[i].Y <= knots[i + 1].Y;
            if (isValley && BottomAround(knots, i) is { } bottom && bottom.Y < depth)
            {
                var x = Snap(bottom.X);
                if (IsApart(x, knots[i - 1].X) && IsApart(x, knots[i].X) && IsApart(x, knots[i + 1].X))
                {
                    (place, depth) = (x, bottom.Y);
                }
            }
        }

        return place;
    }

    /// <summary>A far end of the bracket would hold the parabola back for many steps, so a nearer knot takes its place.</summary>
    private static Knot? BottomAround(Span<Knot> knots, int i)
    {
        var (left, right) = (knots[i].X - knots[i - 1].X, knots[i + 1].X - knots[i].X);
        var near = i >= 2 && 4 * (knots[i].X - knots[i - 2].X) < right ? Parabola.Vertex(knots[i - 2], knots[i - 1], knots[i])
            : i + 2 < knots.Length && 4 * (knots[i + 2].X - knots[i].X) < left
                ? Parabola.Vertex(knots[i], knots[i + 1], knots[i + 2])
            : null;
        return near?.X > knots[i - 1].X && near?.X < knots[i + 1].X
            ? near
            : Parabola.Vertex(knots[i - 1], knots[i], knots[i + 1]);
    }

    /// <summary>STEP's choice: the interval in which the gentlest parabola would reach a new low.</summary>
    private double? SplitEasiestInterval(double leastGain, RandomStream random)
    {
        var knots = CollectionsMarshal.AsSpan(_knots);
        var (easiest, least) = (-1, double.PositiveInfinity);
        var goal = _lowest.Y - leastGain;
        var before = Math.Sqrt(knots[0].Y - goal);
        for (var i = 1; i < knots.Length; i++)
        {
            // A failed end counts as a little worse than the other.
            var after = Math.Sqrt(knots[i].Y - goal);
            var (rise, width) = (before + after, knots[i].X - knots[i - 1].X);
            rise = double.IsFinite(rise) ? rise : Math.Min(4 * Math.Min(before, after), 1e150);
            if (rise < least * width && (isInteger ? width > 1.5 : width > 1e-9 * Width))
            {
                (easiest, least) = (i, rise / width);
            }

            before = after;
        }

        // Near the middle but not on it, so that the probes cannot fall in step with a periodic objective.
        var share = 0.45 + (0.1 * random.NextDouble());
        return easiest < 0 ? null : Snap(knots[easiest - 1].X + (share * (knots[easiest].X - knots[easiest - 1].X)));
    }
}
